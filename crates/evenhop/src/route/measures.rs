//! The figures by which routings are compared.

use balanced_flow::Solution;
use netmodel::NodeId;
use serde::Serialize;

use crate::input::Input;
use crate::unit::Amount;

/// The field names are those of the JSON answer.
#[derive(Serialize)]
pub(super) struct Measures<'a> {
    pub(super) total_cost: f64,
    pub(super) max_load: Amount,
    pub(super) jain: f64,
    pub(super) lifetime: Option<f64>,
    sinks: Vec<Sink<'a>>,
}

#[derive(Serialize)]
struct Sink<'a> {
    id: &'a str,
    received: Amount,
}

impl<'a> Measures<'a> {
    pub(super) fn of(input: &'a Input, solution: &Solution) -> Self {
        let (network, unit) = (input.network(), input.unit);
        let load = |id: NodeId| unit.amount(solution.loads()[id.index()]).to_f64();
        let senders = (network.nodes())
            .filter(|(id, node)| !node.is_sink() && solution.prices()[id.index()].is_some());
        let loads: Vec<f64> = senders.clone().map(|(id, _)| load(id)).collect();
        let batteries = senders.filter_map(|(id, node)| Some((node.energy()?, load(id))));
        let lifetime = metrics::lifetime(&batteries.collect::<Vec<_>>());
        let sinks = solution.delivered().iter().map(|&(id, steps)| Sink {
            id: network.node(id).name(),
            received: unit.amount(steps),
        });
        Self {
            total_cost: solution.total_cost() / unit.steps as f64,
            max_load: unit.amount(solution.loads().iter().copied().max().unwrap_or(0)),
            jain: metrics::jain(&loads),
            lifetime: lifetime.is_finite().then_some(lifetime),
            sinks: sinks.collect(),
        }
    }
}

/// By node: what it sends or, for a sink, receives.
pub(super) fn handled(solution: &Solution) -> Vec<u64> {
    let mut amounts = solution.loads().to_vec();
    for &(sink, received) in solution.delivered() {
        amounts[sink.index()] = received;
    }
    amounts
}

/// The flows between pairs of nodes, parallel links together, in order of sender.
pub(super) fn hops(input: &Input, solution: &Solution) -> Vec<(NodeId, NodeId, u64)> {
    let mut hops: Vec<_> = (solution.flows().iter())
        .map(|&(id, flow)| (input.network().link(id), flow))
        .map(|(link, flow)| (link.from, link.to, flow))
        .collect();
    hops.sort_unstable();
    (hops.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)))
        .map(|same| (same[0].0, same[0].1, same.iter().map(|hop| hop.2).sum()))
        .collect()
}
