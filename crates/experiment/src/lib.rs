//! Scenarios, sweeps and checked claims for evenhop.
