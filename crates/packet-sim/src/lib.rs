#![doc = include_str!("../README.md")]

mod baselines;
mod connectivity;
mod error;
mod links;
mod policy;
mod queues;
mod simulation;
mod topology;
mod traffic;
mod world;

pub use baselines::{Backpressure, Heuristic, ShortestPath};
pub use error::Error;
pub use links::Links;
pub use netmodel;
pub use policy::{Decision, Fate, Policy, View};
pub use queues::Packet;
pub use simulation::{Simulation, Tally};
pub use traffic::Traffic;
pub use world::World;
