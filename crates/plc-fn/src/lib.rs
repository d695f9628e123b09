#![doc = include_str!("../README.md")]

mod algebra;
mod construct;
mod convolve;
mod error;
mod extended;
mod function;
mod interval;
mod optimize;
mod scalar;

pub use error::Error;
pub use extended::Extended;
pub use function::{Piece, Plc};
pub use interval::Interval;
pub use num_bigint::BigInt;
pub use num_rational::{BigRational, Ratio};
pub use optimize::Minimum;
pub use scalar::Scalar;
