//! Identities of convex analysis, over rationals. They also show that `==` sees only the function.

use plc_fn::{BigRational, Plc};
use proptest::prelude::*;

use crate::model::{config, rational};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn sum_and_convolution_commute_and_associate(f in rational(), g in rational(), h in rational()) {
        for join in [Plc::add, Plc::convolve] {
            assert_eq!(join(&f, &g), join(&g, &f));
            assert_eq!(
                join(&f, &g).and_then(|fg| join(&fg, &h)),
                join(&g, &h).and_then(|gh| join(&f, &gh))
            );
        }
    }

    #[test]
    fn merging_many_equals_convolving_in_turn(all in prop::collection::vec(rational(), 0..6)) {
        let identity = Plc::point(BigRational::default(), BigRational::default());
        let in_turn = all.iter().try_fold(identity, |so_far, f| so_far.convolve(f));
        assert_eq!(Plc::convolve_all(&all), in_turn);
    }

    #[test]
    fn conjugate_and_reflection_undo_themselves(f in rational()) {
        assert_eq!(f.conjugate()?.conjugate()?, f);
        assert_eq!(f.reflect()?.reflect()?, f);
    }

    #[test]
    fn conjugate_turns_convolution_into_sum(f in rational(), g in rational()) {
        let sum = f.conjugate()?.add(&g.conjugate()?);
        assert_eq!(f.convolve(&g).and_then(|fg| fg.conjugate()).ok(), sum.ok());
    }

    #[test]
    fn convolving_with_a_point_moves_the_graph(f in rational(), x in -9..=9, y in -9..=9) {
        let [x, y] = [x, y].map(|n: i32| BigRational::new(n.into(), 4.into()));
        assert_eq!(f.shift(&x)?.add_constant(&y), f.convolve(&Plc::point(x, y)));
    }

    #[test]
    fn doubling_equals_adding_to_itself(f in rational()) {
        assert_eq!(f.scale(&BigRational::from_integer(2.into())), f.add(&f));
    }
}
