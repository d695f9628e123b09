//! How much of the load no choice of routes can take away.

use anyhow::Result;
use balanced_flow::plc_fn::Plc;
use balanced_flow::{Cut, Error, Objective, Penalty, Problem, Solution, solve};
use netmodel::{Capacity, Decimal, Network, NodeId};

use super::dominators::dominated_rates;

/// How many of the busiest nodes are examined.
const BUSIEST: usize = 5;
/// How many of the busiest under cheapest paths join them, if they are relieved.
const RELIEVED: usize = 2;
// Above these numbers of links, each kind of question takes much longer than the routes did.
const MAX_LINKS_TO_DOMINATE: usize = 2_000_000;
const MAX_LINKS_TO_SOLVE: usize = 200_000;
const MAX_LINKS_TO_SEARCH: usize = 50_000;

pub(super) struct Forced {
    /// The busiest nodes, each with its least load in any routing.
    pub(super) busiest: Vec<(NodeId, Option<u64>)>,
    pub(super) peak: Peak,
}

/// Whether any routing has a lower peak load.
pub(super) enum Peak {
    /// None: this node cannot send less.
    ForcedAt(NodeId),
    /// None. The cut shows why, unless some traffic is unrouted anyway.
    ForcedBy(Option<Box<Cut>>),
    /// One does, and the lowest peak may be known.
    Avoidable(Option<u64>),
    /// Nothing is sent, or the network is too large.
    NotChecked,
}

impl Forced {
    /// Compares `solution` with all routings that deliver as much.
    pub(super) fn of(network: &Network, solution: &Solution, cheapest: &Solution) -> Result<Self> {
        let load = |id: NodeId| solution.loads()[id.index()];
        let mut nodes = ranked(solution, BUSIEST);
        for id in ranked(cheapest, RELIEVED) {
            if load(id) < cheapest.loads()[id.index()] && !nodes.contains(&id) {
                nodes.push(id);
            }
        }
        let mut busiest: Vec<_> = nodes.into_iter().map(|id| (id, None)).collect();
        if busiest.is_empty() || network.link_count() > MAX_LINKS_TO_DOMINATE {
            let peak = Peak::NotChecked;
            return Ok(Self { busiest, peak });
        }

        let rivals = Rivals {
            network,
            unrouted: unrouted(solution),
        };
        let limited = network.links().any(|link| link.capacity.limit() > Some(0))
            || (network.nodes()).any(|(_, node)| node.max_load() != Capacity::UNBOUNDED);
        let may_solve = network.link_count() <= MAX_LINKS_TO_SOLVE;
        let dominated = dominated_rates(network);
        for (id, least) in &mut busiest {
            let bound = dominated[id.index()];
            let exact = !limited || (rivals.unrouted == 0 && bound == load(*id));
            if exact {
                *least = Some(bound);
            } else if may_solve {
                *least = Some(rivals.least_load(*id)?);
            }
        }

        let peak = load(busiest[0].0);
        let floor = busiest.iter().filter_map(|&(id, least)| Some((least?, id)));
        let peak = match floor.rev().max_by_key(|&(least, _)| least) {
            Some((least, id)) if least == peak => Peak::ForcedAt(id),
            _ if !may_solve => Peak::NotChecked,
            floor => rivals.lower_peak(floor.map_or(0, |(least, _)| least), peak)?,
        };
        Ok(Self { busiest, peak })
    }
}

/// The `most` nodes of highest load, the highest first.
fn ranked(solution: &Solution, most: usize) -> Vec<NodeId> {
    let loads = solution.loads();
    let mut nodes: Vec<_> = (0..loads.len()).filter(|&at| loads[at] > 0).collect();
    nodes.sort_by_key(|&at| std::cmp::Reverse(loads[at]));
    nodes.into_iter().take(most).map(NodeId::new).collect()
}

pub(super) fn unrouted(solution: &Solution) -> u64 {
    solution.unrouted().iter().map(|&(_, left)| left).sum()
}

/// The routings that leave no more than `unrouted` behind.
struct Rivals<'a> {
    network: &'a Network,
    unrouted: u64,
}

impl Rivals<'_> {
    fn best(&self, objective: Objective) -> Result<Solution, Error> {
        solve(&Problem::new(
            self.network,
            objective.with_partial(self.unrouted > 0),
        )?)
    }

    fn least_load(&self, node: NodeId) -> Result<u64> {
        let free = Penalty::from_function(&Plc::<i64>::from_points([(0, 0)])?.with_right_ray(0)?)?;
        let objective = Objective::new(Decimal::ONE, free)?;
        let spared = self.best(objective.with_node_penalty(node, Penalty::power(1.0)?))?;
        Ok(spared.loads()[node.index()])
    }

    /// Whether every load can stay within `limit`; if not, the cut, where there is one.
    fn fit(&self, limit: u64) -> Result<Result<(), Option<Box<Cut>>>> {
        let mut ends = vec![(0, 0), (i64::try_from(limit)?, 0)];
        ends.dedup();
        let capped = Penalty::from_function(&Plc::from_points(ends)?)?;
        match self.best(Objective::new(Decimal::ZERO, capped)?) {
            Ok(solution) if unrouted(&solution) == self.unrouted => Ok(Ok(())),
            Ok(_) => Ok(Err(None)),
            Err(Error::Infeasible(cut)) => Ok(Err(Some(cut))),
            Err(error) => Err(error.into()),
        }
    }

    /// No peak is below `floor`, and `peak` has been reached.
    fn lower_peak(&self, floor: u64, peak: u64) -> Result<Peak> {
        if let Err(cut) = self.fit(peak - 1)? {
            return Ok(Peak::ForcedBy(cut));
        }
        if self.network.link_count() > MAX_LINKS_TO_SEARCH {
            return Ok(Peak::Avoidable(None));
        }
        let (mut low, mut high) = (floor, peak - 1);
        while low < high {
            let middle = low.midpoint(high);
            match self.fit(middle)? {
                Ok(()) => high = middle,
                Err(_) => low = middle + 1,
            }
        }
        Ok(Peak::Avoidable(Some(high)))
    }
}
