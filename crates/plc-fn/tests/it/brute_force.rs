//! Each operation against its definition, searched over the integers.

use std::ops::RangeInclusive;

use plc_fn::{Error, Extended, Interval, Plc};
use proptest::prelude::*;

use crate::model::{config, model, value};

/// Holds every breakpoint, with room to spare.
const WINDOW: RangeInclusive<i64> = -45..=45;

fn assert_matches(result: Result<Plc<i64>, Error>, expected: impl Fn(i64) -> Option<i64>) {
    if WINDOW.clone().all(|x| expected(x).is_none()) {
        return assert_eq!(result, Err(Error::EmptyDomain));
    }
    let f = result.unwrap();
    for x in WINDOW {
        assert_eq!(value(&f, x), expected(x), "at {x} of {f:?}");
        assert_eq!(f.domain().contains(&x), expected(x).is_some());
    }
    assert!(
        f.slopes().is_sorted_by(|a, b| a < b),
        "{f:?} is not canonical"
    );
}

/// The least value over the integers, or −∞ if a wider search finds a lower one.
fn infimum(f: impl Fn(i64) -> Option<i64>) -> Extended<i64> {
    let least = |reach: i64| (-reach..=reach).filter_map(&f).min();
    match (least(100), least(101)) {
        (near, far) if near != far => Extended::NegInf,
        (near, _) => near.map_or(Extended::PosInf, Extended::Finite),
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn unary_operations_act_pointwise(f in model(), c in -9..=9_i64, factor in 0..=4_i64) {
        let built = f.build();
        assert_matches(Ok(built.clone()), |x| f.at(x));
        assert_matches(built.scale(&factor), |x| Some(factor * f.at(x)?));
        assert_matches(built.add_constant(&c), |x| Some(f.at(x)? + c));
        assert_matches(built.shift(&c), |x| f.at(x - c));
        assert_matches(built.reflect(), |x| f.at(-x));
    }

    #[test]
    fn sum_is_pointwise(f in model(), g in model()) {
        assert_matches(f.build().add(&g.build()), |x| Some(f.at(x)? + g.at(x)?));
    }

    #[test]
    fn restriction_keeps_the_values_inside(f in model(), a in -9..=9_i64, b in -9..=9_i64) {
        let built = f.build();
        assert_matches(built.restrict(a..=b), |x| f.at(x).filter(|_| a <= x && x <= b));
        assert_matches(built.restrict(a..), |x| f.at(x).filter(|_| a <= x));
        assert_matches(built.restrict(..=b), |x| f.at(x).filter(|_| x <= b));
        assert_matches(built.restrict(..), |x| f.at(x));
    }

    #[test]
    fn convolution_is_the_cheapest_split(f in model(), g in model()) {
        let cheapest = |x: i64| infimum(|y| Some(f.at(y)? + g.at(x - y)?));
        let result = f.build().convolve(&g.build());
        if cheapest(0) == Extended::NegInf {
            assert_eq!(result, Err(Error::UnboundedBelow));
        } else {
            assert_matches(result, |x| cheapest(x).finite());
        }
    }

    #[test]
    fn conjugate_is_the_best_tilt(f in model()) {
        let tilted = |s: i64| infimum(|x| Some(f.at(x)? - s * x));
        assert_matches(f.build().conjugate(), |s| Some(-tilted(s).finite()?));
    }

    #[test]
    fn minimum_names_every_minimizer(f in model()) {
        let result = f.build().minimum();
        if let Extended::Finite(least) = infimum(|x| f.at(x)) {
            let minimum = result.unwrap();
            assert_eq!(*minimum.value(), least);
            for x in WINDOW {
                assert_eq!(minimum.minimizers().contains(&x), f.at(x) == Some(least));
            }
        } else {
            assert_eq!(result, Err(Error::UnboundedBelow));
        }
    }

    #[test]
    fn slopes_and_breakpoints_match_the_differences(f in model()) {
        let built = f.build();
        for x in WINDOW {
            let slope_after = |x: i64| Some(f.at(x + 1)? - f.at(x)?);
            let left = slope_after(x - 1).map_or(Extended::NegInf, Extended::Finite);
            let right = slope_after(x).map_or(Extended::PosInf, Extended::Finite);
            assert_eq!(built.subdifferential(&x), f.at(x).map(|_| Interval::new(left, right)));
            assert_eq!(built.breakpoints().any(|&b| b == x), f.at(x).is_some() && left != right);

            let covering = built.pieces().filter(|p| p.span().contains(&x) && p.span().contains(&(x + 1)));
            assert!(covering.map(|piece| *piece.slope()).eq(slope_after(x)));
        }
    }

    #[test]
    fn a_function_equals_the_one_through_its_samples(f in model()) {
        let samples = WINDOW.filter_map(|x| Some((x, f.at(x)?)));
        assert_eq!(Plc::from_points(samples), f.build().restrict(WINDOW));
    }
}
