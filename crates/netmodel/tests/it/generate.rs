use std::collections::BTreeSet;

use approx::assert_abs_diff_eq;
use netmodel::generate::{Geometric, SinkPlacement, choose_sources, draw_etx, lattice};
use netmodel::petgraph::algo::connected_components;
use netmodel::{Error, Network, NodeId, Position, Stream, Streams};
use rand::Rng;

fn rng(trial: u64) -> Stream {
    Streams::new(11).rng(trial, "test")
}

fn sources(network: &Network) -> BTreeSet<usize> {
    network
        .nodes()
        .filter(|(_, node)| node.rate() > 0)
        .map(|(id, _)| id.index())
        .collect()
}

#[test]
fn links_are_exactly_the_pairs_in_range() {
    for (trial, radius) in [1e-9, 0.03, 0.1, 0.34, 0.5, 2.0].into_iter().enumerate() {
        let model = Geometric::new(150)
            .sinks(SinkPlacement::Random(3))
            .radius(radius);
        let network = model
            .connected(false)
            .generate(&mut rng(trial as u64))
            .unwrap();
        let mut expected = Vec::new();
        for (a, first) in network.nodes() {
            for (b, second) in network.nodes() {
                let apart = first
                    .position()
                    .unwrap()
                    .distance(second.position().unwrap());
                expected.extend((a != b && apart < radius).then_some((a, b)));
            }
        }
        let mut links: Vec<_> = network.links().map(|link| (link.from, link.to)).collect();
        links.sort();
        assert_eq!(links, expected, "radius {radius}");
    }
}

#[test]
fn draws_are_connected_or_the_generator_says_why_not() {
    for trial in 0..20 {
        let network = Geometric::new(60).generate(&mut rng(trial)).unwrap();
        assert_eq!(connected_components(network.graph()), 1);
    }
    let error = Geometric::new(60)
        .radius(0.01)
        .attempts(5)
        .generate(&mut rng(0))
        .unwrap_err();
    assert!(matches!(
        error,
        Error::NotConnected {
            attempts: 5,
            nodes: 60,
            ..
        }
    ));
    assert!(error.to_string().contains("raise the radius"));
}

#[test]
fn impossible_models_are_refused() {
    for model in [
        Geometric::new(0),
        Geometric::new(usize::MAX).sinks(SinkPlacement::Grid(4)),
        Geometric::new(5).radius(f64::NAN),
        Geometric::new(1_000_000).radius(1.0),
        Geometric::new(5).sinks(SinkPlacement::At(vec![Position::new(2.0, 0.0)])),
    ] {
        assert!(
            matches!(model.generate(&mut rng(0)), Err(Error::Parameter { .. })),
            "{model:?}"
        );
    }
    assert!(lattice(0, 3).is_err());
}

#[test]
fn grid_sinks_stand_at_the_centres_of_equal_cells() {
    let placed = |count| {
        let model = Geometric::new(30)
            .sinks(SinkPlacement::Grid(count))
            .connected(false);
        let network = model.generate(&mut rng(0)).unwrap();
        let points = network
            .sinks()
            .map(|id| network.node(id).position().unwrap());
        points.map(|p| (p.x, p.y)).collect::<Vec<_>>()
    };
    assert_eq!(placed(1), [(0.5, 0.5)]);
    assert_eq!(
        placed(4),
        [(0.25, 0.25), (0.75, 0.25), (0.25, 0.75), (0.75, 0.75)]
    );
    assert!((0..30).all(|count| placed(count).len() == count));
}

#[test]
fn a_lattice_joins_nearest_neighbours() {
    let network = lattice(4, 3).unwrap();
    assert_eq!(network.link_count(), 2 * (3 * 3 + 4 * 2));
    let around: BTreeSet<_> = network
        .links_from(NodeId::new(5))
        .map(|l| l.to.index())
        .collect();
    assert_eq!(around, BTreeSet::from([1, 4, 6, 9]));
}

#[test]
fn costs_are_uniform_and_sources_nest() {
    let mut network = lattice(40, 40).unwrap();
    draw_etx(&mut network, 1.0, 3.0, &mut rng(0)).unwrap();
    let costs: Vec<f64> = network.links().map(|link| link.cost.to_f64()).collect();
    assert!(costs.iter().all(|cost| (1.0..=3.0).contains(cost)));
    assert_abs_diff_eq!(
        costs.iter().sum::<f64>() / costs.len() as f64,
        2.0,
        epsilon = 0.03
    );

    choose_sources(&mut network, 50, 1, &mut rng(1)).unwrap();
    let many = sources(&network);
    choose_sources(&mut network, 20, 1, &mut rng(1)).unwrap();
    assert_eq!((many.len(), sources(&network).len()), (50, 20));
    assert!(sources(&network).is_subset(&many));
    assert!(choose_sources(&mut network, 1601, 1, &mut rng(1)).is_err());
}

#[test]
fn seeds_trials_and_purposes_give_different_streams() {
    let first = |(seed, trial, purpose)| Streams::new(seed).rng(trial, purpose).next_u64();
    let draws = [(0, 1, "a"), (1, 0, "a"), (0, 1, "b"), (0, 0, "a")].map(first);
    assert_eq!(BTreeSet::from(draws).len(), 4);
}

/// Stored results rest on these draws: an upgrade of `rand` must not move them.
#[test]
fn samplers_are_pinned() {
    let mut network = Geometric::new(12).generate(&mut rng(0)).unwrap();
    draw_etx(&mut network, 1.0, 3.0, &mut rng(1)).unwrap();
    choose_sources(&mut network, 3, 1, &mut rng(2)).unwrap();
    let drawn = format!(
        "{} {:?} {} {:?}",
        rng(0).next_u64(),
        network.node(NodeId::new(0)).position().unwrap(),
        network.links().next().unwrap().cost,
        sources(&network),
    );
    assert_eq!(
        drawn,
        "9138617079637706889 Position { x: 0.4954054245628169, y: 0.0836948027045995 } 1.241579 {1, 6, 8}"
    );
}
