//! The ways in which an operation can fail.

/// Why a function could not be built or a value computed. Indices count the input from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The result, or a value on the way to it, does not fit the scalar type.
    #[error("a value does not fit the scalar type; use a wider one")]
    Overflow,
    /// The function would be +∞ everywhere.
    #[error("the domain is empty")]
    EmptyDomain,
    /// The infimum is −∞.
    #[error("the function is unbounded below")]
    UnboundedBelow,
    /// The slope falls.
    #[error("the function is not convex: piece {piece} has a lower slope than the one before")]
    NotConvex {
        /// The piece with the lower slope. From points, piece `i` starts at point `i`.
        piece: usize,
    },
    /// The slope would fall where a ray joins the function.
    #[error("the function is not convex: the slope falls where the ray joins it")]
    RayNotConvex,
    /// A ray was added on a side where the domain has no end.
    #[error("the domain is already unbounded on the side of the ray")]
    AlreadyUnbounded,
    /// The points are not in strictly increasing order of x.
    #[error("point {point} does not lie to the right of the one before")]
    UnorderedPoints {
        /// The first point out of order.
        point: usize,
    },
    /// A piece has a negative length.
    #[error("piece {piece} has a negative length")]
    NegativeLength {
        /// The first such piece.
        piece: usize,
    },
    /// A slope, breakpoint or value is a fraction, and the scalar is an integer type.
    #[error("a slope, breakpoint or value is not an integer; use a rational scalar type")]
    NotInteger,
    /// A negative factor would turn a convex function concave.
    #[error("a convex function cannot be scaled by a negative factor")]
    NegativeFactor,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
