//! The minimum, and the conjugate, which holds the minimum under every linear tilt.

use crate::Extended::{Finite, NegInf, PosInf};
use crate::error::{Error, Result};
use crate::scalar::{mul, neg, sub};
use crate::{Interval, Plc, Scalar};

/// The least value of a [`Plc`], and where it is reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Minimum<T> {
    value: T,
    minimizers: Interval<T>,
}

impl<T> Minimum<T> {
    /// The least value.
    pub fn value(&self) -> &T {
        &self.value
    }

    /// Every x at which the function has that value.
    pub fn minimizers(&self) -> &Interval<T> {
        &self.minimizers
    }
}

impl<T: Scalar> Plc<T> {
    /// The least value, with its interval of minimizers.
    ///
    /// # Errors
    ///
    /// [`Error::UnboundedBelow`] if a ray falls away without end.
    pub fn minimum(&self) -> Result<Minimum<T>> {
        let flat = Finite(T::zero());
        if *self.first_slope() > flat || *self.last_slope() < flat {
            return Err(Error::UnboundedBelow);
        }
        let falling = self.slopes.partition_point(|slope| *slope < flat);
        let not_rising = self.slopes.partition_point(|slope| *slope <= flat);
        Ok(Minimum {
            value: self.vertices[falling.saturating_sub(1)].1.clone(),
            minimizers: self.span(falling, not_rising),
        })
    }

    /// The convex conjugate f\*(s) = sup { s·x − f(x) }, in which slopes and breakpoints change
    /// places.
    ///
    /// ```
    /// use plc_fn::Plc;
    ///
    /// let abs = Plc::<i64>::point(0, 0).with_left_ray(-1)?.with_right_ray(1)?;
    /// assert_eq!(abs.conjugate()?, Plc::linear(0, 0, -1..=1)?);
    /// # Ok::<(), plc_fn::Error>(())
    /// ```
    pub fn conjugate(&self) -> Result<Self> {
        let mut vertices = Vec::with_capacity(self.slopes.len());
        for (index, slope) in self.slopes.iter().enumerate() {
            if let Finite(slope) = slope {
                // The supremum is reached all along the piece that has this slope.
                let (x, y) = &self.vertices[index.saturating_sub(1)];
                vertices.push((slope.clone(), sub(&mul(slope, x)?, y)?));
            }
        }
        if vertices.is_empty() {
            let (x, y) = &self.vertices[0];
            return Ok(Self::line(x.clone(), neg(y)?));
        }
        // A whole line holds its one slope twice.
        vertices.dedup();
        let slopes = (self.first_slope().is_finite().then_some(NegInf).into_iter())
            .chain(self.breakpoints().cloned().map(Finite))
            .chain(self.last_slope().is_finite().then_some(PosInf));
        Self::canonical(vertices, slopes.collect())
    }
}
