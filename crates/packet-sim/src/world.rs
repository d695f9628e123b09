use std::sync::Arc;

use netmodel::{Network, Streams};

use crate::error::{Error, within};
use crate::topology::Topology;
use crate::{Links, Simulation, Traffic};

/// The most packets that a queue may hold.
pub(crate) const MAX_QUEUE: usize = 1_000_000;

/// A topology with its link dynamics, traffic and limits. Clones share the topology's tables.
#[derive(Clone, Debug)]
#[must_use]
pub struct World {
    pub(crate) topology: Arc<Topology>,
    pub(crate) links: Links,
    pub(crate) traffic: Traffic,
    queue_limit: usize,
    ttl: u32,
    max_degree: usize,
}

impl World {
    /// Static links, high traffic, queues of 50 packets and a TTL of 200 hops. Two nodes are
    /// neighbours if the network has a link between them in either direction that is not down.
    ///
    /// # Errors
    ///
    /// Fewer than 2 nodes, or more than 4,096.
    pub fn new(network: &Network) -> Result<Self, Error> {
        within(
            "the number of nodes",
            network.node_count() as f64,
            2.0,
            4096.0,
        )?;
        let topology = Arc::new(Topology::new(network));
        let max_degree = topology.neighbours.iter().map(Vec::len).fold(0, usize::max);
        Ok(Self {
            topology,
            links: Links::STATIC,
            traffic: Traffic::HIGH,
            queue_limit: 50,
            ttl: 200,
            max_degree,
        })
    }

    /// Sets the link dynamics.
    pub fn with_links(self, links: Links) -> Self {
        Self { links, ..self }
    }

    /// Sets the traffic.
    pub fn with_traffic(self, traffic: Traffic) -> Self {
        Self { traffic, ..self }
    }

    /// Sets the packets that a queue holds: the paper's B.
    pub fn with_queue_limit(self, queue_limit: usize) -> Self {
        Self {
            queue_limit,
            ..self
        }
    }

    /// Sets the hops that a packet may take: the paper's L.
    pub fn with_ttl(self, ttl: u32) -> Self {
        Self { ttl, ..self }
    }

    /// The number of nodes.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.topology.nodes()
    }

    /// The number of pairs of neighbours.
    pub fn link_count(&self) -> usize {
        self.topology.links.len()
    }

    /// The most neighbours that any node has with every link up.
    #[inline]
    pub fn max_degree(&self) -> usize {
        self.max_degree
    }

    /// The packets that a queue holds.
    #[inline]
    pub fn queue_limit(&self) -> usize {
        self.queue_limit
    }

    /// The hops that a packet may take.
    #[inline]
    pub fn ttl(&self) -> u32 {
        self.ttl
    }

    /// A simulation with empty queues. Its links, traffic and order of turns depend only on
    /// `streams` and `trial`, never on the policy or the limits.
    ///
    /// # Errors
    ///
    /// A queue limit or TTL of 0, or above a million.
    pub fn start(&self, streams: &Streams, trial: u64) -> Result<Simulation, Error> {
        within(
            "the queue limit",
            self.queue_limit as f64,
            1.0,
            MAX_QUEUE as f64,
        )?;
        within("the TTL", self.ttl.into(), 1.0, 1e6)?;
        Ok(Simulation::new(self.clone(), streams, trial))
    }
}
