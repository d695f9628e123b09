//! netmodel, through its public interface.

mod decimal;
mod generate;
mod mobility;
mod network;
