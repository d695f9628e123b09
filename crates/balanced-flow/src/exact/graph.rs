//! The node-split graph. Node i has the arriving half 2i and the leaving half 2i + 1.

use netmodel::{Capacity, LinkId, NodeId};

use super::word::{Overflow, Word};
use crate::{LoadCost, Problem};

/// A link as seen from one of its ends.
#[derive(Clone, Copy, Default)]
pub(super) struct Arc<W> {
    pub(super) other: u32,
    pub(super) link: u32,
    pub(super) cost: W,
}

/// What the solver sees of a problem.
///
/// To route partially, each source's rate starts at a node of its own instead, with a free link to
/// the source and a link at [`Problem::UNROUTED_PRICE`] to one more sink. These nodes and links are
/// numbered after the network's.
pub(super) struct Graph<'a, W> {
    problem: &'a Problem<'a>,
    /// The load cost of the added nodes: none.
    free: LoadCost,
    first: Vec<u32>,
    arcs: Vec<Arc<W>>,
    pub(super) rates: Vec<u64>,
    pub(super) sinks: Vec<bool>,
    /// By link. Empty if no link has a limit.
    pub(super) capacities: Vec<Capacity>,
}

impl<'a, W: Word> Graph<'a, W> {
    pub(super) fn new(problem: &'a Problem<'a>, partial: bool) -> Result<Self, Overflow> {
        let network = problem.network();
        let mut rates: Vec<u64> = network.nodes().map(|(_, node)| node.rate()).collect();
        let mut sinks: Vec<bool> = network.nodes().map(|(_, node)| node.is_sink()).collect();
        let mut added = Vec::new();
        if partial {
            let spill = rates.len();
            rates.push(0);
            sinks.push(true);
            for (source, reachable) in network.reaches_sink().into_iter().enumerate() {
                if reachable && rates[source] > 0 {
                    let (origin, rate) = (rates.len(), std::mem::take(&mut rates[source]));
                    added.extend([
                        (origin, source, 0),
                        (origin, spill, Problem::UNROUTED_PRICE),
                    ]);
                    rates.push(rate);
                    sinks.push(false);
                }
            }
        }

        let mut first = vec![0u32; 2 * rates.len() + 2];
        let mut limited = false;
        let mut count = |from: usize, to: usize| {
            if !sinks[from] {
                first[2 * from + 3] += 1;
                first[2 * to + 2] += 1;
            }
        };
        for link in network.links() {
            limited |= link.capacity != Capacity::UNBOUNDED;
            count(link.from.index(), link.to.index());
        }
        added.iter().for_each(|&(from, to, _)| count(from, to));
        for half in 1..first.len() {
            first[half] = first[half].checked_add(first[half - 1]).ok_or(Overflow)?;
        }

        let mut arcs = vec![Arc::default(); first[first.len() - 1] as usize];
        let mut place = |link: usize, from: usize, to: usize, slope: i128| {
            if !sinks[from] {
                let (tail, head, cost) = (2 * from + 1, 2 * to, W::narrow(slope)?);
                for (half, other) in [(tail, head), (head, tail)] {
                    arcs[first[half + 1] as usize] = Arc {
                        other: other as u32,
                        link: link as u32,
                        cost,
                    };
                    first[half + 1] += 1;
                }
            }
            Ok(())
        };
        for link in network.links() {
            let slope = problem.link_slope(link.cost);
            place(link.id.index(), link.from.index(), link.to.index(), slope)?;
        }
        for (link, &(from, to, slope)) in (network.link_count()..).zip(&added) {
            place(link, from, to, slope)?;
        }

        let mut capacities = Vec::new();
        if limited {
            capacities.extend(network.links().map(|link| link.capacity));
            capacities.resize(capacities.len() + added.len(), Capacity::UNBOUNDED);
        }
        let any = problem.load_cost(NodeId::new(0)).clone();
        let free = LoadCost {
            factor: 0.0,
            limit: Capacity::UNBOUNDED,
            ..any
        };
        Ok(Self {
            problem,
            free,
            first,
            arcs,
            rates,
            sinks,
            capacities,
        })
    }

    pub(super) fn halves(&self) -> usize {
        2 * self.rates.len()
    }

    /// The links that leave a leaving half, or enter an arriving one.
    #[inline]
    pub(super) fn arcs(&self, half: usize) -> &[Arc<W>] {
        &self.arcs[self.first[half] as usize..self.first[half + 1] as usize]
    }

    #[inline]
    pub(super) fn load_cost(&self, node: usize) -> &LoadCost {
        if node < self.problem.network().node_count() {
            self.problem.load_cost(NodeId::new(node))
        } else {
            &self.free
        }
    }

    /// The network's id of `link`, unless it was added here.
    pub(super) fn own_link(&self, link: u32) -> Option<LinkId> {
        ((link as usize) < self.problem.network().link_count()).then(|| link.into())
    }
}
