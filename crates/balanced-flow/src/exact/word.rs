//! The integer types that the solver runs on.

use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

/// A price or slope outgrew its word.
#[derive(Clone, Copy, Debug)]
pub(super) struct Overflow;

/// A signed integer in which sums of a few values within [`Word::LIMIT`] cannot overflow.
pub(super) trait Word:
    Copy
    + Ord
    + Default
    + Send
    + Sync
    + std::fmt::Debug
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + Into<i128>
    + TryFrom<i128>
{
    const ZERO: Self;
    const MIN: Self;
    const MAX: Self;
    /// The bound on every stored price, slope and distance.
    const LIMIT: Self;

    #[inline]
    fn narrow(value: i128) -> Result<Self, Overflow> {
        Self::try_from(value).or(Err(Overflow))?.bounded()
    }

    #[inline]
    fn bounded(self) -> Result<Self, Overflow> {
        if -Self::LIMIT <= self && self <= Self::LIMIT {
            Ok(self)
        } else {
            Err(Overflow)
        }
    }
}

macro_rules! word {
    ($type:ty) => {
        impl Word for $type {
            const ZERO: Self = 0;
            const MIN: Self = <$type>::MIN;
            const MAX: Self = <$type>::MAX;
            const LIMIT: Self = 1 << (<$type>::BITS - 4);
        }
    };
}

word!(i64);
word!(i128);
