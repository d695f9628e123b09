//! The proof of optimality, by complementary slackness. It shares no code with any solver.

use netmodel::{LinkId, NodeId};

use crate::grid::CEILING;
use crate::paths::without_loops;
use crate::solution::flow_on;
use crate::{Error, Problem, Solution};

/// Prices are no larger than this, so that their differences cannot overflow.
pub(crate) const MAX_PRICE: i128 = 1 << 124;

/// What it costs to take one more unit from a node to a sink, in steps of the problem's grid.
///
/// These are the dual potentials of the node's two halves in the node-split graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Price {
    /// For a unit that arrives, and has yet to add to the node's load.
    pub arriving: i128,
    /// For a unit that has added to the load and is about to leave. A sink's is 0.
    pub leaving: i128,
}

/// Why flows are not a certified optimum.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// A flow names a link that the network lacks, or names one twice.
    #[error("link {} is unknown or listed twice", .0.index())]
    UnknownLink(LinkId),
    /// A link carries more than its capacity, or leaves a sink and carries anything.
    #[error("link {} carries more than it may", .0.index())]
    Capacity(LinkId),
    /// A node's load is above its limit.
    #[error("node {} carries more than it may", .0.index())]
    MaxLoad(NodeId),
    /// A node does not send what it receives plus its rate.
    #[error("node {} does not conserve flow", .0.index())]
    Conservation(NodeId),
    /// There is not one price for each node.
    #[error("there is not one price for each node")]
    PriceCount,
    /// The prices at a link's ends call for another flow on it.
    #[error("the prices disagree with the flow on link {}", .0.index())]
    LinkPrice(LinkId),
    /// A node's prices call for another load.
    #[error("the prices disagree with the load of node {}", .0.index())]
    NodePrice(NodeId),
    /// Changing the flow on each of these links by the amount beside it lowers the objective, or
    /// routes more.
    #[error("moving a unit around {} links improves them", .0.len())]
    Improvable(Vec<(LinkId, i8)>),
}

/// Flows that are known to be feasible.
pub(crate) struct Feasible {
    /// Positive, in order of link.
    pub(crate) flows: Vec<(LinkId, u64)>,
    /// What a relay sends, or a sink accepts.
    pub(crate) loads: Vec<u64>,
    pub(crate) unrouted: Vec<u64>,
}

