//! Pointwise operations and changes of variable.

use crate::Extended::{self, Finite, NegInf, PosInf};
use crate::error::{Error, Result};
use crate::scalar::{add, convert, mul, neg};
use crate::{Interval, Plc, Scalar};

impl<T: Scalar> Plc<T> {
    /// The sum f(x) + g(x), on the intersection of the domains.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyDomain`] if the domains do not meet.
    pub fn add(&self, other: &Self) -> Result<Self> {
        let domains = [self.domain(), other.domain()];
        let mut xs: Vec<&T> = self.breakpoints().chain(other.breakpoints()).collect();
        xs.retain(|x| domains.iter().all(|domain| domain.contains(x)));
        xs.sort();
        xs.dedup();
        if self.is_line() && other.is_line() {
            xs.push(&self.vertices[0].0);
        }

        // The sum of the slopes to the left (side 0) or the right (side 1) of x.
        let slope = |x: &T, side: usize| match (
            self.slopes_beside(x)[side],
            other.slopes_beside(x)[side],
        ) {
            (Finite(a), Finite(b)) => add(a, b).map(Finite),
            (Finite(_), end) | (end, _) => Ok(end.clone()),
        };
        let mut slopes = vec![slope(xs.first().ok_or(Error::EmptyDomain)?, 0)?];
        let mut vertices = Vec::with_capacity(xs.len());
        for x in xs {
            let (Finite(a), Finite(b)) = (self.eval(x)?, other.eval(x)?) else {
                unreachable!("x lies in both domains");
            };
            vertices.push((x.clone(), add(&a, &b)?));
            slopes.push(slope(x, 1)?);
        }
        Self::canonical(vertices, slopes)
    }

    /// The same function on `interval`, and +∞ outside it.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyDomain`] if `interval` misses the domain.
    pub fn restrict(&self, interval: impl Into<Interval<T>>) -> Result<Self> {
        self.add(&Self::indicator(&interval.into())?)
    }

    /// Zero on `interval`, and +∞ outside it.
    fn indicator(interval: &Interval<T>) -> Result<Self> {
        if interval.is_empty() {
            return Err(Error::EmptyDomain);
        }
        let zero = T::zero;
        let flat = || Finite(zero());
        let (ends, slopes) = match (interval.lower().clone(), interval.upper().clone()) {
            (Finite(a), Finite(b)) if a == b => return Ok(Self::point(a, zero())),
            (Finite(a), Finite(b)) => (vec![a, b], vec![NegInf, flat(), PosInf]),
            (Finite(a), _) => (vec![a], vec![NegInf, flat()]),
            (_, Finite(b)) => (vec![b], vec![flat(), PosInf]),
            _ => return Ok(Self::line(zero(), zero())),
        };
        Ok(Self {
            vertices: ends.into_iter().map(|x| (x, zero())).collect(),
            slopes,
        })
    }

    /// The function `factor` · f(x). A factor of zero keeps the domain.
    ///
    /// # Errors
    ///
    /// [`Error::NegativeFactor`] if `factor` is negative.
    pub fn scale(&self, factor: &T) -> Result<Self> {
        if *factor < T::zero() {
            return Err(Error::NegativeFactor);
        }
        self.transform(same, |y| mul(y, factor), |slope| mul(slope, factor))
    }

    /// The function f(x) + `constant`.
    pub fn add_constant(&self, constant: &T) -> Result<Self> {
        self.transform(same, |y| add(y, constant), same)
    }

    /// The function f(x − `distance`): the graph moves to the right.
    pub fn shift(&self, distance: &T) -> Result<Self> {
        self.transform(|x| add(x, distance), same, same)
    }

    /// The function f(−x).
    pub fn reflect(&self) -> Result<Self> {
        let vertices = self
            .vertices
            .iter()
            .rev()
            .map(|(x, y)| Ok((neg(x)?, y.clone())));
        let slopes = self.slopes.iter().rev().map(|slope| match slope {
            NegInf => Ok(PosInf),
            Finite(slope) => neg(slope).map(Finite),
            PosInf => Ok(NegInf),
        });
        Self::canonical(
            vertices.collect::<Result<_>>()?,
            slopes.collect::<Result<_>>()?,
        )
    }

    /// The same function over another scalar type.
    ///
    /// # Errors
    ///
    /// [`Error::NotInteger`] or [`Error::Overflow`] if `U` cannot hold it exactly.
    pub fn convert<U: Scalar>(&self) -> Result<Plc<U>> {
        self.transform(convert, convert, convert)
    }

    /// Changes each coordinate and slope, in ways that keep their order.
    fn transform<U: Scalar>(
        &self,
        new_x: impl Fn(&T) -> Result<U>,
        new_y: impl Fn(&T) -> Result<U>,
        new_slope: impl Fn(&T) -> Result<U>,
    ) -> Result<Plc<U>> {
        let vertices = self
            .vertices
            .iter()
            .map(|(x, y)| Ok((new_x(x)?, new_y(y)?)));
        let slopes = self
            .slopes
            .iter()
            .map(|slope| Extended::try_map(slope, &new_slope));
        Plc::canonical(
            vertices.collect::<Result<_>>()?,
            slopes.collect::<Result<_>>()?,
        )
    }
}

fn same<T: Clone>(value: &T) -> Result<T> {
    Ok(value.clone())
}
