//! Warm starts against cold ones.

use approx::assert_relative_eq;
use balanced_flow::{Problem, Solver, solve};
use netmodel::{Capacity, Decimal, Link, LinkId, Node, NodeId, Stream};
use rand::RngExt;

use crate::instances::{any_terms, awkward, power, rng};

fn change(solver: &mut Solver, rng: &mut Stream, rate: u64) {
    let link = LinkId::new(rng.random_range(0..solver.network().link_count()));
    let node = NodeId::new(rng.random_range(1..solver.network().node_count()));
    let cost = Decimal::new(rng.random_range(0..9), -rng.random_range(0..3))
        .unwrap()
        .into();
    match rng.random_range(0..12) {
        0..3 => solver.set_cost(link, cost),
        3..5 => solver.set_capacity(link, Capacity::ZERO),
        5 => solver.set_capacity(link, Capacity::of(rng.random_range(1..=3 * rate))),
        6 => solver.set_capacity(link, Capacity::UNBOUNDED),
        7 => solver.fail_node(node),
        8 => solver.set_rate(node, rng.random_range(0..=2 * rate)),
        9 => drop(
            solver
                .network_mut()
                .node_mut(node)
                .set_sink(rng.random_bool(0.3)),
        ),
        10 => drop(
            solver
                .network_mut()
                .node_mut(node)
                .set_energy(Some(rng.random_range(0.5..2.0))),
        ),
        _ => {
            let network = solver.network_mut();
            let new = network
                .add_node(Node::source(network.node_count().to_string(), rate))
                .unwrap();
            network.add_link_pair(new, node, Link::new(cost)).unwrap();
        }
    }
}

#[test]
fn every_change_ends_as_a_cold_start_does() {
    let mut solved = 0;
    for trial in 0..200 {
        let mut rng = rng(trial);
        let rate = [1, 5, 1000, 10_000_000][trial as usize % 4];
        let network = awkward(&mut rng, 25, 70 + 40 * (trial as usize % 3), rate);
        let (weight, alpha) = any_terms(&mut rng);
        let objective = power(weight, alpha)
            .scaled_by_energy(1.0)
            .unwrap()
            .with_partial(trial % 7 == 0);
        let mut solver = Solver::new(network, objective.clone());
        for round in 0..25 {
            let warm = solver.solve().cloned();
            let problem = Problem::new(solver.network(), objective.clone()).unwrap();
            match (warm, solve(&problem)) {
                (Ok(warm), Ok(cold)) => {
                    assert_relative_eq!(warm.objective(), cold.objective(), max_relative = 1e-8);
                    assert_eq!(
                        warm.unreachable(),
                        cold.unreachable(),
                        "trial {trial}, round {round}"
                    );
                    solved += 1;
                }
                (warm, cold) => assert_eq!(warm.err(), cold.err(), "trial {trial}, round {round}"),
            }
            (0..rng.random_range(1..4)).for_each(|_| change(&mut solver, &mut rng, rate));
        }
    }
    assert!(solved > 2000, "{solved}");
}
