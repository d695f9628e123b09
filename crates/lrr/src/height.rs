use netmodel::NodeId;

use crate::Error;

/// A node's height: a level, then a tilt that orders nodes on one level.
///
/// The level is the paper's integer height, and is 0 at destinations only. The tilt is the second
/// number of partial reversal. It stays 0 under full reversal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Height {
    pub(crate) level: u64,
    pub(crate) tilt: i64,
}

impl Height {
    /// The height of a destination.
    pub const DESTINATION: Self = Self::at(0);

    /// The height at `level`, with no tilt. Inputs are narrower than a height, so that no run overflows.
    pub const fn new(level: u32) -> Self {
        Self::at(level as u64)
    }

    /// The same level, with `tilt`.
    #[must_use]
    pub const fn with_tilt(self, tilt: i32) -> Self {
        Self {
            tilt: tilt as i64,
            ..self
        }
    }

    /// The paper's height.
    pub const fn level(self) -> u64 {
        self.level
    }

    /// The place within the level.
    pub const fn tilt(self) -> i64 {
        self.tilt
    }

    pub(crate) const fn at(level: u64) -> Self {
        Self { level, tilt: 0 }
    }

    /// Checks a starting height: destinations must lie below everything else.
    pub(crate) fn check(self, node: NodeId, destination: bool) -> Result<(), Error> {
        let (valid, expected) = if destination {
            (
                self == Self::DESTINATION,
                "0, with no tilt, at a destination",
            )
        } else {
            (self.level > 0, "at least 1, except at a destination")
        };
        let what = format_args!("the height of node {}", node.index());
        Error::require(valid, what, self.level as f64, expected)
    }
}
