use std::fmt;

use netmodel::{LinkId, NodeId};

use crate::Problem;

/// The witness that rates cannot be carried: some nodes must send more than all ways out can take.
///
/// Its `Display` names the blocking links and nodes and the shortfall.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cut {
    stranded: Vec<NodeId>,
    links: Vec<LinkId>,
    nodes: Vec<NodeId>,
    demand: u64,
    capacity: u64,
    blockers: Vec<String>,
}

impl Cut {
    /// The cut around the halves that are `inside`: 2i is the arriving half of node i, and 2i + 1
    /// the leaving one. Its figures come from the problem, not from any solver's state.
    pub(crate) fn around(problem: &Problem, inside: impl Fn(usize) -> bool) -> Self {
        let network = problem.network();
        let reachable = network.reaches_sink();
        let name = |id| network.node(id).name().escape_debug();
        let mut cut = Self {
            stranded: Vec::new(),
            links: Vec::new(),
            nodes: Vec::new(),
            demand: 0,
            capacity: 0,
            blockers: Vec::new(),
        };
        for link in network.links().filter(|link| reachable[link.to.index()]) {
            if inside(2 * link.from.index() + 1) && !inside(2 * link.to.index()) {
                cut.links.push(link.id);
                cut.capacity = cut.capacity.saturating_add(link.capacity.fit(u64::MAX));
                let (from, to) = (name(link.from), name(link.to));
                cut.blockers
                    .push(format!("link {from} -> {to} (capacity {})", link.capacity));
            }
        }
        for (id, node) in network.nodes().filter(|(id, _)| inside(2 * id.index())) {
            cut.stranded.extend((node.rate() > 0).then_some(id));
            cut.demand += node.rate();
            if !inside(2 * id.index() + 1) {
                let limit = problem.load_cost(id).limit();
                cut.nodes.push(id);
                cut.capacity = cut.capacity.saturating_add(limit.fit(u64::MAX));
                cut.blockers
                    .push(format!("node {} (max_load {limit})", name(id)));
            }
        }
        cut
    }

    /// The sources behind the cut.
    pub fn stranded(&self) -> &[NodeId] {
        &self.stranded
    }

    /// The links whose capacities block them.
    pub fn links(&self) -> &[LinkId] {
        &self.links
    }

    /// The relays and sinks whose load limits block them.
    pub fn nodes(&self) -> &[NodeId] {
        &self.nodes
    }

    /// The sum of the stranded sources' rates.
    pub fn demand(&self) -> u64 {
        self.demand
    }

    /// The units that no routing can deliver: the demand less what the blockers can pass.
    pub fn shortfall(&self) -> u64 {
        self.demand.saturating_sub(self.capacity)
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 8;
        let Self {
            demand,
            capacity,
            blockers,
            ..
        } = self;
        let (sources, shortfall) = (self.stranded.len(), self.shortfall());
        let send = if sources == 1 {
            "source sends"
        } else {
            "sources send"
        };
        write!(
            f,
            "the capacities cannot carry the rates, with a shortfall of {shortfall}: {sources} \
             {send} {demand}, but only {capacity} can pass {}",
            blockers[..blockers.len().min(SHOWN)].join(", "),
        )?;
        if blockers.len() > SHOWN {
            write!(f, " and {} more", blockers.len() - SHOWN)?;
        }
        Ok(())
    }
}
