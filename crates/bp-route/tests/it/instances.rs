//! Networks for the tests.

use balanced_flow::{Objective, Penalty};
use netmodel::generate::{Geometric, SinkPlacement, choose_sources, draw_etx};
use netmodel::{Capacity, LinkId, Network, NodeId, Stream, Streams};
use rand::RngExt;

pub(crate) fn rng(trial: u64) -> Stream {
    Streams::new(3).rng(trial, "instance")
}

pub(crate) fn power(weight: &str, alpha: f64) -> Objective {
    Objective::new(weight.parse().unwrap(), Penalty::power(alpha).unwrap()).unwrap()
}

/// The journal's model with two sinks. Its optimum is unique, almost surely.
pub(crate) fn generic(rng: &mut Stream, nodes: usize) -> Network {
    let mut network = Geometric::new(nodes)
        .sinks(SinkPlacement::Grid(2))
        .generate(rng)
        .unwrap();
    draw_etx(&mut network, 1.0, 3.0, rng).unwrap();
    choose_sources(&mut network, nodes / 2, 1, rng).unwrap();
    network
}

/// Tied and free links, links that are down, and in half of the draws tight limits.
pub(crate) fn awkward(rng: &mut Stream, nodes: usize, rate: u64) -> (Network, Objective) {
    let mut network = generic(rng, nodes);
    let (limited, dearest) = (rng.random_bool(0.5), rng.random_range(1..4));
    for link in (0..network.link_count()).map(LinkId::new) {
        let cost: u32 = if rng.random_bool(0.05) {
            0
        } else {
            rng.random_range(1..=dearest)
        };
        network.set_cost(link, cost.into());
        if rng.random_bool(0.15) {
            network.set_capacity(link, Capacity::ZERO);
        } else if limited && rng.random_bool(0.6) {
            network.set_capacity(link, Capacity::of(rng.random_range(1..=4 * rate)));
        }
    }
    for node in (0..network.node_count()).map(NodeId::new) {
        network.node_mut(node).set_rate(rng.random_range(0..=rate));
        if limited && rng.random_bool(0.2) {
            network
                .node_mut(node)
                .set_max_load(Capacity::of(rng.random_range(0..=8 * rate)));
        }
    }
    let weight = ["0", "0.5", "0.75", "1"][rng.random_range(0..4)];
    let alpha = [1.0, 1.25, 1.5, 2.0][rng.random_range(0..4)];
    (
        network,
        power(weight, alpha).with_partial(rng.random_bool(0.4)),
    )
}