impl Problem<'_> {
    /// Proves `flows` optimal with `prices`, in one pass over the network.
    ///
    /// The flows must conserve the rates within all limits, and for each link from i to j:
    ///
    /// - if it can carry more, leaving(i) ≤ its slope + arriving(j);
    /// - if it carries anything, leaving(i) ≥ its slope + arriving(j).
    ///
    /// The same holds from arriving(i) to leaving(i) with the slopes of i's penalty on either side
    /// of its load, and for unrouted units with [`Problem::UNROUTED_PRICE`]. Around any cycle of
    /// the residual graph the prices cancel, so no cycle is negative. Nodes with no price must be
    /// idle, and have no link to a node with one.
    ///
    /// # Errors
    ///
    /// [`Error::NotCertified`] with a condition that fails, or [`Error::TooSteep`].
    pub fn check(
        &self,
        flows: impl IntoIterator<Item = (LinkId, u64)>,
        prices: Vec<Option<Price>>,
    ) -> Result<Solution, Error> {
        if prices.len() != self.network().node_count() {
            return Err(Violation::PriceCount.into());
        }
        let feasible = self.feasible(flows, |node| prices[node.index()].is_some())?;
        self.conclude(feasible, prices)
    }

    pub(crate) fn feasible(
        &self,
        flows: impl IntoIterator<Item = (LinkId, u64)>,
        reachable: impl Fn(NodeId) -> bool,
    ) -> Result<Feasible, Violation> {
        let network = self.network();
        let mut flows: Vec<_> = flows.into_iter().filter(|&(_, flow)| flow > 0).collect();
        flows.sort_unstable_by_key(|&(id, _)| id);
        let mut loads = vec![0u64; network.node_count()];
        let mut received = loads.clone();
        let mut previous = None;
        for &(id, flow) in &flows {
            if id.index() >= network.link_count() || previous.replace(id) == Some(id) {
                return Err(Violation::UnknownLink(id));
            }
            let link = network.link(id);
            if link.capacity.fit(flow) < flow || network.node(link.from).is_sink() {
                return Err(Violation::Capacity(id));
            }
            for (total, node) in [(&mut loads, link.from), (&mut received, link.to)] {
                let total = &mut total[node.index()];
                *total = total.checked_add(flow).ok_or(Violation::MaxLoad(node))?;
            }
        }
        let mut unrouted = vec![0; network.node_count()];
        for (id, node) in network.nodes() {
            let (at, rate) = (id.index(), if reachable(id) { node.rate() } else { 0 });
            if node.is_sink() {
                loads[at] = received[at];
            }
            let own = loads[at].checked_sub(received[at]);
            match own.and_then(|own| rate.checked_sub(own)) {
                Some(left) if left == 0 || self.objective().is_partial() => unrouted[at] = left,
                _ => return Err(Violation::Conservation(id)),
            }
            if self.load_cost(id).limit().fit(loads[at]) < loads[at] || loads[at] >= 1 << 62 {
                return Err(Violation::MaxLoad(id));
            }
        }
        Ok(Feasible {
            flows,
            loads,
            unrouted,
        })
    }

    pub(crate) fn conclude(
        &self,
        mut feasible: Feasible,
        prices: Vec<Option<Price>>,
    ) -> Result<Solution, Error> {
        self.check_nodes(&feasible, &prices)?;
        self.check_links(&feasible.flows, &prices)?;
        // A loop in an optimum costs nothing, so it has only free links, and the prices still hold
        // without it.
        let network = self.network();
        if feasible
            .flows
            .iter()
            .any(|&(id, _)| self.link_slope(network.link(id).cost) == 0)
        {
            let flows = without_loops(network, feasible.flows);
            feasible = self.feasible(flows, |node| prices[node.index()].is_some())?;
        }
        Ok(self.solution(feasible, prices))
    }

    fn check_nodes(&self, feasible: &Feasible, prices: &[Option<Price>]) -> Result<(), Error> {
        for ((id, node), price) in self.network().nodes().zip(prices) {
            let (load, unrouted) = (feasible.loads[id.index()], feasible.unrouted[id.index()]);
            let cost = self.load_cost(id);
            let last_slope = load.checked_sub(1).map(|below| cost.slope(below));
            // Slopes are cut off at the ceiling. That only makes unused loads look cheaper.
            if last_slope == Some(CEILING) {
                return Err(Error::TooSteep {
                    node: node.name().to_owned(),
                    load,
                });
            }
            let in_range = |price: i128| (-MAX_PRICE..=MAX_PRICE).contains(&price);
            let holds = match *price {
                None => load == 0 && !node.is_sink(),
                Some(Price { arriving, leaving }) => {
                    in_range(arriving)
                        && in_range(leaving)
                        && (leaving == 0 || !node.is_sink())
                        && last_slope.is_none_or(|slope| arriving - leaving >= slope)
                        && (cost.limit().limit() == Some(load)
                            || arriving - leaving <= cost.slope(load))
                        && (unrouted == 0 || arriving >= Self::UNROUTED_PRICE)
                        && (unrouted == node.rate()
                            || !self.objective().is_partial()
                            || arriving <= Self::UNROUTED_PRICE)
                }
            };
            if !holds {
                return Err(Violation::NodePrice(id).into());
            }
        }
        Ok(())
    }

    fn check_links(
        &self,
        flows: &[(LinkId, u64)],
        prices: &[Option<Price>],
    ) -> Result<(), Violation> {
        // Beyond every price: no link into an unreachable node, or out of a sink, is worth using.
        const FAR: i128 = 2 * MAX_PRICE;
        let network = self.network();
        let arriving: Vec<i128> = prices
            .iter()
            .map(|p| p.map_or(FAR, |p| p.arriving))
            .collect();
        let mut leaving: Vec<i128> = prices
            .iter()
            .map(|p| p.map_or(FAR, |p| p.leaving))
            .collect();
        network
            .sinks()
            .for_each(|sink| leaving[sink.index()] = -FAR);
        let margin = |link: netmodel::LinkRef| {
            self.link_slope(link.cost) + arriving[link.to.index()] - leaving[link.from.index()]
        };
        if let Some(&(id, _)) = flows.iter().find(|&&(id, _)| margin(network.link(id)) > 0) {
            return Err(Violation::LinkPrice(id));
        }
        for link in network.links() {
            if margin(link) < 0 && link.capacity.limit() != Some(flow_on(flows, link.id)) {
                return Err(Violation::LinkPrice(link.id));
            }
        }
        Ok(())
    }

    fn solution(&self, feasible: Feasible, prices: Vec<Option<Price>>) -> Solution {
        let (network, objective) = (self.network(), self.objective());
        let Feasible {
            flows,
            mut loads,
            unrouted: left,
        } = feasible;
        let costs = flows
            .iter()
            .map(|&(id, flow)| network.link(id).cost.to_f64() * flow as f64);
        let total_cost = costs.fold(0.0, |sum, cost| sum + cost);
        let (mut delivered, mut unrouted, mut unreachable) = (Vec::new(), Vec::new(), Vec::new());
        let mut penalty = 0.0;
        for (id, node) in network.nodes() {
            let at = id.index();
            if node.is_sink() {
                delivered.push((id, std::mem::take(&mut loads[at])));
            } else if prices[at].is_none() {
                unreachable.push(id);
            } else {
                let value = self
                    .load_cost(id)
                    .penalty()
                    .value(loads[at])
                    .expect("within the limit");
                penalty += objective.energy_factor(node) * value;
                unrouted.extend((left[at] > 0).then_some((id, left[at])));
            }
        }
        let objective =
            objective.cost_weight().to_f64() * total_cost + objective.weight().to_f64() * penalty;
        Solution {
            flows,
            loads,
            delivered,
            unrouted,
            unreachable,
            prices,
            total_cost,
            objective,
        }
    }
}
