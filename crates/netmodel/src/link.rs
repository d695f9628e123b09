use std::fmt;
use std::str::FromStr;

use crate::{Decimal, DecimalError, Error, NodeId};

/// A link's number in its network. Links are numbered from 0 in the order of adding.
pub type LinkId = petgraph::graph::EdgeIndex;

/// The cost of sending one unit over a link: exact, finite and never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(Decimal);

impl Cost {
    /// A free link.
    pub const ZERO: Self = Self(Decimal::ZERO);
    /// One hop.
    pub const ONE: Self = Self(Decimal::ONE);

    /// The expected transmission count, 1 / (`forward` × `reverse`), from the delivery ratios of a
    /// frame and of its acknowledgement. Each must be from 1e-30 to 1.
    pub fn etx(forward: f64, reverse: f64) -> Result<Self, Error> {
        for ratio in [forward, reverse] {
            let valid = (1e-30..=1.0).contains(&ratio);
            Error::require(valid, "a delivery ratio", ratio, "from 1e-30 to 1")?;
        }
        Ok(Self(
            Decimal::from_f64(1.0 / (forward * reverse)).expect("between 1 and 1e60"),
        ))
    }

    /// The exact value.
    #[inline]
    pub fn decimal(self) -> Decimal {
        self.0
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        self.0.to_f64()
    }
}

impl From<Decimal> for Cost {
    fn from(value: Decimal) -> Self {
        Self(value)
    }
}

impl From<u32> for Cost {
    fn from(value: u32) -> Self {
        Self(value.into())
    }
}

impl FromStr for Cost {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        text.parse().map(Self)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The most units that a link or node may carry, or no limit at all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Capacity(u64);

impl Capacity {
    /// No limit. It compares above every limit.
    pub const UNBOUNDED: Self = Self(u64::MAX);
    /// Nothing may pass: a link with this capacity is down.
    pub const ZERO: Self = Self(0);

    /// At most `units`. No flow exceeds `u64::MAX`, so that limit is the same as none.
    pub const fn of(units: u64) -> Self {
        Self(units)
    }

    /// The limit, if there is one.
    #[inline]
    pub fn limit(self) -> Option<u64> {
        (self != Self::UNBOUNDED).then_some(self.0)
    }

    /// As much of `units` as fits.
    #[inline]
    pub fn fit(self, units: u64) -> u64 {
        self.0.min(units)
    }
}

impl fmt::Display for Capacity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.limit() {
            Some(units) => units.fmt(f),
            None => f.pad("unbounded"),
        }
    }
}

impl fmt::Debug for Capacity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What is known of one direction of a radio link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    cost: Cost,
    capacity: Capacity,
}

impl Link {
    /// A link of unbounded capacity.
    pub fn new(cost: Cost) -> Self {
        Self {
            cost,
            capacity: Capacity::UNBOUNDED,
        }
    }

    /// The same link with another capacity.
    #[must_use]
    pub fn with_capacity(self, capacity: Capacity) -> Self {
        Self { capacity, ..self }
    }

    /// The same link with another cost.
    #[must_use]
    pub(crate) fn with_cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    /// The cost of one unit.
    #[inline]
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The most units that it carries.
    #[inline]
    pub fn capacity(&self) -> Capacity {
        self.capacity
    }
}

/// A link as it stands in a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkRef {
    /// Its number.
    pub id: LinkId,
    /// The sender.
    pub from: NodeId,
    /// The receiver.
    pub to: NodeId,
    /// The cost of one unit.
    pub cost: Cost,
    /// The most units that it carries.
    pub capacity: Capacity,
}

impl LinkRef {
    /// Whether it can carry anything: its capacity is not [`Capacity::ZERO`].
    #[inline]
    pub fn is_up(&self) -> bool {
        self.capacity != Capacity::ZERO
    }
}
