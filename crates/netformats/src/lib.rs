#![doc = include_str!("../README.md")]

mod error;
mod limits;
mod node_table;
mod reader;
mod reading;
mod warning;
mod write;

pub use error::{Error, ErrorKind};
pub use limits::Limits;
pub use node_table::NodeTable;
pub use reader::{Direction, Reader};
pub use reading::{Coordinates, Format, Reading};
pub use warning::{Warning, WarningKind};
pub use write::write_netjson;
