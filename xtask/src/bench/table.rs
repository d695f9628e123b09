//! Markdown tables, printed a row at a time because rows can take minutes.

use std::fmt;

use anyhow::Result;
use evenhop::terminal::print;

/// The cell of something that was not measured.
pub(super) const ABSENT: &str = "–";

#[derive(Clone, Copy)]
pub(super) enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    pub(super) fn is_met_by(self, value: f64) -> bool {
        match self {
            Self::AtLeast(bound) => value >= bound,
            Self::AtMost(bound) => value <= bound,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::AtLeast(bound) => write!(f, "≥ {bound}"),
            Self::AtMost(bound) => write!(f, "≤ {bound}"),
        }
    }
}

pub(super) struct Table<const COLUMNS: usize>(());

impl<const COLUMNS: usize> Table<COLUMNS> {
    /// Prints how the figures are measured, and the header.
    pub(super) fn start(method: &str, header: [&str; COLUMNS]) -> Result<Self> {
        print(&format!("\n{method}\n"))?;
        let table = Self(());
        table.row(header.map(String::from))?;
        table.row(header.map(|_| "---".into()))?;
        Ok(table)
    }

    pub(super) fn row(&self, cells: [String; COLUMNS]) -> Result<()> {
        let cells = cells.map(|cell| cell.replace('|', "\\|"));
        Ok(print(&format!("| {} |", cells.join(" | ")))?)
    }
}

/// A whole number, with commas between the thousands.
pub(super) fn whole(value: f64) -> String {
    let mut text = format!("{value:.0}");
    for end in (1..text.len().saturating_sub(2)).rev().step_by(3) {
        text.insert(end, ',');
    }
    text
}

/// A number to about three digits.
pub(super) fn figure(value: f64) -> String {
    match value {
        ..10.0 => format!("{value:.2}"),
        10.0..100.0 => format!("{value:.1}"),
        f64::INFINITY => "∞".into(),
        _ => whole(value),
    }
}

pub(super) fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", figure(seconds * 1e6)),
        1e-3..1.0 => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} s", figure(seconds)),
    }
}

pub(super) fn optional(value: Option<f64>, show: fn(f64) -> String) -> String {
    value.map_or_else(|| ABSENT.into(), show)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_times_take_a_fitting_unit() {
        assert_eq!(
            [999.0, 1e3, 1234567.0].map(whole),
            ["999", "1,000", "1,234,567"]
        );
        assert_eq!(
            [1.23e-4, 0.0456, 7.891].map(duration),
            ["123 µs", "45.6 ms", "7.89 s"]
        );
    }

    #[test]
    fn a_target_is_missed_on_its_wrong_side() {
        assert!(Target::AtLeast(3.0).is_met_by(3.0) && !Target::AtLeast(3.0).is_met_by(2.9));
        assert!(Target::AtMost(2.0).is_met_by(2.0) && !Target::AtMost(2.0).is_met_by(2.1));
    }
}
