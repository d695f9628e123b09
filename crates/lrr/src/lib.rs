#![doc = include_str!("../README.md")]

mod engine;
mod error;
mod forwarding;
mod graph;
mod height;
mod mechanism;
mod message;
mod node;
mod rules;

pub use engine::{Counters, Engine, Readings};
pub use error::Error;
pub use forwarding::{Forwarding, Loads};
pub use height::Height;
pub use mechanism::{Aggressiveness, Mechanism, Pdh, Rih, Snbm, View};
pub use message::Message;
pub use netmodel;
pub use node::Node;
pub use rules::{EqualHeights, Reversal, Rules};
