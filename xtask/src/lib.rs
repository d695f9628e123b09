//! Development commands for evenhop.
