#![doc = include_str!("../README.md")]

mod channel;
mod error;
mod quality;
mod simulation;
mod video;

pub use channel::{Background, Channel};
pub use error::Error;
pub use netmodel;
pub use quality::Quality;
pub use simulation::{Reception, Simulation};
pub use video::{Frame, FrameKind, Video};
