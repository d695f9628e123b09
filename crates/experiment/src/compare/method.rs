//! The methods that are compared, and their names.

use lrr::Forwarding;

use crate::study::reversal::method::{self as heights, Mechanism, Rule};

/// One way to route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The least link cost: w = 0.
    Cheapest,
    /// The optimum of the chosen α and w.
    Balanced,
    /// The least squared sum, w = 1 and α = 2, with traffic split finely.
    Optimum,
    /// Link reversal.
    Reversal(Reversal),
}

/// Link reversal with one mechanism, rule for equal heights and forwarding strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reversal {
    pub(crate) heights: heights::Method,
    pub(crate) forwarding: Forwarding,
}

impl Method {
    /// Every method, in the order in which they are shown.
    pub fn all() -> impl Iterator<Item = Self> {
        let planned = [Self::Cheapest, Self::Balanced, Self::Optimum];
        planned
            .into_iter()
            .chain(Reversal::all().map(Self::Reversal))
    }

    /// The name in files, such as `cheapest` or `pdh/by-id/multi-path`.
    pub fn id(self) -> String {
        match self {
            Self::Reversal(variant) => {
                format!("{}/{}", variant.heights.series(), variant.forwarding())
            }
            _ => self.label().to_lowercase(),
        }
    }

    /// The name for people, which for link reversal is the mechanism's alone.
    pub fn label(self) -> &'static str {
        match self {
            Self::Cheapest => "Cheapest",
            Self::Balanced => "Balanced",
            Self::Optimum => "Optimum",
            Self::Reversal(variant) => variant.heights.mechanism.label(),
        }
    }

    /// The variant, if this is link reversal.
    pub fn reversal(self) -> Option<Reversal> {
        match self {
            Self::Reversal(variant) => Some(variant),
            _ => None,
        }
    }
}

impl Reversal {
    /// The mechanism varies fastest.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let strategies = [Forwarding::MultiPath, Forwarding::ShortestPath].into_iter();
        let settings = strategies.flat_map(|forwarding| Rule::BOTH.map(|rule| (forwarding, rule)));
        settings.flat_map(|(forwarding, rule)| {
            Mechanism::OF_THE_PAPER.map(|mechanism| Self {
                heights: heights::Method { mechanism, rule },
                forwarding,
            })
        })
    }

    /// `multi-path` or `shortest-path`.
    pub fn forwarding(self) -> &'static str {
        match self.forwarding {
            Forwarding::MultiPath => "multi-path",
            _ => "shortest-path",
        }
    }

    /// `by-id` or `unused`.
    pub fn equal_heights(self) -> String {
        self.heights.rule.to_string()
    }
}
