use netmodel::{LinkId, Network, NodeId};

use crate::queue::Queue;
use crate::{Error, Routing};

/// One direction of a link. Rates are in any one unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Channel {
    /// The sender.
    pub from: NodeId,
    /// The receiver.
    pub to: NodeId,
    /// The rate at which it sends, or 0 if it is down.
    pub capacity: f64,
    /// The rate that it already carries.
    pub traffic: f64,
}

/// A network's links with their capacities and existing traffic. Ids are the network's.
#[derive(Clone, Debug, PartialEq)]
pub struct Mesh {
    nodes: usize,
    channels: Vec<Channel>,
}

impl Mesh {
    /// Takes the topology of `network`, and each link's capacity and traffic from `load`.
    /// A link with 0 for both is down.
    ///
    /// # Errors
    ///
    /// [`Error::Overloaded`], and [`Error::Parameter`] for a number that is negative or not finite.
    pub fn new(
        network: &Network,
        mut load: impl FnMut(LinkId) -> (f64, f64),
    ) -> Result<Self, Error> {
        let channels = network.links().map(|link| {
            let (capacity, traffic) = load(link.id);
            Error::require(traffic >= 0.0, "a link's traffic", traffic, "0 or more")?;
            if capacity != 0.0 {
                Error::require_amount("a capacity", capacity)?;
            }
            if traffic > 0.0 && traffic >= capacity {
                return Err(Error::Overloaded(link.id));
            }
            Ok(Channel {
                from: link.from,
                to: link.to,
                capacity,
                traffic,
            })
        });
        Ok(Self {
            nodes: network.node_count(),
            channels: channels.collect::<Result<_, _>>()?,
        })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes
    }

    /// The links, in order of id.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// Equation (1) for the existing traffic: the mean number of packets in all queues.
    pub fn congestion(&self) -> f64 {
        let busy = self.channels.iter().filter(|link| link.traffic > 0.0);
        busy.fold(0.0, |sum, link| {
            sum + link.traffic / (link.capacity - link.traffic)
        })
    }

    /// Adds a stream to the existing traffic, for the next one to find.
    ///
    /// # Errors
    ///
    /// [`Error::Overloaded`] or [`Error::UnknownLink`] if the routing was not made for the mesh as
    /// it is now. The mesh is then unchanged.
    pub fn carry(&mut self, routing: &Routing) -> Result<(), Error> {
        let mut channels = self.channels.clone();
        for path in routing.paths() {
            for &id in path.links() {
                let link = channels.get_mut(id.index()).ok_or(Error::UnknownLink(id))?;
                link.traffic += path.rate();
                if link.traffic >= link.capacity {
                    return Err(Error::Overloaded(id));
                }
            }
        }
        self.channels = channels;
        Ok(())
    }

    /// A link with none of the stream on it.
    pub(crate) fn queue(&self, link: LinkId) -> Queue {
        let Channel {
            to,
            capacity,
            traffic,
            ..
        } = self.channels[link.index()];
        Queue {
            link,
            to,
            capacity,
            spare: capacity - traffic,
            flow: 0.0,
        }
    }

    /// What `paths` put on each link, in order of id.
    pub(crate) fn flows(&self, paths: &[(Vec<LinkId>, f64)]) -> Vec<f64> {
        let mut flows = vec![0.0; self.channels.len()];
        for (links, rate) in paths {
            for link in links {
                flows[link.index()] += rate;
            }
        }
        flows
    }

    /// The links that are up.
    pub(crate) fn live(&self) -> impl Iterator<Item = (&Channel, Queue)> {
        let all = self.channels.iter().enumerate();
        all.filter(|(_, link)| link.capacity > 0.0)
            .map(|(index, link)| (link, self.queue(LinkId::new(index))))
    }

    /// The same links, idle and with other capacities.
    pub(crate) fn with_capacities(&self, capacities: &[f64]) -> Self {
        let channels = self.channels.iter().zip(capacities);
        let channels = channels.map(|(&link, &capacity)| Channel {
            capacity,
            traffic: 0.0,
            ..link
        });
        Self {
            nodes: self.nodes,
            channels: channels.collect(),
        }
    }
}

/// A stream to be routed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Demand {
    pub(crate) from: NodeId,
    pub(crate) to: NodeId,
    pub(crate) rate: f64,
    pub(crate) max_paths: usize,
}

impl Demand {
    /// `rate` from one node to another, over any number of paths.
    pub fn new(from: NodeId, to: NodeId, rate: f64) -> Self {
        Self {
            from,
            to,
            rate,
            max_paths: usize::MAX,
        }
    }

    /// Allows at most this many paths: the paper's L.
    #[must_use]
    pub fn with_max_paths(self, max_paths: usize) -> Self {
        Self { max_paths, ..self }
    }

    pub(crate) fn check(&self, mesh: &Mesh) -> Result<(), Error> {
        if self.from == self.to || self.from.max(self.to).index() >= mesh.nodes {
            return Err(Error::Ends);
        }
        Error::require(self.max_paths > 0, "the limit on paths", 0.0, "1 or more")?;
        Error::require_amount("the rate", self.rate)
    }
}
