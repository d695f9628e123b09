//! All that the command works out.

use std::time::Duration;

use anyhow::{Error, Result};
use experiment::compare::{Comparison, Failures, Measures, Meter, Setting};
use indicatif::{ProgressBar, ProgressFinish};
use netmodel::{Decimal, Streams};

use crate::goal::{cost_percentile, weight_for};
use crate::route::Answer;

/// The curve spans this many steps of w ÷ (1 − w), each by the same factor.
const STEPS: i32 = 20;

pub(super) struct Findings<'a> {
    pub(super) answer: Answer<'a>,
    pub(super) seconds: u32,
    pub(super) seed: u64,
    pub(super) comparison: Comparison,
    pub(super) curve: Curve,
    pub(super) failures: Failures,
}

/// Balanced routing as w goes from 0 to 1.
pub(super) struct Curve {
    pub(super) points: Vec<(Decimal, Measures)>,
    /// The weights that have no point, and why.
    pub(super) refused: Vec<(Decimal, Error)>,
}

impl<'a> Findings<'a> {
    pub(super) fn of(answer: Answer<'a>, seconds: u32, seed: u64) -> Result<Self> {
        // The spinner draws on standard error, and only when that is a terminal.
        let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
        spinner.enable_steady_tick(Duration::from_millis(100));
        let meter = Meter::new(answer.input.network(), answer.input.unit.steps);
        let setting = Setting {
            objective: answer.goal.objective.clone(),
            seconds,
            streams: Streams::new(seed),
            trial: 0,
        };
        spinner.set_message("1/3: running each method");
        let comparison = Comparison::run(&meter, &setting).map_err(Error::from_boxed)?;
        spinner.set_message("2/3: varying the weight");
        let curve = Curve::of(&answer, &meter)?;
        spinner.set_message("3/3: failing each node");
        let failures = Failures::rank(&meter, setting.objective)?;
        Ok(Self {
            answer,
            seconds,
            seed,
            comparison,
            curve,
            failures,
        })
    }
}

impl Curve {
    /// An extreme weight can be beyond exact arithmetic where the user's is not. That is no error.
    fn of(answer: &Answer, meter: &Meter) -> Result<Self> {
        // From where load only settles near ties between cheap links to where it outweighs all.
        let network = answer.input.network();
        let low = cost_percentile(network, 5) / 300.0;
        let factor = (100.0 * cost_percentile(network, 95) / low).powf(1.0 / f64::from(STEPS));
        let mut weights = vec![Decimal::ZERO, answer.goal.weight, Decimal::ONE];
        for step in 0..=STEPS {
            weights.push(weight_for(low * factor.powi(step))?);
        }
        weights.sort_unstable();
        weights.dedup();

        let (mut goals, mut points, mut refused) = (Vec::new(), Vec::new(), Vec::new());
        for weight in weights {
            match answer.goal.with_weight(weight, answer.input.unit) {
                Ok(goal) => goals.push(goal),
                Err(error) => refused.push((weight, error)),
            }
        }
        let objectives = goals.iter().map(|goal| goal.objective.clone()).collect();
        for (goal, optimum) in goals.iter().zip(meter.optima(objectives)) {
            match optimum {
                Ok(measures) => points.push((goal.weight, measures)),
                Err(error) => refused.push((goal.weight, error.into())),
            }
        }
        Ok(Self { points, refused })
    }
}
