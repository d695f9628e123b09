#![doc = include_str!("../README.md")]

mod cut;
mod error;
mod generate;
mod incremental;
mod limit;
mod mesh;
mod message;
mod node;
mod partition;
mod queue;
#[cfg(feature = "reference")]
mod reference;
mod refined;
mod rounds;
mod routing;
mod split;
mod tree;

pub use error::{Error, Obstacle, Shortfall};
pub use generate::random_mesh;
pub use incremental::Incremental;
pub use mesh::{Channel, Demand, Mesh};
pub use message::Message;
pub use netmodel;
pub use node::{Metric, Node};
#[cfg(feature = "reference")]
pub use reference::Optimum;
pub use refined::Refined;
pub use routing::{Effort, Path, Routing};
