use std::io::Read;

use crate::Limits;
use crate::error::{Result, fail};

/// A table of facts about nodes: `id` and any of `rate`, `sink`, `x`, `y`, `energy`, `max_load`.
#[derive(Clone, Debug)]
pub struct NodeTable {}

impl NodeTable {
    /// Reads a table from a file or a byte slice.
    pub fn read(input: impl Read, limits: &Limits) -> Result<Self> {
        drop((input, limits));
        fail!(Unsupported, "no format is supported yet")
    }
}
