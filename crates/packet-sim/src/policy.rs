use netmodel::{NodeId, Stream};

use crate::links::LinkState;
use crate::queues::Queues;
use crate::{Packet, World};

/// Chooses what each node does in each step.
pub trait Policy {
    /// Decides for [`View::node`], which has at least one packet ready. `rng` is the policy's own
    /// stream: drawing from it changes neither links nor traffic.
    fn decide(&mut self, view: &View, rng: &mut Stream) -> Decision;

    /// Hears that a packet which it has just sent has left the network.
    fn observe(&mut self, packet: &Packet, fate: Fate) {
        let _ = (packet, fate);
    }
}

/// What a node does with its turn. A packet is named by its position in the queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// Transmits a packet to a neighbour.
    Send {
        /// The packet.
        packet: usize,
        /// The neighbour.
        to: NodeId,
    },
    /// Moves a packet to the tail of the queue, with its TTL unchanged.
    Stay {
        /// The packet.
        packet: usize,
    },
    /// Leaves the queue as it is.
    Idle,
}

/// How a packet left the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It reached its destination.
    Delivered,
    /// It met a full queue.
    QueueFull,
    /// It used up its hops.
    Expired,
}

/// The network as a node sees it when its turn comes.
///
/// Any node can be asked about. A distributed policy asks only about this one and its neighbours.
///
/// Its methods panic, like slice indexing, on a node that is not of the world.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    pub(crate) world: &'a World,
    pub(crate) links: &'a LinkState,
    pub(crate) queues: &'a Queues,
    pub(crate) node: NodeId,
    pub(crate) ready: usize,
    pub(crate) now: u64,
}

impl<'a> View<'a> {
    /// Whose turn it is.
    #[inline]
    pub fn node(&self) -> NodeId {
        self.node
    }

    /// The step, from 0.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// The sizes and limits.
    #[inline]
    pub fn world(&self) -> &'a World {
        self.world
    }

    /// The neighbours over links that are up.
    #[inline]
    pub fn neighbours(&self) -> &'a [NodeId] {
        &self.links.neighbours[self.node.index()]
    }

    /// The packets that may be sent, from the head: all that came before this step.
    #[inline]
    pub fn ready(&self) -> impl ExactSizeIterator<Item = &'a Packet> + use<'a> {
        self.queues.by_node[self.node.index()].range(..self.ready)
    }

    /// The packet at `position` in this node's queue. It panics if there is none; 0 is always there.
    #[inline]
    pub fn packet(&self, position: usize) -> &'a Packet {
        &self.queues.by_node[self.node.index()][position]
    }

    /// The hops from `node` to `destination` with every link up, or the number of nodes if there
    /// is no path.
    #[inline]
    pub fn distance(&self, node: NodeId, destination: NodeId) -> u32 {
        self.world.topology.route(node, destination).0.into()
    }

    /// How many of `node`'s neighbours, up or not, are nearer to `destination` than it is.
    #[inline]
    pub fn ways(&self, node: NodeId, destination: NodeId) -> u32 {
        self.world.topology.route(node, destination).1.into()
    }

    /// The packets queued at `node`.
    #[inline]
    pub fn queue_length(&self, node: NodeId) -> usize {
        self.queues.by_node[node.index()].len()
    }

    /// The packets queued at `node` for `destination`.
    #[inline]
    pub fn backlog(&self, node: NodeId, destination: NodeId) -> u32 {
        self.queues.backlog(node, destination)
    }

    /// The links of `node` that are up.
    #[inline]
    pub fn degree(&self, node: NodeId) -> usize {
        self.links.neighbours[node.index()].len()
    }
}
