use approx::assert_relative_eq;
use lrr::{
    Aggressiveness, Engine, EqualHeights, Forwarding, Height, Node, Pdh, Readings, Reversal, Rih,
    Rules, Snbm,
};
use netmodel::NodeId;

use crate::mesh::Mesh;
use crate::support::{chain, engine, id, levels, links, rng};

const DIAMOND: &[(usize, usize)] = &[(0, 1), (0, 2), (1, 3), (2, 3)];

/// The levels [0, n + 1, n, …, 1].
fn backwards(n: u32) -> Vec<u32> {
    [0].into_iter().chain((1..=n + 1).rev()).collect()
}

fn balance(engine: &mut Engine, readings: Readings) -> usize {
    engine.balance(readings, &mut rng(0)).unwrap()
}

/// Checks the multi-path loads at unit rates, and equations (4) and (2) over them.
fn assert_loads(engine: &Engine, expected: [f64; 3], squared_sum: f64, balance_factor: f64) {
    let loads = engine
        .loads(Forwarding::MultiPath, &[1.0; 4], &mut rng(0))
        .unwrap();
    assert_relative_eq!(loads.delivered(), 3.0, epsilon = 1e-12);
    let loads = &loads.by_node()[1..];
    assert_relative_eq!(loads, &expected[..], epsilon = 1e-12);
    let squares: f64 = loads.iter().map(|load| load * load).sum();
    let variance = squares / 3.0 - (loads.iter().sum::<f64>() / 3.0).powi(2);
    assert_relative_eq!(squares, squared_sum, epsilon = 1e-12);
    assert_relative_eq!(variance, balance_factor.recip(), epsilon = 1e-12);
}

#[test]
fn flows_split_over_a_diamond_or_take_one_side() {
    let engine = engine(&[0, 1, 1, 2], links(DIAMOND), Rules::new());
    let flows = |forwarding| {
        let flows = engine.flows(forwarding, &[0.0, 0.0, 0.0, 3.0], &mut rng(0));
        let numbered = |(from, to, flow): (NodeId, NodeId, _)| (from.index(), to.index(), flow);
        Vec::from_iter(flows.unwrap().into_iter().map(numbered))
    };
    assert_eq!(
        flows(Forwarding::MultiPath),
        [(3, 1, 1.5), (3, 2, 1.5), (2, 0, 1.5), (1, 0, 1.5)]
    );
    let single = flows(Forwarding::ShortestPath);
    let side = single[0].1;
    assert_eq!(single, [(3, side, 3.0), (side, 0, 3.0)]);
}

#[test]
fn full_reversal_of_a_backward_chain_is_quadratic() {
    for n in 1..30 {
        let mut engine = engine(&backwards(n), chain(n as usize + 2), Rules::new());
        engine.repair();
        let (counters, n) = (engine.counters(), u64::from(n));
        assert_eq!(
            (counters.reversals, counters.rounds),
            (n * (n + 1) / 2, 2 * n - 1)
        );
    }
}

#[test]
fn a_backward_chain_ends_at_the_same_heights_in_any_order() {
    let start = backwards(4);
    let equip = |node: Node| {
        let height = Height::new(start[node.id().index()]);
        node.with_height(height).unwrap()
    };
    for trial in 0..50 {
        let mut mesh = Mesh::new(6, 1, Rules::new(), equip);
        mesh.set_links(&chain(6));
        mesh.settle_in_any_order(&mut rng(trial));
        assert_eq!(levels(&mesh.heights()), [0, 5, 6, 7, 8, 9]);
    }
}

#[test]
fn partial_reversal_turns_a_level_chain_in_one_pass() {
    // Nodes 2 to 5 point away from the destination. Each reverses once, starting from the far end.
    let tilted = (1..=5).map(|node| Height::new(1).with_tilt(-node));
    let heights = [Height::DESTINATION].into_iter().chain(tilted);
    let rules = Rules::new().with_reversal(Reversal::Partial);
    let mut engine = engine(&backwards(4), chain(6), rules)
        .with_heights(heights)
        .unwrap();
    engine.repair();
    assert_eq!(engine.counters().reversals, 4);
    let expected = [-8, -7, -6, -5].map(|tilt| Some(Height::new(2).with_tilt(tilt)));
    assert_eq!(engine.heights()[2..], expected);
}

#[test]
fn pdh_lowers_a_steep_chain_and_leaves_a_flat_one() {
    for (start, end) in [([0, 5, 7, 9], [0, 1, 2, 3]), ([0, 1, 1, 1], [0, 1, 1, 1])] {
        let mut engine = engine(&start, chain(4), Rules::new()).with_mechanism(Pdh);
        for _ in 0..3 {
            balance(&mut engine, Readings::at(0.0));
        }
        assert_eq!(balance(&mut engine, Readings::at(0.0)), 0);
        assert_eq!(levels(engine.heights()), end);
    }
}

