#![doc = include_str!("../README.md")]

mod convert;
mod decimal;
mod error;
pub mod generate;
mod link;
pub mod mobility;
mod network;
mod node;
mod spatial;
mod streams;

pub use decimal::{Decimal, DecimalError};
pub use error::Error;
pub use link::{Capacity, Cost, Link, LinkId, LinkRef};
pub use network::Network;
pub use node::{Node, NodeId, NodeMut, Position};
pub use petgraph;
pub use rand;
pub use streams::{Stream, Streams};
