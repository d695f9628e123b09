//! Networks for the tests.

use balanced_flow::{Objective, Penalty};
use netmodel::{Capacity, Decimal, Link, Network, Node, NodeId, Stream, Streams};
use rand::RngExt;

pub(crate) fn power(weight: &str, alpha: f64) -> Objective {
    Objective::new(weight.parse().unwrap(), Penalty::power(alpha).unwrap()).unwrap()
}

/// Links as `from to cost [capacity]`, between commas. `gw` is the sink, and the rest send `rate`.
pub(crate) fn sketch(links: &str, rate: u64) -> Network {
    let mut network = Network::new();
    for link in links.split(',') {
        let words: Vec<&str> = link.split_whitespace().collect();
        let [from, to] = [words[0], words[1]].map(|name| {
            let node = if name == "gw" {
                Node::sink(name)
            } else {
                Node::source(name, rate)
            };
            network
                .find(name)
                .unwrap_or_else(|| network.add_node(node).unwrap())
        });
        let capacity = words
            .get(3)
            .map_or(Capacity::UNBOUNDED, |w| Capacity::of(w.parse().unwrap()));
        let link = Link::new(words[2].parse().unwrap()).with_capacity(capacity);
        network.add_link(from, to, link).unwrap();
    }
    network
}

pub(crate) fn rng(trial: u64) -> Stream {
    Streams::new(2).rng(trial, "instance")
}

/// A network with every awkward feature: ties, free and parallel links, limits, islands.
pub(crate) fn awkward(rng: &mut Stream, nodes: usize, links: usize, rate: u64) -> Network {
    let mut network = Network::new();
    let limited = rng.random_bool(0.6);
    let limit = |rng: &mut Stream, chance, most| {
        let drawn = Capacity::of(rng.random_range(0..=most));
        if limited && rng.random_bool(chance) {
            drawn
        } else {
            Capacity::UNBOUNDED
        }
    };
    for index in 0..nodes {
        let id = network
            .add_node(Node::source(index.to_string(), rng.random_range(0..=rate)))
            .unwrap();
        let mut node = network.node_mut(id);
        node.set_sink(index == 0 || rng.random_bool(0.1))
            .set_max_load(limit(rng, 0.2, 4 * rate));
        node.set_energy(rng.random_bool(0.5).then(|| rng.random_range(0.5..2.0)))
            .unwrap();
    }
    while network.link_count() < links {
        let [from, to] = [(); 2].map(|()| NodeId::new(rng.random_range(0..nodes)));
        let cost = Decimal::new(rng.random_range(0..5), -rng.random_range(0..2)).unwrap();
        let link = Link::new(cost.into()).with_capacity(limit(rng, 0.6, 3 * rate));
        if from != to {
            network.add_link(from, to, link).unwrap();
        }
    }
    network
}

pub(crate) fn any_terms(rng: &mut Stream) -> (&'static str, f64) {
    (
        ["0", "0.3", "0.75", "1"][rng.random_range(0..4)],
        [1.0, 1.25, 1.5, 2.0][rng.random_range(0..4)],
    )
}
