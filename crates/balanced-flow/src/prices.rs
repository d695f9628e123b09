//! Finds the prices that prove given flows optimal, or a cycle that improves them.

use std::collections::VecDeque;

use netmodel::{LinkId, NodeId};

use crate::certificate::{Feasible, MAX_PRICE};
use crate::solution::flow_on;
use crate::{Error, Price, Problem, Solution, Violation};

/// An arc of the node-split residual graph: price(`tail`) ≤ `cost` + price(`head`) must hold.
#[derive(Clone, Copy)]
struct Arc {
    tail: usize,
    head: usize,
    cost: i128,
    /// The link whose flow changes, and by how much.
    change: Option<(LinkId, i8)>,
}

impl Problem<'_> {
    /// Proves `flows` optimal, from whatever solver they came.
    ///
    /// It looks for prices by Bellman-Ford on the node-split residual graph, in O(nodes × links) at
    /// worst and a few passes over the links in practice, and ends with [`Problem::check`].
    ///
    /// # Errors
    ///
    /// [`Error::NotCertified`] with the fault of infeasible flows, or with
    /// [`Violation::Improvable`] for feasible ones that are not optimal.
    pub fn certify(
        &self,
        flows: impl IntoIterator<Item = (LinkId, u64)>,
    ) -> Result<Solution, Error> {
        let reachable = self.network().reaches_sink();
        let feasible = self.feasible(flows, |node| reachable[node.index()])?;
        let ground = 2 * reachable.len();
        let price = shortest_paths(&self.residual_arcs(&feasible, &reachable), ground)?;
        let prices = self.network().nodes().map(|(id, _)| {
            let (arriving, leaving) = self.halves(id);
            reachable[id.index()].then(|| Price {
                arriving: price[arriving],
                leaving: price[leaving],
            })
        });
        self.conclude(feasible, prices.collect(), None)
    }

    /// All sinks share one leaving half, the ground.
    fn halves(&self, node: NodeId) -> (usize, usize) {
        let (network, at) = (self.network(), 2 * node.index());
        (
            at,
            if network.node(node).is_sink() {
                2 * network.node_count()
            } else {
                at + 1
            },
        )
    }

    /// The arcs, in order of their heads.
    fn residual_arcs(&self, feasible: &Feasible, reachable: &[bool]) -> Vec<Arc> {
        let (network, ground) = (self.network(), 2 * reachable.len());
        let mut arcs = Vec::with_capacity(network.link_count() + 3 * reachable.len());
        let mut add = |tail, head, cost, change| {
            arcs.push(Arc {
                tail,
                head,
                cost,
                change,
            })
        };
        for link in network.links() {
            if reachable[link.to.index()] && !network.node(link.from).is_sink() {
                let (tail, head) = (2 * link.from.index() + 1, 2 * link.to.index());
                let is_full = |limit| limit == flow_on(&feasible.flows, link.id);
                if !link.capacity.limit().is_some_and(is_full) {
                    add(tail, head, self.link_slope(link.cost), Some((link.id, 1)));
                }
            }
        }
        for link in &feasible.links {
            let (tail, head) = (2 * link.to.index(), 2 * link.from.index() + 1);
            add(tail, head, -self.link_slope(link.cost), Some((link.id, -1)));
        }
        for (id, node) in network.nodes().filter(|(id, _)| reachable[id.index()]) {
            let ((arriving, leaving), cost) = (self.halves(id), self.load_cost(id));
            let (load, unrouted) = (feasible.loads[id.index()], feasible.unrouted[id.index()]);
            if cost.limit().limit() != Some(load) {
                add(arriving, leaving, cost.slope(load), None);
            }
            if load > 0 {
                add(leaving, arriving, -cost.slope(load - 1), None);
            }
            if unrouted < node.rate() && self.objective().is_partial() {
                add(arriving, ground, Self::UNROUTED_PRICE, None);
            }
            if unrouted > 0 {
                add(ground, arriving, -Self::UNROUTED_PRICE, None);
            }
        }
        arcs.sort_unstable_by_key(|arc| arc.head);
        arcs
    }
}

/// The distance from each half to `ground`. Halves with no path there get consistent high prices.
fn shortest_paths(arcs: &[Arc], ground: usize) -> Result<Vec<i128>, Violation> {
    let halves = ground + 1;
    let first: Vec<usize> = (0..=halves)
        .map(|h| arcs.partition_point(|arc| arc.head < h))
        .collect();
    let mut price = vec![MAX_PRICE / 2; halves];
    price[ground] = 0;
    let mut via: Vec<Option<&Arc>> = vec![None; halves];
    let mut queued = vec![false; halves];
    let mut queue = VecDeque::new();
    let mut scans = 0;
    for root in (0..halves).rev() {
        if via[root].is_none() {
            queue.push_back(root);
        }
        while let Some(head) = queue.pop_front() {
            queued[head] = false;
            for arc in &arcs[first[head]..first[head + 1]] {
                let offer = price[head].saturating_add(arc.cost);
                if offer < price[arc.tail] {
                    (price[arc.tail], via[arc.tail]) = (offer, Some(arc));
                    if !std::mem::replace(&mut queued[arc.tail], true) {
                        queue.push_back(arc.tail);
                    }
                }
            }
            scans += 1;
            if (scans % halves == 0 || price[ground] < 0)
                && let Some(cycle) = cycle_in(&via)
            {
                return Err(Violation::Improvable(cycle));
            }
        }
    }
    Ok(price)
}

/// A cycle among the arcs that last lowered each price. Any such cycle is negative.
fn cycle_in(via: &[Option<&Arc>]) -> Option<Vec<(LinkId, i8)>> {
    let mut walk_of = vec![usize::MAX; via.len()];
    for start in 0..via.len() {
        let mut at = start;
        while let (usize::MAX, Some(arc)) = (walk_of[at], via[at]) {
            walk_of[at] = start;
            at = arc.head;
        }
        if walk_of[at] == start {
            let onward = |arc: &&Arc| via[arc.head].filter(|_| arc.head != at);
            let cycle = std::iter::successors(via[at], onward);
            return Some(cycle.filter_map(|arc| arc.change).collect());
        }
    }
    None
}
