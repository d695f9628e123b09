//! Infimal convolution, by merging pieces in order of slope.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Extended::{NegInf, PosInf};
use crate::error::{Error, Result};
use crate::scalar::{add, sub};
use crate::{Plc, Scalar};

impl<T: Scalar> Plc<T> {
    /// The infimal convolution (f □ g)(x) = min { f(y) + g(z) : y + z = x }.
    ///
    /// # Errors
    ///
    /// As for [`convolve_all`](Self::convolve_all).
    pub fn convolve(&self, other: &Self) -> Result<Self> {
        Self::convolve_all([self, other])
    }

    /// The infimal convolution of any number of functions: the least cost of splitting x among
    /// them. That of none is zero at x = 0.
    ///
    /// It takes O(n log k) operations for k functions with n vertices in all.
    ///
    /// ```
    /// use plc_fn::Plc;
    ///
    /// let links = [3_i64, 1, 2].map(|price| Plc::linear(price, 0, 0..=10).unwrap());
    /// let cost = Plc::convolve_all(&links)?;
    /// assert_eq!(cost.vertices(), [(0, 0), (10, 10), (20, 30), (30, 60)]);
    /// # Ok::<(), plc_fn::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::UnboundedBelow`] if one function's left ray has a higher slope than another's
    /// right ray: moving ever more from the first to the second then gains without limit.
    pub fn convolve_all<'a>(functions: impl IntoIterator<Item = &'a Self>) -> Result<Self>
    where
        T: 'a,
    {
        let functions: Vec<&Self> = functions.into_iter().collect();
        let first = functions
            .iter()
            .map(|f| f.first_slope())
            .max()
            .cloned()
            .unwrap_or(NegInf);
        let last = functions
            .iter()
            .map(|f| f.last_slope())
            .min()
            .cloned()
            .unwrap_or(PosInf);
        if first > last {
            return Err(Error::UnboundedBelow);
        }

        // A ray never runs out, so only the pieces with slopes between the two rays matter.
        let piece_after = |function: usize, vertex: usize| {
            let slope = &functions[function].slopes[vertex + 1];
            (*slope < last).then_some(Reverse((slope, function, vertex)))
        };
        let (mut x, mut y) = (T::zero(), T::zero());
        let mut next_pieces = BinaryHeap::with_capacity(functions.len());
        for (function, f) in functions.iter().enumerate() {
            let vertex = f.slopes[1..f.vertices.len()].partition_point(|slope| *slope <= first);
            let (start_x, start_y) = &f.vertices[vertex];
            (x, y) = (add(&x, start_x)?, add(&y, start_y)?);
            next_pieces.extend(piece_after(function, vertex));
        }

        let (mut vertices, mut slopes) = (vec![(x.clone(), y.clone())], vec![first]);
        while let Some(Reverse((slope, function, vertex))) = next_pieces.pop() {
            let corners = &functions[function].vertices;
            let (from, to) = (&corners[vertex], &corners[vertex + 1]);
            (x, y) = (
                add(&x, &sub(&to.0, &from.0)?)?,
                add(&y, &sub(&to.1, &from.1)?)?,
            );
            vertices.push((x.clone(), y.clone()));
            slopes.push(slope.clone());
            next_pieces.extend(piece_after(function, vertex + 1));
        }
        slopes.push(last);
        Self::canonical(vertices, slopes)
    }
}
