//! Checks on a parsed scenario. A failure remembers the way to its value, which gives the line.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

/// The outcome of a check.
pub(crate) type Checked = Result<(), Invalid>;

/// An impossible value.
#[derive(Debug)]
pub(crate) struct Invalid {
    /// Field names and list positions, from the outermost in.
    pub(super) path: Vec<String>,
    problem: String,
}

impl Invalid {
    pub(crate) fn new(problem: impl Display) -> Self {
        Self {
            path: Vec::new(),
            problem: problem.to_string(),
        }
    }
}

impl Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.join("."), self.problem)
    }
}

/// Places a failed check inside a field or at a list position.
pub(crate) trait Within {
    fn within(self, step: impl Display) -> Self;
}

impl<T> Within for Result<T, Invalid> {
    fn within(self, step: impl Display) -> Self {
        self.map_err(|mut invalid| {
            invalid.path.insert(0, step.to_string());
            invalid
        })
    }
}

pub(crate) fn require(holds: bool, problem: impl Display) -> Checked {
    if holds {
        return Ok(());
    }
    Err(Invalid::new(problem))
}

/// Requires `value` to lie in `range`, which a NaN never does.
pub(crate) fn between<T: PartialOrd + Display>(value: T, range: RangeInclusive<T>) -> Checked {
    let (low, high) = (range.start(), range.end());
    require(
        range.contains(&value),
        format_args!("must be from {low} to {high}, not {value}"),
    )
}

pub(crate) fn finite(value: f64) -> Checked {
    require(value.is_finite(), "must be a finite number")
}

pub(crate) fn each<T>(items: &[T], check: impl Fn(&T) -> Checked) -> Checked {
    let mut numbered = items.iter().enumerate();
    numbered.try_for_each(|(position, item)| check(item).within(position))
}

/// Requires at least `fewest` items, and no two the same.
pub(crate) fn distinct<T: PartialEq + Display>(items: &[T], fewest: usize) -> Checked {
    require(
        items.len() >= fewest,
        format_args!("must list at least {fewest}"),
    )?;
    items.iter().enumerate().try_for_each(|(position, item)| {
        let repeated = items[..position].contains(item);
        require(!repeated, format_args!("{item} is listed twice")).within(position)
    })
}
