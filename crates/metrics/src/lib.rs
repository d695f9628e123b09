//! Fairness, lifetime and confidence intervals over plain slices.
