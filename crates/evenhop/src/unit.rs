//! From the whole steps that solvers route back to the user's own unit.

use std::fmt;

use report::Cell;
use serde::{Serialize, Serializer};

/// The user's unit of traffic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unit {
    /// How many steps make one: 1 unless the input has decimal rates or capacities.
    pub(crate) steps: u64,
}

impl Unit {
    pub(crate) fn amount(self, steps: u64) -> Amount {
        Amount { steps, unit: self }
    }
}

/// Traffic, which shows itself in the user's unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Amount {
    steps: u64,
    unit: Unit,
}

impl Amount {
    pub(crate) fn to_f64(self) -> f64 {
        self.steps as f64 / self.unit.steps as f64
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_f64().fmt(f)
    }
}

impl From<Amount> for Cell {
    fn from(amount: Amount) -> Self {
        amount.to_f64().into()
    }
}

impl Serialize for Amount {
    /// A whole amount is an integer.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.steps.is_multiple_of(self.unit.steps) {
            serializer.serialize_u64(self.steps / self.unit.steps)
        } else {
            serializer.serialize_f64(self.to_f64())
        }
    }
}
