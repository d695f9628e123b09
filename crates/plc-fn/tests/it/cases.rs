//! Cases worked by hand, and refused input.

use plc_fn::Extended::{Finite, PosInf};
use plc_fn::{BigInt, Error, Interval, Plc, Ratio};

type F = Plc<i64>;

#[test]
fn bad_input_is_refused_with_its_place() {
    assert_eq!(F::from_points([]), Err(Error::EmptyDomain));
    assert_eq!(
        F::from_points([(0, 0), (1, 0), (1, 2)]),
        Err(Error::UnorderedPoints { point: 2 })
    );
    assert_eq!(F::from_points([(0, 0), (2, 1)]), Err(Error::NotInteger));
    assert_eq!(
        F::from_pieces((0, 0), [(1, 2), (0, 9), (1, 1)]),
        Err(Error::NotConvex { piece: 2 })
    );
    assert_eq!(
        F::from_pieces((0, 0), [(1, 2), (-1, 3)]),
        Err(Error::NegativeLength { piece: 1 })
    );
    assert_eq!(
        F::linear(1, 0, Interval::new(PosInf, PosInf)),
        Err(Error::EmptyDomain)
    );
    assert_eq!(F::point(0, 0).scale(&-1), Err(Error::NegativeFactor));
}

#[test]
fn a_ray_needs_an_end_and_keeps_convexity() {
    let segment = F::linear(2, 0, 0..=1).unwrap();
    assert_eq!(segment.clone().with_left_ray(3), Err(Error::RayNotConvex));
    assert_eq!(segment.clone().with_right_ray(1), Err(Error::RayNotConvex));
    let ray = segment.with_right_ray(2).unwrap();
    assert_eq!(ray.clone().with_right_ray(3), Err(Error::AlreadyUnbounded));
    assert_eq!(ray.with_left_ray(2), F::linear(2, 0, ..));
}

#[test]
fn rationals_interpolate_exactly() {
    let points = [(0_i64, 0), (3, 1), (5, 4)].map(|(x, y)| (Ratio::from(x), Ratio::from(y)));
    let f = Plc::from_points(points).unwrap();
    assert_eq!(f.eval(&Ratio::new(7, 2)), Ok(Finite(Ratio::new(7, 4))));
    assert_eq!(f.convert::<i64>(), Err(Error::NotInteger));
    let whole = f.scale(&6.into()).unwrap().convert();
    assert_eq!(whole, F::from_pieces((0, 0), [(3, 2), (2, 9)]));
}

#[test]
fn a_wider_scalar_mends_an_overflow() {
    let steep = F::linear(i64::MAX, 0, 0..).unwrap();
    assert_eq!(steep.eval(&2), Err(Error::Overflow));
    let wide = steep.convert::<BigInt>().unwrap();
    assert_eq!(wide.eval(&2.into()), Ok(Finite(BigInt::from(i64::MAX) * 2)));
    assert_eq!(
        wide.add(&wide).unwrap().convert::<i64>(),
        Err(Error::Overflow)
    );
}

#[test]
fn pieces_tell_their_spans_and_lengths() {
    let f = F::from_pieces((1, 0), [(2, 4), (1, 4)])
        .unwrap()
        .with_right_ray(7)
        .unwrap();
    let pieces: Vec<_> = f
        .pieces()
        .map(|p| (p.span().to_string(), p.length().unwrap()))
        .collect();
    assert_eq!(
        pieces,
        [("[1, 4]".into(), Finite(3)), ("[4, +∞)".into(), PosInf)]
    );
}
