#![doc = include_str!("../README.md")]

mod algorithm1;
mod belief;
mod engine;
mod error;
mod layout;
mod observer;
mod site;
mod update;

pub use algorithm1::{Algorithm1, Converged, Variant};
pub use error::Error;
pub use site::Window;
