use balanced_flow::{Problem, solve};
use bp_route::{Algorithm1, Error, Variant};
use netmodel::generate::lattice;
use netmodel::{Capacity, LinkId, NodeId};

use crate::instances::{generic, power, rng};

#[test]
fn both_variants_reach_the_optimum_with_and_without_binding_capacities() {
    let mut bound = 0;
    for trial in 0..60 {
        let mut network = generic(&mut rng(trial), 30);
        let capacity = if trial % 2 == 0 {
            Capacity::of(3)
        } else {
            Capacity::UNBOUNDED
        };
        (0..network.link_count())
            .for_each(|link| network.set_capacity(LinkId::new(link), capacity));
        let objective = power(["0", "0.5", "0.75"][trial as usize % 3], 1.5);
        let problem = Problem::new(&network, objective).unwrap();
        let Ok(optimum) = solve(&problem) else {
            continue;
        };
        bound += usize::from(
            optimum
                .flows()
                .iter()
                .any(|&(_, x)| Some(x) == capacity.limit()),
        );
        for variant in [Variant::Direct, Variant::NodeSplit] {
            let found = Algorithm1::new().variant(variant).run(&problem).unwrap();
            assert_eq!(
                found.solution.flows(),
                optimum.flows(),
                "trial {trial}, {variant:?}"
            );
        }
    }
    assert!(bound >= 10, "capacities bound in {bound} trials");
}

/// Beliefs on a chain are exact once they have crossed it, and news of the source moves one link a
/// round, or one in two rounds if nodes are split.
#[test]
fn on_a_chain_the_rounds_are_its_length() {
    let mut network = lattice(6, 1).unwrap();
    (1..network.link_count())
        .step_by(2)
        .for_each(|back| network.set_capacity(LinkId::new(back), Capacity::ZERO));
    network.node_mut(NodeId::new(0)).set_rate(2);
    network.node_mut(NodeId::new(5)).set_sink(true);
    let problem = Problem::new(&network, power("0.75", 1.5)).unwrap();
    let rounds = |variant| {
        Algorithm1::new()
            .variant(variant)
            .confirm(true)
            .run(&problem)
            .unwrap()
            .rounds
    };
    assert_eq!([Variant::Direct, Variant::NodeSplit].map(rounds), [5, 10]);
}

#[test]
fn a_tie_runs_out_of_rounds_and_gives_no_flows() {
    let mut network = lattice(2, 2).unwrap();
    network.node_mut(NodeId::new(0)).set_rate(1);
    network.node_mut(NodeId::new(3)).set_sink(true);
    let problem = Problem::new(&network, power("0.75", 1.5)).unwrap();
    let error = Algorithm1::new().max_rounds(50).run(&problem).unwrap_err();
    assert!(matches!(error, Error::OutOfRounds { rounds: 50, .. }));

    network.node_mut(NodeId::new(0)).set_rate(1_000_000);
    let problem = Problem::new(&network, power("0.75", 1.5)).unwrap();
    assert!(matches!(
        Algorithm1::new().run(&problem),
        Err(Error::MessageTooLong { .. })
    ));
}
