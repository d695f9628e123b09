//! Building a function, and refusing one that is not convex.

use crate::Extended::{Finite, NegInf, PosInf};
use crate::error::{Error, Result};
use crate::scalar::{add, div, mul, sub};
use crate::{Interval, Plc, Scalar};

impl<T: Scalar> Plc<T> {
    /// The function that is `y` at `x`, and +∞ everywhere else.
    pub fn point(x: T, y: T) -> Self {
        Self {
            vertices: vec![(x, y)],
            slopes: vec![NegInf, PosInf],
        }
    }

    /// The function `slope · x + intercept` on `domain`, such as `0..=5`, `0..` or `..`.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyDomain`] if `domain` is empty.
    pub fn linear(slope: T, intercept: T, domain: impl Into<Interval<T>>) -> Result<Self> {
        Self::line(slope, intercept).restrict(domain)
    }

    /// The function that joins the points `(x, y)` with straight lines.
    ///
    /// ```
    /// use plc_fn::{Error, Plc};
    ///
    /// let square = Plc::from_points((0..=3_i64).map(|x| (x, x * x)))?;
    /// assert!(square.slopes().eq(&[1, 3, 5]));
    ///
    /// let hill = Plc::<i64>::from_points([(0, 0), (1, 1), (2, 0)]);
    /// assert_eq!(hill, Err(Error::NotConvex { piece: 1 }));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::EmptyDomain`] without a point, [`Error::UnorderedPoints`] unless x increases,
    /// [`Error::NotConvex`] if the slope falls, and [`Error::NotInteger`] for a fractional slope
    /// over integers.
    pub fn from_points(points: impl IntoIterator<Item = (T, T)>) -> Result<Self> {
        let mut points = points.into_iter();
        let mut chain = Chain::new(points.next().ok_or(Error::EmptyDomain)?);
        for (piece, (x, y)) in points.enumerate() {
            let (last_x, last_y) = &chain.end;
            if x <= *last_x {
                return Err(Error::UnorderedPoints { point: piece + 1 });
            }
            let slope = div(&sub(&y, last_y)?, &sub(&x, last_x)?)?;
            chain.extend(piece, slope, (x, y))?;
        }
        chain.finish()
    }

    /// The function that runs right from `start` through `pieces`, each a `(length, slope)`.
    ///
    /// Pieces of length zero are skipped. [`with_left_ray`](Self::with_left_ray) and
    /// [`with_right_ray`](Self::with_right_ray) add pieces without an end.
    ///
    /// # Errors
    ///
    /// [`Error::NegativeLength`], and [`Error::NotConvex`] if the slope falls.
    pub fn from_pieces(start: (T, T), pieces: impl IntoIterator<Item = (T, T)>) -> Result<Self> {
        let mut chain = Chain::new(start);
        for (piece, (length, slope)) in pieces.into_iter().enumerate() {
            if length < T::zero() {
                return Err(Error::NegativeLength { piece });
            }
            if !length.is_zero() {
                let (x, y) = &chain.end;
                let end = (add(x, &length)?, add(y, &mul(&length, &slope)?)?);
                chain.extend(piece, slope, end)?;
            }
        }
        chain.finish()
    }

    /// Continues the function from the left end of its domain to −∞, with `slope`.
    ///
    /// ```
    /// use plc_fn::{Extended, Plc};
    ///
    /// let abs = Plc::<i64>::point(0, 0).with_left_ray(-1)?.with_right_ray(1)?;
    /// assert_eq!(abs.eval(&-7)?, Extended::Finite(7));
    /// # Ok::<(), plc_fn::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::RayNotConvex`] if `slope` is above the first slope, and
    /// [`Error::AlreadyUnbounded`] if there is no left end.
    pub fn with_left_ray(self, slope: T) -> Result<Self> {
        self.with_ray(0, slope)
    }

    /// Continues the function from the right end of its domain to +∞, with `slope`.
    ///
    /// # Errors
    ///
    /// [`Error::RayNotConvex`] if `slope` is below the last slope, and
    /// [`Error::AlreadyUnbounded`] if there is no right end.
    pub fn with_right_ray(self, slope: T) -> Result<Self> {
        let last = self.vertices.len();
        self.with_ray(last, slope)
    }

    fn with_ray(mut self, side: usize, slope: T) -> Result<Self> {
        if self.slopes[side].is_finite() {
            return Err(Error::AlreadyUnbounded);
        }
        self.slopes[side] = Finite(slope);
        if !self.slopes.is_sorted() {
            return Err(Error::RayNotConvex);
        }
        Self::canonical(self.vertices, self.slopes)
    }
}

/// A bounded function that grows to the right, piece by piece.
struct Chain<T> {
    /// The start and the slope of each piece.
    pieces: Vec<((T, T), T)>,
    end: (T, T),
}

impl<T: Scalar> Chain<T> {
    fn new(start: (T, T)) -> Self {
        Self {
            pieces: Vec::new(),
            end: start,
        }
    }

    fn extend(&mut self, piece: usize, slope: T, end: (T, T)) -> Result<()> {
        if self
            .pieces
            .last()
            .is_some_and(|(_, before)| slope < *before)
        {
            return Err(Error::NotConvex { piece });
        }
        self.pieces
            .push((std::mem::replace(&mut self.end, end), slope));
        Ok(())
    }

    fn finish(self) -> Result<Plc<T>> {
        let (mut vertices, slopes): (Vec<_>, Vec<_>) = self.pieces.into_iter().unzip();
        vertices.push(self.end);
        let slopes = [NegInf]
            .into_iter()
            .chain(slopes.into_iter().map(Finite))
            .chain([PosInf]);
        Plc::canonical(vertices, slopes.collect())
    }
}
