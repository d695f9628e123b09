//! Distributed load-balanced routing by belief propagation.