#[test]
fn a_selfish_node_lowers_itself_by_its_aggressiveness() {
    // Node 3 lies between levels 1 and 5. No other node is selfish.
    let lowered = |aggressiveness, top| {
        let rounds = (0..40).map(|trial| {
            let engine = engine(&[0, 1, top, 9], links(DIAMOND), Rules::new());
            let mut engine = engine.with_mechanism(Snbm::new(aggressiveness));
            engine.balance(Readings::at(0.0), &mut rng(trial)).unwrap();
            assert_eq!(levels(engine.heights())[..3], [0, 1, top.into()]);
            levels(engine.heights())[3]
        });
        Vec::from_iter(std::collections::BTreeSet::from_iter(rounds))
    };
    assert_eq!(lowered(Aggressiveness::Least, 5), [4]);
    assert_eq!(lowered(Aggressiveness::Random, 5), [2, 3, 4]);
    assert_eq!(lowered(Aggressiveness::Most, 5), [2]);
    assert_eq!(lowered(Aggressiveness::Most, 2), [9]);
}

#[test]
fn an_overloaded_node_rises_and_then_backs_off() {
    let rih = Rih::new(2.0).unwrap();
    let mut engine = engine(&[0, 1, 2, 3], chain(4), Rules::new()).with_mechanism(rih);
    let at = |now| Readings::at(now).with_loads(&[0.0, 3.0, 2.0, 1.0]);
    assert_eq!(balance(&mut engine, at(0.0)), 1);
    assert_eq!(levels(engine.heights()), [0, 3, 4, 5]);
    assert_eq!(engine.counters().height_updates(), 3);
    assert_eq!(balance(&mut engine, at(1.99)), 0);
    assert_eq!(balance(&mut engine, at(5.0)), 1);
}

#[test]
fn overloaded_neighbours_rise_in_turn_to_different_levels() {
    let links = links(&[DIAMOND, &[(1, 2)]].concat());
    let mut engine =
        engine(&[0, 1, 1, 2], links, Rules::new()).with_mechanism(Rih::new(1.0).unwrap());
    balance(
        &mut engine,
        Readings::at(0.0).with_loads(&[0.0, 2.0, 2.0, 1.0]),
    );
    assert_eq!(levels(engine.heights()), [0, 3, 4, 5]);
}

#[test]
fn a_node_low_on_energy_stops_relaying() {
    let rih = Rih::new(f64::INFINITY)
        .unwrap()
        .with_low_battery(10.0)
        .unwrap();
    let mut engine = engine(&[0, 1, 1, 2], links(DIAMOND), Rules::new()).with_mechanism(rih);
    let only_the_leaf = Readings::at(0.0).with_energies(&[0.0, 10.0, 10.0, 9.0]);
    assert_eq!(balance(&mut engine, only_the_leaf), 0);
    let readings = Readings::at(0.0).with_energies(&[0.0, 9.0, 10.0, 10.0]);
    assert_eq!(balance(&mut engine, readings), 1);
    assert!(engine.next_hops(id(3)).eq([id(2)]));
}

#[test]
fn multi_path_splits_a_diamond_evenly() {
    let engine = engine(&[0, 1, 1, 2], links(DIAMOND), Rules::new());
    assert_loads(&engine, [1.5, 1.5, 1.0], 5.5, 18.0);
}

#[test]
fn shortest_path_takes_either_side_of_a_diamond() {
    let engine = engine(&[0, 1, 1, 2], links(DIAMOND), Rules::new());
    let loads = |trial| {
        engine
            .loads(Forwarding::ShortestPath, &[1.0; 4], &mut rng(trial))
            .unwrap()
    };
    let count = |side: [f64; 4]| {
        (0..200)
            .filter(|&trial| loads(trial).by_node() == side)
            .count()
    };
    let (left, right) = (count([0.0, 2.0, 1.0, 1.0]), count([0.0, 1.0, 2.0, 1.0]));
    assert!(left + right == 200 && left.min(right) > 70);
}

#[test]
fn the_rule_for_equal_heights_decides_the_loads_of_a_clique() {
    let clique = links(&[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]);
    let by_id = engine(&[0, 1, 1, 1], clique.clone(), Rules::new());
    assert_loads(&by_id, [2.0, 4.0 / 3.0, 1.0], 61.0 / 9.0, 81.0 / 14.0);
    let unused = Rules::new().with_equal_heights(EqualHeights::Unused);
    assert_loads(
        &engine(&[0, 1, 1, 1], clique, unused),
        [1.0; 3],
        3.0,
        f64::INFINITY,
    );
}

#[test]
fn traffic_is_held_at_a_sink_until_the_repair() {
    let mut engine = engine(&[0, 2, 1], chain(3), Rules::new());
    let held = |engine: &Engine| {
        let loads = engine.loads(Forwarding::MultiPath, &[1.0; 3], &mut rng(0));
        loads.unwrap().undelivered()
    };
    assert_eq!(held(&engine), 1.5);
    engine.repair();
    assert_eq!(held(&engine), 0.0);
}
