//! Running a study's trials in parallel.

use std::sync::atomic::{AtomicU64, Ordering};

use netmodel::Streams;
use rayon::prelude::*;

use crate::error::Error;
use crate::record::{Record, Records};
use crate::scenario::Spec;

/// One trial at one point: its random streams, and what it has measured so far.
pub(crate) struct Trial {
    number: u64,
    streams: Streams,
    records: Vec<Record>,
}

impl Trial {
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// The stream for one purpose. It is the same at every point, so that points and methods
    /// differ in nothing but their settings.
    pub(crate) fn rng(&self, purpose: &str) -> netmodel::Stream {
        self.streams.rng(self.number, purpose)
    }

    /// The run's streams, for a simulator that names its own purposes.
    pub(crate) fn streams(&self) -> &Streams {
        &self.streams
    }

    pub(crate) fn record(&mut self, metric: &str, series: &str, x: f64, value: impl Into<f64>) {
        self.records.push(Record {
            metric: metric.to_owned(),
            series: series.to_owned(),
            x,
            trial: self.number,
            value: value.into(),
        });
    }
}

/// The records of every trial, or the error of the first that fails, at any thread count.
pub(crate) fn all_trials(
    spec: &Spec,
    progress: &(impl Fn(u64, u64) + Sync),
) -> Result<Records, Error> {
    let points = spec.study.points();
    let total = points.len() as u64 * spec.trials;
    let done = AtomicU64::new(0);
    let first_failure = AtomicU64::new(u64::MAX);
    progress(0, total);

    let run = |job: u64| {
        if job > first_failure.load(Ordering::Relaxed) {
            return Ok(Vec::new());
        }
        let point = (job / spec.trials) as usize;
        let mut trial = Trial {
            number: job % spec.trials,
            streams: Streams::new(spec.seed),
            records: Vec::new(),
        };
        if let Err(source) = spec.study.run(point, &mut trial) {
            first_failure.fetch_min(job, Ordering::Relaxed);
            return Err(Error::Trial {
                trial: trial.number,
                point: points[point].clone(),
                source,
            });
        }
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
        Ok(trial.records)
    };
    // Trials differ a hundredfold in length, so each is a task of its own.
    let jobs = (0..total as usize).into_par_iter().with_max_len(1);
    let outcomes: Vec<_> = jobs.map(|job| run(job as u64)).collect();

    let mut records = Records::default();
    for outcome in outcomes {
        records.0.extend(outcome?);
    }
    Ok(records)
}
