//! One link as an M/M/1 queue.

use netmodel::{LinkId, NodeId};

/// The share of a capacity that stays free, so that rounding cannot fill a link.
const MARGIN: f64 = 1e-13;

/// What the sender on a link knows of it, and what a reply tells the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Queue {
    pub(crate) link: LinkId,
    pub(crate) to: NodeId,
    pub(crate) capacity: f64,
    /// The capacity less the traffic that was there before the stream.
    pub(crate) spare: f64,
    /// The stream's own rate.
    pub(crate) flow: f64,
}

impl Queue {
    #[inline]
    pub(crate) fn room(&self) -> f64 {
        self.spare - self.flow
    }

    #[inline]
    pub(crate) fn fits(&self, more: f64) -> bool {
        self.room() - more > MARGIN * self.capacity
    }

    /// The congestion that `more` adds for each unit: equation (4), and (6) where `more` is 0.
    #[inline]
    pub(crate) fn price(&self, more: f64) -> f64 {
        self.capacity / (self.room() * (self.room() - more))
    }

    /// The congestion that the stream adds.
    pub(crate) fn added(&self) -> f64 {
        self.capacity * self.flow / (self.spare * self.room())
    }

    /// What this link would gain by choosing its own flow, if it were paid `reward` for each unit
    /// and paid for the congestion. It is of second order in the price less the reward.
    pub(crate) fn regret(&self, reward: f64) -> f64 {
        let best_room = (self.capacity / reward.max(0.0)).sqrt();
        let less = (best_room - self.room()).min(self.flow);
        less * (self.price(-less) - reward)
    }
}
