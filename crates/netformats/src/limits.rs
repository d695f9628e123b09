use crate::error::{Result, fail};

/// Bounds on what a file may ask for. The defaults lie well above real use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of a file, and of a gzip file once unpacked: 4 GiB.
    pub bytes: u64,
    /// How many times its own size a gzip file may unpack to, beyond the first 16 MiB: 200.
    pub expansion: u64,
    /// Levels of JSON or XML inside each other: 64.
    pub nesting: usize,
    /// Nodes: 10 million.
    pub nodes: usize,
    /// Directed links: 200 million.
    pub links: usize,
    /// The sum of all rates, in the common unit: 10¹¹.
    pub total_rate: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            bytes: 4 << 30,
            expansion: 200,
            nesting: 64,
            nodes: 10_000_000,
            links: 200_000_000,
            total_rate: 100_000_000_000,
        }
    }
}

impl Limits {
    /// Refuses a file of `size` bytes if it is too large. A caller that knows the size can ask
    /// before it reads anything.
    pub fn check_size(&self, size: u64) -> Result<()> {
        if size > self.bytes {
            fail!(
                Limit,
                "the file is larger than the limit of {} bytes",
                self.bytes
            );
        }
        Ok(())
    }

    pub(crate) fn check_nesting(&self, depth: usize) -> Result<()> {
        if depth > self.nesting {
            fail!(
                Limit,
                "the file is nested deeper than the limit of {} levels",
                self.nesting
            );
        }
        Ok(())
    }
}
