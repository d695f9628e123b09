//! What a paper says, as data that a summary can be checked against.

use std::fmt;

use metrics::Estimate;
use serde::{Deserialize, Serialize};

use crate::scenario::check::{Checked, Within, between, distinct, each, finite, require};
use crate::summary::{Row, Summary, with_interval};

/// A statement about one metric, at every x where it was measured or at those listed.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Claim {
    text: String,
    metric: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    at: Vec<f64>,
    /// An aim of this project, which the paper does not state.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    ours: bool,
    expect: Expectation,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
enum Expectation {
    /// The means of one series lie in a closed range.
    Range {
        series: String,
        min: Option<f64>,
        max: Option<f64>,
    },
    /// Each series has a higher mean than the one before it.
    Increasing { series: Vec<String> },
    /// Each of `series` has a lower mean than each of `than`.
    Lower {
        series: Vec<String>,
        than: Vec<String>,
    },
    /// The mean of `series` differs from that of `to` by at most this percentage of the latter.
    Close {
        series: String,
        to: String,
        percent: f64,
    },
}

/// How a claim fared, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    /// Every mean is as claimed.
    Holds,
    /// Some mean is not, but its interval reaches what is claimed.
    WithinNoise,
    /// Some whole interval contradicts the claim.
    Fails,
    /// The run has no such series.
    NotMeasured,
}

/// A claim beside what was measured.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Finding {
    pub(crate) claim: String,
    metric: String,
    pub(crate) paper: String,
    pub(crate) ours: String,
    pub(crate) verdict: Verdict,
    points: Vec<Row>,
}

/// A comparison at one x. The margin is negative where the means contradict the claim.
struct Comparison {
    x: f64,
    margin: f64,
    verdict: Verdict,
}

impl Comparison {
    fn new(x: f64, holds: bool, margin: f64, noise: f64) -> Self {
        let verdict = if holds {
            Verdict::Holds
        } else if noise > -margin {
            Verdict::WithinNoise
        } else {
            Verdict::Fails
        };
        Self { x, margin, verdict }
    }

    fn below(x: f64, low: Estimate, high: Estimate) -> Self {
        let margin = high.value() - low.value();
        Self::new(x, margin > 0.0, margin, noise(low) + noise(high))
    }
}

impl Claim {
    /// A series is not checked: a user who changes the sweep need not also rewrite the claims.
    pub(crate) fn check(&self, metrics: &[&str]) -> Checked {
        let unqualified = self.metric.split('/').next().unwrap_or_default();
        require(
            metrics.contains(&unqualified),
            format_args!("must be one of {}", metrics.join(", ")),
        )
        .within("metric")?;
        each(&self.at, |&x| finite(x)).within("at")?;
        self.expect.check().within("expect")
    }

    pub(crate) fn judge(&self, summary: &Summary) -> Finding {
        let series = self.expect.series().into_iter();
        let meant = |row: &&Row| self.at.is_empty() || self.at.contains(&row.x);
        let curves: Vec<Vec<&Row>> = series
            .map(|series| summary.curve(&self.metric, series).filter(meant).collect())
            .collect();
        let judged = match &self.expect {
            Expectation::Range { min, max, .. } => judge_range(&curves[0], *min, *max),
            Expectation::Increasing { .. } => judge_columns(&curves, |x, means| {
                let pairs = means.windows(2);
                pairs.map(|p| Comparison::below(x, p[0], p[1])).collect()
            }),
            Expectation::Lower { series, .. } => judge_columns(&curves, |x, means| {
                let (lows, highs) = means.split_at(series.len());
                let pairs = lows.iter().flat_map(|a| highs.iter().map(move |b| (a, b)));
                pairs.map(|(&a, &b)| Comparison::below(x, a, b)).collect()
            }),
            Expectation::Close { percent, .. } => judge_columns(&curves, |x, means| {
                let (a, b) = (means[0].value(), means[1].value());
                let margin = percent / 100.0 * b.abs() - (a - b).abs();
                let noise = noise(means[0]) + noise(means[1]);
                vec![Comparison::new(x, margin >= 0.0, margin, noise)]
            }),
        };
        let (verdict, ours) = judged.unwrap_or_else(|| {
            let names = self.expect.series().join(" beside ");
            (Verdict::NotMeasured, format!("no values for {names}"))
        });
        Finding {
            claim: self.text.clone(),
            metric: self.metric.clone(),
            paper: if self.ours {
                format!("no claim; our own aim is {}", self.expect)
            } else {
                self.expect.to_string()
            },
            ours,
            verdict,
            points: curves.into_iter().flatten().cloned().collect(),
        }
    }
}

