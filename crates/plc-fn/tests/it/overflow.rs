//! At the edge of its range, a fixed-width scalar gives the exact answer or `Error::Overflow`.

use plc_fn::{BigRational, Error, Plc, Ratio, Scalar};
use proptest::prelude::*;

use crate::model::config;

/// Builds two functions from the numbers, and applies every operation to them.
fn outcomes<T: Scalar>(numbers: &[T; 7]) -> Vec<Result<Plc<T>, Error>> {
    let [a, b, c, d, e, p, q] = numbers.clone();
    let f = Plc::from_pieces((a.clone(), b.clone()), [(c.clone(), d.clone())]);
    let g = Plc::point(e.clone(), p.clone()).with_right_ray(q.clone());
    let (f_ref, g) = (f.as_ref().map_err(|e| *e), g.unwrap());
    vec![
        f_ref.and_then(|f| f.add(&g)),
        f_ref.and_then(|f| f.convolve(&g)),
        f_ref.and_then(Plc::conjugate),
        f_ref.and_then(Plc::reflect),
        f_ref.and_then(|f| f.scale(&p)),
        g.shift(&a),
        g.add_constant(&a),
        g.restrict(a.clone()..),
        g.with_left_ray(q),
        Plc::from_points([(a, b), (c, d)]),
        Plc::linear(e, p.clone(), p..),
        f,
    ]
}

fn assert_exact_or_overflow<T: Scalar>(numbers: [T; 7]) {
    let widen = |n: &T| {
        let point = Plc::point(n.clone(), n.clone())
            .convert::<BigRational>()
            .unwrap();
        point.vertices()[0].0.clone()
    };
    let exact = outcomes(&numbers.each_ref().map(widen));
    for (narrow, exact) in outcomes(&numbers).into_iter().zip(exact) {
        match narrow {
            Err(Error::Overflow) => {}
            Err(Error::NotInteger) => assert!(exact.unwrap().slopes().any(|s| !s.is_integer())),
            _ => assert_eq!(narrow.and_then(|f| f.convert()), exact),
        }
    }
}

macro_rules! edge_test {
    ($name:ident, $integer:ty) => {
        proptest! {
            #![proptest_config(config())]

            #[test]
            fn $name(picks in prop::array::uniform7((0..11_usize, 0..6_usize))) {
                let (min, max) = (<$integer>::MIN, <$integer>::MAX);
                let numers = [min, min + 1, min / 2, -2, -1, 0, 1, 2, 3, max / 2, max];
                let denoms = [1, 1, 1, 2, 3, max];
                assert_exact_or_overflow(picks.map(|(n, _)| numers[n]));
                assert_exact_or_overflow(picks.map(|(n, d)| Ratio::new(numers[n], denoms[d])));
            }
        }
    };
}
edge_test!(scalars_of_64_bits_never_wrap_or_panic, i64);
edge_test!(scalars_of_128_bits_never_wrap_or_panic, i128);
