//! Exact piecewise-linear convex functions.
