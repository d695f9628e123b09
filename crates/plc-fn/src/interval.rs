//! Closed intervals of the real line.

use std::fmt;
use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

use crate::Extended::{self, Finite, NegInf, PosInf};

/// The numbers between two ends, including each end that is finite.
///
/// The ranges `a..=b`, `a..`, `..=b` and `..` convert into it. An interval that this crate
/// returns is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval<T> {
    lower: Extended<T>,
    upper: Extended<T>,
}

impl<T> Interval<T> {
    /// The interval from `lower` to `upper`.
    pub fn new(lower: Extended<T>, upper: Extended<T>) -> Self {
        Self { lower, upper }
    }

    /// The left end.
    pub fn lower(&self) -> &Extended<T> {
        &self.lower
    }

    /// The right end.
    pub fn upper(&self) -> &Extended<T> {
        &self.upper
    }
}

impl<T: Ord> Interval<T> {
    /// Whether `x` lies in the interval.
    pub fn contains(&self, x: &T) -> bool {
        (self.lower.as_ref()..=self.upper.as_ref()).contains(&Finite(x))
    }

    /// Whether no number lies in the interval.
    pub fn is_empty(&self) -> bool {
        self.lower > self.upper || self.lower == PosInf || self.upper == NegInf
    }
}

impl<T> From<RangeInclusive<T>> for Interval<T> {
    fn from(range: RangeInclusive<T>) -> Self {
        let (lower, upper) = range.into_inner();
        Self::new(Finite(lower), Finite(upper))
    }
}

impl<T> From<RangeFrom<T>> for Interval<T> {
    fn from(range: RangeFrom<T>) -> Self {
        Self::new(Finite(range.start), PosInf)
    }
}

impl<T> From<RangeToInclusive<T>> for Interval<T> {
    fn from(range: RangeToInclusive<T>) -> Self {
        Self::new(NegInf, Finite(range.end))
    }
}

impl<T> From<RangeFull> for Interval<T> {
    fn from(_: RangeFull) -> Self {
        Self::new(NegInf, PosInf)
    }
}

impl<T: fmt::Display> fmt::Display for Interval<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let open = if self.lower.is_finite() { '[' } else { '(' };
        let close = if self.upper.is_finite() { ']' } else { ')' };
        write!(f, "{open}{}, {}{close}", self.lower, self.upper)
    }
}
