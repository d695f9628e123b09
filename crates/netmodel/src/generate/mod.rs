//! Networks for experiments: topologies first, then costs and sources.
//!
//! Generated nodes are named `n0`, `n1`, … and sinks `sink0`, `sink1`, …. Each link costs 1 and is
//! unbounded, and no node sends, until [`draw_etx`] and [`choose_sources`] say otherwise.

mod geometric;
mod lattice;
mod traffic;

pub use geometric::{Geometric, SinkPlacement};
pub use lattice::lattice;
pub use traffic::{choose_sources, draw_etx};

/// Generators refuse more nodes, or more expected links, than memory is likely to hold.
pub(crate) const MAX_NODES: usize = 20_000_000;
const MAX_LINKS: usize = 400_000_000;
