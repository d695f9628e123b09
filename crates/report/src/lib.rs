//! Plots and self-contained HTML from plain tables.
