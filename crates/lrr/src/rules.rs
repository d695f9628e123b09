//! The local decisions, which the engine and the node state machine share.

use netmodel::NodeId;

use crate::Height;

/// How a node with no downhill link raises itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reversal {
    /// Above every neighbour, to `h_max + 1`.
    #[default]
    Full,
    /// Gafni and Bertsekas's partial reversal: one level above the lowest neighbour, and tilted
    /// below the neighbours that are on that level already.
    Partial,
}

/// What a link between equal heights does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EqualHeights {
    /// The higher id sends to the lower: equation (1).
    #[default]
    ById,
    /// It carries nothing, and a node with no strictly lower neighbour reverses.
    Unused,
}

/// The choices that all nodes of a network share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rules {
    reversal: Reversal,
    equal_heights: EqualHeights,
}

/// A node and its height.
pub(crate) type Standing = (NodeId, Height);

impl Rules {
    /// The paper's rules: full reversal and equation (1).
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how nodes reverse.
    #[must_use]
    pub fn with_reversal(self, reversal: Reversal) -> Self {
        Self { reversal, ..self }
    }

    /// Sets what a link between equal heights does.
    #[must_use]
    pub fn with_equal_heights(self, equal_heights: EqualHeights) -> Self {
        Self {
            equal_heights,
            ..self
        }
    }

    #[inline]
    pub(crate) fn is_downhill(self, from: Standing, to: Standing) -> bool {
        match self.equal_heights {
            EqualHeights::ById => (from.1, from.0) > (to.1, to.0),
            EqualHeights::Unused => from.1 > to.1,
        }
    }

    /// The height that `node` must move to, if any: its first, or that of a reversal.
    ///
    /// `around` holds the neighbours that have a height. `node` is not a destination.
    pub(crate) fn repaired(
        self,
        node: NodeId,
        height: Option<Height>,
        around: impl Iterator<Item = Standing> + Clone,
    ) -> Option<Height> {
        let heights = around.clone().map(|(_, height)| height);
        let levels = heights.clone().map(Height::level);
        let Some(height) = height else {
            return Some(Height::at(levels.min()? + 1));
        };
        if { around }.any(|other| self.is_downhill((node, height), other)) {
            return None;
        }
        Some(match self.reversal {
            Reversal::Full => Height::at(levels.max()? + 1),
            Reversal::Partial => {
                let level = levels.min()? + 1;
                let peers = heights.filter(|other| other.level == level);
                let below = peers.map(|other| other.tilt - 1).min();
                Height {
                    level,
                    tilt: below.unwrap_or(height.tilt),
                }
            }
        })
    }
}
