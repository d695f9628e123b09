use netmodel::{LinkId, NodeId};

use crate::Price;

/// Flows that have been proved optimal, with the proof.
///
/// Only [`Problem::check`](crate::Problem::check) makes one. Flow that goes round a loop of free links is
/// removed, so following the flows always leads to a sink.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    pub(crate) flows: Vec<(LinkId, u64)>,
    pub(crate) loads: Vec<u64>,
    pub(crate) delivered: Vec<(NodeId, u64)>,
    pub(crate) unrouted: Vec<(NodeId, u64)>,
    pub(crate) unreachable: Vec<NodeId>,
    pub(crate) prices: Vec<Option<Price>>,
    pub(crate) total_cost: f64,
    pub(crate) objective: f64,
}

impl Solution {
    /// The links that carry something, in order of id, with their flows.
    pub fn flows(&self) -> &[(LinkId, u64)] {
        &self.flows
    }

    /// The flow on one link.
    pub fn flow(&self, link: LinkId) -> u64 {
        flow_on(&self.flows, link)
    }

    /// What each node sends, its own rate included, by node id. Sinks have no load.
    pub fn loads(&self) -> &[u64] {
        &self.loads
    }

    /// Every sink, in order of id, with what it receives.
    pub fn delivered(&self) -> &[(NodeId, u64)] {
        &self.delivered
    }

    /// In a partial problem, the sources whose rates did not all fit, with what is left.
    pub fn unrouted(&self) -> &[(NodeId, u64)] {
        &self.unrouted
    }

    /// The nodes with no path to a sink. They are no part of the objective.
    pub fn unreachable(&self) -> &[NodeId] {
        &self.unreachable
    }

    /// The certificate: each node's prices, or `None` if it is unreachable.
    pub fn prices(&self) -> &[Option<Price>] {
        &self.prices
    }

    /// Σ cₑxₑ, from the network's own costs.
    pub fn total_cost(&self) -> f64 {
        self.total_cost
    }

    /// (1 − w) Σ cₑxₑ + w Σ φᵢ(loadᵢ), from the unrounded costs and penalties.
    pub fn objective(&self) -> f64 {
        self.objective
    }
}

pub(crate) fn flow_on(flows: &[(LinkId, u64)], link: LinkId) -> u64 {
    flows
        .binary_search_by_key(&link, |&(id, _)| id)
        .map_or(0, |at| flows[at].1)
}
