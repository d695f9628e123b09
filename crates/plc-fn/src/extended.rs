//! Numbers with both infinities.

use std::fmt;

use crate::error::Result;

/// A number or an infinity, ordered as on the extended real line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Extended<T> {
    /// −∞.
    NegInf,
    /// A number.
    Finite(T),
    /// +∞.
    PosInf,
}

impl<T> Extended<T> {
    /// The number, unless this is an infinity.
    pub fn finite(self) -> Option<T> {
        match self {
            Self::Finite(value) => Some(value),
            Self::NegInf | Self::PosInf => None,
        }
    }

    /// Whether this is a number.
    pub fn is_finite(&self) -> bool {
        matches!(self, Self::Finite(_))
    }

    /// Borrows the number.
    pub fn as_ref(&self) -> Extended<&T> {
        match self {
            Self::NegInf => Extended::NegInf,
            Self::Finite(value) => Extended::Finite(value),
            Self::PosInf => Extended::PosInf,
        }
    }

    pub(crate) fn try_map<U>(&self, change: impl FnOnce(&T) -> Result<U>) -> Result<Extended<U>> {
        Ok(match self {
            Self::NegInf => Extended::NegInf,
            Self::Finite(value) => Extended::Finite(change(value)?),
            Self::PosInf => Extended::PosInf,
        })
    }
}

impl<T> From<T> for Extended<T> {
    fn from(value: T) -> Self {
        Self::Finite(value)
    }
}

impl<T: fmt::Display> fmt::Display for Extended<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NegInf => f.pad("-∞"),
            Self::Finite(value) => value.fmt(f),
            Self::PosInf => f.pad("+∞"),
        }
    }
}
