//! Random functions, with an evaluator that shares nothing with the library.

use plc_fn::{BigRational, Extended, Plc, Ratio};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn config() -> Config {
    Config {
        cases: 512,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A function as its user would describe it. Its breakpoints lie within ±20.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    start: (i64, i64),
    pieces: Vec<(i64, i64)>,
    left: Option<i64>,
    right: Option<i64>,
}

impl Model {
    /// Walks from the start to `x`. `None` is +∞.
    pub(crate) fn at(&self, x: i64) -> Option<i64> {
        let (mut rest, mut y) = (x - self.start.0, self.start.1);
        if rest < 0 {
            return Some(y + rest * self.left?);
        }
        for &(length, slope) in &self.pieces {
            y += slope * rest.min(length);
            rest -= rest.min(length);
        }
        Some(if rest == 0 { y } else { y + rest * self.right? })
    }

    pub(crate) fn build(&self) -> Plc<i64> {
        let f = Plc::from_pieces(self.start, self.pieces.clone()).unwrap();
        self.with_rays(f, |slope| slope)
    }

    /// The function with x, y and so the slopes divided by small numbers.
    fn build_rational(&self, across: i64, up: i64) -> Plc<BigRational> {
        let ratio = |n: i64, d: i64| Ratio::new(n.into(), d.into());
        let slope = |slope| ratio(slope * across, up);
        let start = (ratio(self.start.0, across), ratio(self.start.1, up));
        let pieces = self
            .pieces
            .iter()
            .map(|&(length, s)| (ratio(length, across), slope(s)));
        self.with_rays(Plc::from_pieces(start, pieces).unwrap(), slope)
    }

    fn with_rays<T: plc_fn::Scalar>(&self, mut f: Plc<T>, slope: impl Fn(i64) -> T) -> Plc<T> {
        if let Some(left) = self.left {
            f = f.with_left_ray(slope(left)).unwrap();
        }
        if let Some(right) = self.right {
            f = f.with_right_ray(slope(right)).unwrap();
        }
        f
    }
}

/// Small ranges make ties, single points, rays and whole lines common.
pub(crate) fn model() -> impl Strategy<Value = Model> {
    let pieces = prop::collection::vec((0..=3_i64, 0..=2_i64), 0..=4);
    let ray = || prop::option::weighted(0.4, 0..=2_i64);
    ((-6..=6_i64, -9..=9_i64), -5..=2_i64, pieces, ray(), ray()).prop_map(
        |(start, first, mut pieces, left, right)| {
            let mut slope = first;
            for (_, rise) in &mut pieces {
                slope += *rise;
                *rise = slope;
            }
            let (left, right) = (left.map(|d| first - d), right.map(|d| slope + d));
            Model {
                start,
                pieces,
                left,
                right,
            }
        },
    )
}

pub(crate) fn rational() -> impl Strategy<Value = Plc<BigRational>> {
    (model(), 1..=3_i64, 1..=3_i64).prop_map(|(f, across, up)| f.build_rational(across, up))
}

/// The library's value at `x`, in the form of [`Model::at`].
pub(crate) fn value(f: &Plc<i64>, x: i64) -> Option<i64> {
    let value = f.eval(&x).unwrap();
    assert_ne!(value, Extended::NegInf);
    value.finite()
}
