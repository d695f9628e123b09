#![doc = include_str!("../README.md")]

mod claim;
mod error;
mod output;
mod record;
mod results;
mod run;
mod scenario;
mod study;
mod summary;

pub use error::Error;
pub use output::OutputDir;
pub use results::Results;
pub use scenario::Scenario;
