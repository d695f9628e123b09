//! The exact number types, and checked arithmetic on them.

use std::fmt::{Debug, Display};

use num_bigint::BigInt;
use num_rational::{BigRational, Ratio};
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Zero};

use crate::error::{Error, Result};

/// An exact number: `i64`, `i128`, [`BigInt`], or the [`Ratio`] of one of them.
///
/// The trait is sealed.
pub trait Scalar: sealed::Exact + Clone + Ord + Debug + Display {}

mod sealed {
    use super::{BigRational, CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Result, Zero};

    pub trait Exact: Zero + CheckedAdd + CheckedSub + CheckedMul + CheckedDiv {
        fn widen(&self) -> BigRational;
        fn narrow(value: BigRational) -> Result<Self>;
    }
}

fn fit<I: TryFrom<BigInt>>(value: BigInt) -> Result<I> {
    value.try_into().map_err(|_| Error::Overflow)
}

macro_rules! integer_and_its_ratio {
    ($($integer:ty),*) => {$(
        impl Scalar for $integer {}

        impl sealed::Exact for $integer {
            fn widen(&self) -> BigRational {
                BigInt::from(self.clone()).into()
            }

            fn narrow(value: BigRational) -> Result<Self> {
                if value.is_integer() { fit(value.to_integer()) } else { Err(Error::NotInteger) }
            }
        }

        impl Scalar for Ratio<$integer> {}

        impl sealed::Exact for Ratio<$integer> {
            fn widen(&self) -> BigRational {
                Ratio::new(self.numer().clone().into(), self.denom().clone().into())
            }

            fn narrow(value: BigRational) -> Result<Self> {
                let (numer, denom) = value.into_raw();
                Ok(Ratio::new_raw(fit(numer)?, fit(denom)?))
            }
        }
    )*};
}
integer_and_its_ratio!(i64, i128, BigInt);

pub(crate) fn convert<T: Scalar, U: Scalar>(value: &T) -> Result<U> {
    U::narrow(value.widen())
}

pub(crate) fn add<T: Scalar>(a: &T, b: &T) -> Result<T> {
    a.checked_add(b).ok_or(Error::Overflow)
}

pub(crate) fn sub<T: Scalar>(a: &T, b: &T) -> Result<T> {
    a.checked_sub(b).ok_or(Error::Overflow)
}

pub(crate) fn mul<T: Scalar>(a: &T, b: &T) -> Result<T> {
    a.checked_mul(b).ok_or(Error::Overflow)
}

pub(crate) fn neg<T: Scalar>(a: &T) -> Result<T> {
    sub(&T::zero(), a)
}

/// The exact quotient by a positive `b`.
pub(crate) fn div<T: Scalar>(a: &T, b: &T) -> Result<T> {
    let quotient = a.checked_div(b).ok_or(Error::Overflow)?;
    if mul(&quotient, b)? == *a {
        Ok(quotient)
    } else {
        Err(Error::NotInteger)
    }
}

/// The value at `x` of the line with `slope` through a point.
pub(crate) fn along<T: Scalar>((x0, y0): &(T, T), slope: &T, x: &T) -> Result<T> {
    if slope.is_zero() {
        return Ok(y0.clone());
    }
    add(y0, &mul(slope, &sub(x, x0)?)?)
}
