//! Tests of the public interface.

mod brute_force;
mod cases;
mod laws;
mod model;
mod overflow;
