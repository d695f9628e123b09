//! The function type, its canonical form, and ways to read it.

use crate::Extended::{self, Finite, NegInf, PosInf};
use crate::error::Result;
use crate::scalar::{along, sub};
use crate::{Interval, Scalar};

/// A piecewise-linear convex function: finite on a closed interval, and +∞ outside it.
///
/// Each function has one representation, so `==` and `Hash` see the function and not how it was
/// built. Every method that returns a `Result` can fail with
/// [`Error::Overflow`](crate::Error::Overflow) over a fixed-width scalar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Plc<T> {
    /// Never empty, and in strictly increasing order of x.
    pub(crate) vertices: Vec<(T, T)>,
    /// `slopes[i]` and `slopes[i + 1]` are the slopes on either side of vertex `i`. The first is
    /// −∞ and the last +∞ where the domain ends. They increase strictly, except in a whole line,
    /// which has one vertex, at x = 0, between equal slopes.
    pub(crate) slopes: Vec<Extended<T>>,
}

/// A longest stretch on which a [`Plc`] is linear.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece<T> {
    span: Interval<T>,
    slope: T,
}

impl<T: Scalar> Piece<T> {
    /// The values of x that the piece covers.
    pub fn span(&self) -> &Interval<T> {
        &self.span
    }

    /// The slope.
    pub fn slope(&self) -> &T {
        &self.slope
    }

    /// The length of the span, which is +∞ for a ray.
    pub fn length(&self) -> Result<Extended<T>> {
        match (self.span.lower(), self.span.upper()) {
            (Finite(lower), Finite(upper)) => sub(upper, lower).map(Finite),
            _ => Ok(PosInf),
        }
    }
}

impl<T: Scalar> Plc<T> {
    /// Brings parts whose slopes never fall into canonical form.
    pub(crate) fn canonical(
        mut vertices: Vec<(T, T)>,
        mut slopes: Vec<Extended<T>>,
    ) -> Result<Self> {
        debug_assert!(slopes.len() == vertices.len() + 1 && slopes.is_sorted());
        if let [Finite(first), .., Finite(last)] = slopes.as_slice()
            && first == last
        {
            let intercept = along(&vertices[0], first, &T::zero())?;
            return Ok(Self::line(first.clone(), intercept));
        }
        let mut bends = slopes.windows(2).map(|sides| sides[0] != sides[1]);
        vertices.retain(|_| bends.next() == Some(true));
        slopes.dedup();
        Ok(Self { vertices, slopes })
    }

    pub(crate) fn line(slope: T, intercept: T) -> Self {
        Self {
            vertices: vec![(T::zero(), intercept)],
            slopes: vec![Finite(slope); 2],
        }
    }

    pub(crate) fn is_line(&self) -> bool {
        self.first_slope() == self.last_slope()
    }

    pub(crate) fn first_slope(&self) -> &Extended<T> {
        &self.slopes[0]
    }

    pub(crate) fn last_slope(&self) -> &Extended<T> {
        &self.slopes[self.vertices.len()]
    }

    /// The interval on which the function is finite.
    pub fn domain(&self) -> Interval<T> {
        let first = usize::from(!self.first_slope().is_finite());
        let last = self.vertices.len() - usize::from(!self.last_slope().is_finite());
        self.span(first, last + 1)
    }

    /// From where `slopes[start]` begins to where `slopes[end - 1]` ends; a vertex if they are
    /// equal.
    pub(crate) fn span(&self, start: usize, end: usize) -> Interval<T> {
        let x_before = |index: usize| match index.checked_sub(1) {
            None => NegInf,
            Some(vertex) => self
                .vertices
                .get(vertex)
                .map_or(PosInf, |(x, _)| Finite(x.clone())),
        };
        Interval::new(x_before(start), x_before(end))
    }

    /// The points `(x, f(x))` where the slope changes or the domain ends, from left to right.
    ///
    /// A whole line has none.
    pub fn vertices(&self) -> &[(T, T)] {
        if self.is_line() { &[] } else { &self.vertices }
    }

    /// The x of each of the [`vertices`](Self::vertices).
    pub fn breakpoints(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator {
        self.vertices().iter().map(|(x, _)| x)
    }

    /// The slope of each of the [`pieces`](Self::pieces). They increase strictly.
    pub fn slopes(&self) -> impl DoubleEndedIterator<Item = &T> {
        let distinct = &self.slopes[usize::from(self.is_line())..];
        distinct.iter().filter_map(|slope| slope.as_ref().finite())
    }

    /// The linear pieces from left to right, rays included. A single point has none.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<T>> {
        let first = usize::from(!self.first_slope().is_finite());
        let width = 1 + usize::from(self.is_line());
        (first..)
            .zip(self.slopes())
            .map(move |(index, slope)| Piece {
                span: self.span(index, index + width),
                slope: slope.clone(),
            })
    }

    /// The value at `x`, which is +∞ outside the domain.
    pub fn eval(&self, x: &T) -> Result<Extended<T>> {
        match self.search(x) {
            Ok(vertex) => Ok(Finite(self.vertices[vertex].1.clone())),
            Err(piece) => match &self.slopes[piece] {
                Finite(slope) => {
                    along(&self.vertices[piece.saturating_sub(1)], slope, x).map(Finite)
                }
                NegInf | PosInf => Ok(PosInf),
            },
        }
    }

    /// The interval from the left to the right derivative at `x`, or `None` outside the domain.
    ///
    /// At an end of the domain it is unbounded on that side.
    pub fn subdifferential(&self, x: &T) -> Option<Interval<T>> {
        let [left, right] = self.slopes_beside(x);
        Some(Interval::new(left.clone(), right.clone())).filter(|slopes| !slopes.is_empty())
    }

    pub(crate) fn slopes_beside(&self, x: &T) -> [&Extended<T>; 2] {
        match self.search(x) {
            Ok(vertex) => [&self.slopes[vertex], &self.slopes[vertex + 1]],
            Err(piece) => [&self.slopes[piece]; 2],
        }
    }

    /// The vertex at `x`, or else the index of the slope there.
    fn search(&self, x: &T) -> std::result::Result<usize, usize> {
        self.vertices.binary_search_by(|(vertex, _)| vertex.cmp(x))
    }
}
