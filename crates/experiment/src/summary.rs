//! What a study makes of its records: estimates, tables and figures.

use metrics::Estimate;
use report::{Figure, Series, Table};
use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::record::Records;

/// One line of `results.csv`.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) metric: String,
    pub(crate) series: String,
    pub(crate) x: f64,
    pub(crate) estimate: Estimate,
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut row = serializer.serialize_struct("Row", 5)?;
        row.serialize_field("series", &self.series)?;
        row.serialize_field("x", &self.x)?;
        row.serialize_field("mean", &self.estimate.value())?;
        row.serialize_field("ci95", &self.estimate.ci95())?;
        row.serialize_field("trials", &self.estimate.samples())?;
        row.end()
    }
}

/// The estimates of a run, which its claims are checked against.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    pub(crate) rows: Vec<Row>,
}

impl Summary {
    /// Adds a row, if any trial measured it.
    pub(crate) fn push(&mut self, metric: &str, series: &str, x: f64, estimate: Option<Estimate>) {
        self.rows.extend(estimate.map(|estimate| Row {
            metric: metric.to_owned(),
            series: series.to_owned(),
            x,
            estimate,
        }));
    }

    /// Adds the mean over the trials of a recorded metric.
    pub(crate) fn average(&mut self, records: &Records, metric: &str, series: &str, x: f64) {
        let mean = metrics::mean(&records.values(metric, series, x));
        self.push(metric, series, x, mean);
    }

    /// The rows of one metric and series.
    pub(crate) fn curve(&self, metric: &str, series: &str) -> impl Iterator<Item = &Row> {
        let wanted = move |row: &&Row| row.metric == metric && row.series == series;
        self.rows.iter().filter(wanted)
    }

    /// One estimate, as text for a table.
    pub(crate) fn cell(&self, metric: &str, series: &str, x: f64) -> String {
        let row = self.curve(metric, series).find(|row| row.x == x);
        row.map_or_else(|| "-".to_owned(), |row| with_interval(row.estimate))
    }

    /// A curve with its intervals, for a chart.
    pub(crate) fn line(&self, metric: &str, series: &str, label: &str) -> Series {
        let mut rows: Vec<_> = self.curve(metric, series).collect();
        rows.sort_by(|a, b| a.x.total_cmp(&b.x));
        let points = rows.iter().map(|row| (row.x, row.estimate.value()));
        let intervals = rows.iter().map(|row| row.estimate.ci95());
        Series::line(label, points).intervals(intervals.map(|half| half.unwrap_or(f64::NAN)))
    }
}

/// An estimate to three significant digits, such as `35.8 ± 1.9`.
pub(crate) fn with_interval(estimate: Estimate) -> String {
    let value = estimate.value();
    let steps = [100.0, 10.0, 1.0, 0.1, 0.01].into_iter();
    let decimals = steps.filter(|&step| value.abs() < step).count();
    match estimate.ci95() {
        // Equal samples can leave a trace of rounding in their variance.
        Some(half) if half > 1e-12 * value.abs() => {
            format!("{value:.decimals$} ± {half:.decimals$}")
        }
        _ if value.fract() == 0.0 => format!("{value}"),
        _ => format!("{value:.decimals$}"),
    }
}

/// What a reader is shown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Exhibits {
    /// Tables under their headings.
    pub(crate) tables: Vec<(String, Table)>,
    /// What to know before trusting the numbers, such as how many trials did not finish.
    pub(crate) notes: Vec<String>,
    pub(crate) figures: Vec<Picture>,
    pub(crate) film: Option<Film>,
}

/// Labelled figures that the report steps through.
#[derive(Clone, Debug)]
pub(crate) struct Film {
    /// The stem of the file names of the last frame.
    pub(crate) name: &'static str,
    pub(crate) caption: String,
    pub(crate) frames: Vec<(String, Figure)>,
}

/// A figure, with the stem of its file names.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    pub(crate) name: &'static str,
    pub(crate) caption: String,
    pub(crate) figure: Figure,
}
