//! Small networks, moving networks, and checks that share nothing with the crate.

use std::collections::BTreeSet;

use lrr::{
    Aggressiveness, Engine, EqualHeights, Height, Mechanism, Pdh, Reversal, Rih, Rules, Snbm, View,
};
use netmodel::mobility::{RandomWaypoint, pairs_in_range};
use netmodel::petgraph::algo::is_cyclic_directed;
use netmodel::petgraph::graph::DiGraph;
use netmodel::petgraph::unionfind::UnionFind;
use netmodel::{NodeId, Stream, Streams};
use rand::RngExt;

pub(crate) type Links = BTreeSet<(NodeId, NodeId)>;

pub(crate) fn id(index: usize) -> NodeId {
    NodeId::new(index)
}

pub(crate) fn rng(trial: u64) -> Stream {
    Streams::new(5).rng(trial, "test")
}

pub(crate) fn links(pairs: &[(usize, usize)]) -> Links {
    pairs
        .iter()
        .map(|&(a, b)| (id(a.min(b)), id(a.max(b))))
        .collect()
}

pub(crate) fn chain(nodes: usize) -> Links {
    (1..nodes).map(|node| (id(node - 1), id(node))).collect()
}

/// An engine at the given levels, with node 0 as its destination.
pub(crate) fn engine(levels: &[u32], links: Links, rules: Rules) -> Engine {
    let engine = Engine::new(levels.len(), [id(0)], rules).unwrap();
    let mut engine = engine
        .with_heights(levels.iter().copied().map(Height::new))
        .unwrap();
    engine.set_links(links).unwrap();
    engine
}

pub(crate) fn levels(heights: &[Option<Height>]) -> Vec<u64> {
    heights
        .iter()
        .map(|height| height.unwrap().level())
        .collect()
}

/// The links of `nodes` walkers in a unit square, step by step.
pub(crate) fn movement(nodes: usize, radius: f64, steps: u32, rng: &mut Stream) -> Vec<Links> {
    let model = RandomWaypoint::new(1.0, 1.0)
        .speed(0.03, 0.15)
        .mean_pause(1.0);
    let mut walkers = model.start(nodes, rng).unwrap();
    let step = |time| {
        links(&pairs_in_range(
            walkers.advance_to(f64::from(time)).unwrap(),
            radius,
        ))
    };
    (0..steps).map(step).collect()
}

/// By node: whether it is joined to one of the first `destinations` nodes.
pub(crate) fn joined(nodes: usize, destinations: usize, links: &Links) -> Vec<bool> {
    let mut parts = UnionFind::new(nodes);
    for (a, b) in links {
        parts.union(a.index(), b.index());
    }
    let is_joined = |node| (0..destinations).any(|other| parts.equiv(node, other));
    (0..nodes).map(is_joined).collect()
}

pub(crate) fn has_loop(hops: impl Iterator<Item = (NodeId, NodeId)>) -> bool {
    is_cyclic_directed(&DiGraph::<(), ()>::from_edges(hops))
}

/// Every mechanism, and a user's own that jumps to any level.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Any {
    Plain,
    Snbm(Snbm),
    Pdh,
    Rih(Rih),
    Erratic,
}

impl Mechanism for Any {
    fn adjust(&mut self, view: &View, rng: &mut Stream) -> Option<u64> {
        match self {
            Self::Plain => None,
            Self::Snbm(snbm) => snbm.adjust(view, rng),
            Self::Pdh => Pdh.adjust(view, rng),
            Self::Rih(rih) => rih.adjust(view, rng),
            Self::Erratic => match rng.random_range(0..8) {
                0 => Some(u64::MAX),
                1 => Some(rng.random_range(0..=view.highest())),
                _ => None,
            },
        }
    }
}

/// Every combination of rules and mechanism.
pub(crate) fn settings() -> Vec<(Rules, Any)> {
    let mechanisms = [
        Any::Plain,
        Any::Snbm(Snbm::new(Aggressiveness::Least)),
        Any::Snbm(Snbm::new(Aggressiveness::Random)),
        Any::Snbm(Snbm::new(Aggressiveness::Most)),
        Any::Pdh,
        Any::Rih(Rih::new(3.0).unwrap().with_low_battery(0.1).unwrap()),
        Any::Erratic,
    ];
    let mut settings = Vec::new();
    for reversal in [Reversal::Full, Reversal::Partial] {
        for equal in [EqualHeights::ById, EqualHeights::Unused] {
            let rules = Rules::new()
                .with_reversal(reversal)
                .with_equal_heights(equal);
            settings.extend(mechanisms.map(|mechanism| (rules, mechanism)));
        }
    }
    settings
}