/// The verdict, with the lowest and highest means and where the claim is missed.
fn judge_range(curve: &[&Row], min: Option<f64>, max: Option<f64>) -> Option<(Verdict, String)> {
    let (min, max) = (min.unwrap_or(f64::MIN), max.unwrap_or(f64::MAX));
    let compare = |row: &&Row| {
        let mean = row.estimate.value();
        let margin = f64::min(mean - min, max - mean);
        Comparison::new(row.x, margin >= 0.0, margin, noise(row.estimate))
    };
    let comparisons: Vec<_> = curve.iter().map(compare).collect();
    let verdict = comparisons.iter().map(|c| c.verdict).max()?;

    let means = || curve.iter().map(|row| row.estimate);
    let by_value = |a: &Estimate, b: &Estimate| a.value().total_cmp(&b.value());
    let (lowest, highest) = (means().min_by(by_value)?, means().max_by(by_value)?);
    let mut ours = with_interval(lowest);
    if highest != lowest {
        ours += &format!(" to {}", with_interval(highest));
    }
    if verdict != Verdict::Holds {
        let missed = comparisons.iter().filter(|c| c.verdict != Verdict::Holds);
        let places: Vec<_> = missed.map(|c| c.x.to_string()).collect();
        ours += &format!("; outside at x = {}", places.join(", "));
    }
    Some((verdict, ours))
}

/// The verdict, with the means at the x where the claim is weakest.
///
/// `compare` is given each x at which every curve has a mean, and those means.
fn judge_columns(
    curves: &[Vec<&Row>],
    compare: impl Fn(f64, &[Estimate]) -> Vec<Comparison>,
) -> Option<(Verdict, String)> {
    let column = |x: f64| -> Option<Vec<Estimate>> {
        let at_x = |curve: &Vec<&Row>| Some(curve.iter().find(|row| row.x == x)?.estimate);
        curves.iter().map(at_x).collect()
    };
    let mut comparisons = Vec::new();
    for row in &curves[0] {
        if let Some(means) = column(row.x) {
            comparisons.extend(compare(row.x, &means));
        }
    }
    let weakest = comparisons
        .iter()
        .max_by(|a, b| (a.verdict.cmp(&b.verdict)).then(b.margin.total_cmp(&a.margin)))?;
    let means: Vec<_> = column(weakest.x)?.into_iter().map(with_interval).collect();
    let ours = format!("{} at x = {}", means.join(", "), weakest.x);
    Some((weakest.verdict, ours))
}

/// A single trial has no interval, so it cannot refute a claim about a mean.
fn noise(estimate: Estimate) -> f64 {
    estimate.ci95().unwrap_or(f64::INFINITY)
}

impl Expectation {
    fn series(&self) -> Vec<&str> {
        match self {
            Self::Range { series, .. } => vec![series],
            Self::Increasing { series } => series.iter().map(String::as_str).collect(),
            Self::Lower { series, than } => series.iter().chain(than).map(String::as_str).collect(),
            Self::Close { series, to, .. } => vec![series, to],
        }
    }

    fn check(&self) -> Checked {
        match self {
            Self::Range { min, max, .. } => {
                min.map_or(Ok(()), finite).within("min")?;
                max.map_or(Ok(()), finite).within("max")?;
                require(min.or(*max).is_some(), "needs a min, a max or both")?;
                let ordered = min.zip(*max).is_none_or(|(min, max)| min <= max);
                require(ordered, "must not be below min").within("max")
            }
            Self::Increasing { series } => distinct(series, 2).within("series"),
            Self::Lower { series, than } => {
                distinct(series, 1).within("series")?;
                distinct(than, 1).within("than")
            }
            Self::Close { percent, .. } => between(*percent, 0.0..=100.0).within("percent"),
        }
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Range { min, max, .. } => match (min, max) {
                (Some(min), Some(max)) if min == max => write!(f, "{min}"),
                (Some(min), Some(max)) => write!(f, "{min} to {max}"),
                (Some(min), None) => write!(f, "at least {min}"),
                (None, Some(max)) => write!(f, "at most {max}"),
                (None, None) => f.write_str("any value"),
            },
            Self::Increasing { series } => f.write_str(&series.join(" < ")),
            Self::Lower { series, than } => {
                write!(f, "{} < {}", series.join(", "), than.join(", "))
            }
            Self::Close {
                series,
                to,
                percent,
            } => write!(f, "{series} within {percent}% of {to}"),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::WithinNoise => "within noise",
            Self::Fails => "fails",
            Self::NotMeasured => "not measured",
        })
    }
}
