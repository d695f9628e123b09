use std::collections::VecDeque;

use netmodel::NodeId;

/// A packet in a queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packet {
    /// Packets are numbered as they are made.
    pub id: u64,
    /// Where it was made.
    pub source: NodeId,
    /// Where it is going.
    pub destination: NodeId,
    /// The hops that it may still take.
    pub ttl: u32,
    /// The step in which it was made.
    pub born: u64,
    /// The step in which it came to its node.
    pub(crate) arrived: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Queues {
    pub(crate) by_node: Vec<VecDeque<Packet>>,
    /// By node, then destination: the packets queued.
    backlogs: Vec<u32>,
    pub(crate) limit: usize,
}

impl Queues {
    pub(crate) fn new(nodes: usize, limit: usize) -> Self {
        Self {
            by_node: vec![VecDeque::new(); nodes],
            backlogs: vec![0; nodes * nodes],
            limit,
        }
    }

    #[inline]
    pub(crate) fn backlog(&self, node: NodeId, destination: NodeId) -> u32 {
        self.backlogs(node)[destination.index()]
    }

    /// By destination: the packets queued at `node`.
    #[inline]
    pub(crate) fn backlogs(&self, node: NodeId) -> &[u32] {
        &self.backlogs[node.index() * self.by_node.len()..][..self.by_node.len()]
    }

    /// Returns whether there was room.
    pub(crate) fn push(&mut self, node: NodeId, packet: Packet) -> bool {
        let fits = self.by_node[node.index()].len() < self.limit;
        if fits {
            self.backlogs[node.index() * self.by_node.len() + packet.destination.index()] += 1;
            self.by_node[node.index()].push_back(packet);
        }
        fits
    }

    pub(crate) fn take(&mut self, node: NodeId, position: usize) -> Packet {
        let packet = self.by_node[node.index()]
            .remove(position)
            .expect("a checked position");
        self.backlogs[node.index() * self.by_node.len() + packet.destination.index()] -= 1;
        packet
    }
}
