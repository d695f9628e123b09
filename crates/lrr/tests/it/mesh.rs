//! Node state machines joined by a transport that the test controls.

use lrr::{Height, Message, Node, Rules};
use netmodel::{NodeId, Stream};
use rand::RngExt;

use crate::support::{Links, has_loop, id};

/// Far more deliveries than any test needs: reaching it means that the protocol does not stop.
const ENDLESS: u32 = 200_000;

pub(crate) struct Mesh {
    pub(crate) nodes: Vec<Node>,
    pub(crate) sent: u64,
    links: Links,
    flying: Vec<(NodeId, NodeId, Vec<u8>)>,
    /// Link failures that the first node has yet to notice.
    unnoticed: Vec<(NodeId, NodeId)>,
}

impl Mesh {
    /// The first `destinations` nodes are destinations. `equip` sets up each of the others.
    pub(crate) fn new(
        nodes: usize,
        destinations: usize,
        rules: Rules,
        equip: impl Fn(Node) -> Node,
    ) -> Self {
        let node = |index| match index < destinations {
            true => Node::destination(id(index), rules),
            false => equip(Node::new(id(index), rules)),
        };
        Self {
            nodes: (0..nodes).map(node).collect(),
            sent: 0,
            links: Links::new(),
            flying: Vec::new(),
            unnoticed: Vec::new(),
        }
    }

    /// One end of a failed link notices at once, and the other later.
    pub(crate) fn set_links(&mut self, links: &Links) {
        self.notice_failures();
        for &(a, b) in self.links.difference(links) {
            self.nodes[a.index()].link_down(b);
            self.unnoticed.push((b, a));
        }
        for &(a, b) in links.difference(&self.links) {
            self.nodes[a.index()].link_up(b).unwrap();
            self.nodes[b.index()].link_up(a).unwrap();
        }
        self.links = links.clone();
        self.flying.retain(|&(from, to, _)| is_up(links, from, to));
    }

    /// The engine's schedule: new neighbours greet each other before any link fails.
    pub(crate) fn move_in_rounds(&mut self, links: &Links) {
        for links in [&(&self.links | links), links] {
            self.set_links(links);
            self.settle_in_rounds();
        }
    }

    /// The engine's schedule: a rise is heard at once, and the descents after all have ticked.
    pub(crate) fn tick_in_turn(&mut self, mut tick: impl FnMut(&mut Node)) {
        for index in 0..self.nodes.len() {
            let (before, held) = (self.nodes[index].height(), self.flying.len());
            tick(&mut self.nodes[index]);
            let after = self.nodes[index].height();
            if after != before {
                self.poll(id(index));
            }
            if after > before {
                self.deliver_from(held);
            }
        }
        self.deliver_from(0);
        self.settle_in_rounds();
    }

    pub(crate) fn heights(&self) -> Vec<Option<Height>> {
        self.nodes.iter().map(Node::height).collect()
    }

    pub(crate) fn next_hops(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        let nodes = self.nodes.iter();
        nodes
            .flat_map(|node| node.next_hops().map(|to| (node.id(), to)))
            .filter(|&(from, to)| is_up(&self.links, from, to))
    }

    /// Delivers in synchronous rounds until nothing is sent.
    pub(crate) fn settle_in_rounds(&mut self) {
        self.notice_failures();
        for _ in 0..ENDLESS {
            self.poll_all();
            if self.flying.is_empty() {
                return;
            }
            self.deliver_from(0);
        }
        panic!("the messages do not stop");
    }

    /// Delivers up to `count` messages in random order, repeats some, and loses a share `loss`.
    /// Checks for a loop after each. Returns whether all is quiet.
    pub(crate) fn shuffle(&mut self, count: u32, loss: f64, rng: &mut Stream) -> bool {
        self.poll_all();
        for _ in 0..count {
            assert!(!has_loop(self.next_hops()), "the next hops form a loop");
            if (self.flying.is_empty() || rng.random_bool(0.1))
                && let Some((node, lost)) = self.unnoticed.pop()
            {
                self.nodes[node.index()].link_down(lost);
                self.poll(node);
            } else if self.flying.is_empty() {
                return true;
            } else {
                let pick = rng.random_range(0..self.flying.len());
                let (from, to, bytes) = match rng.random_bool(0.05) {
                    true => self.flying[pick].clone(),
                    false => self.flying.swap_remove(pick),
                };
                if !rng.random_bool(loss) {
                    self.deliver(from, to, &bytes);
                    self.poll(to);
                }
            }
        }
        false
    }

    pub(crate) fn settle_in_any_order(&mut self, rng: &mut Stream) {
        assert!(self.shuffle(ENDLESS, 0.0, rng), "the messages do not stop");
    }

    pub(crate) fn notice_failures(&mut self) {
        for (node, lost) in self.unnoticed.drain(..) {
            self.nodes[node.index()].link_down(lost);
        }
    }

    fn deliver_from(&mut self, first: usize) {
        for (from, to, bytes) in self.flying.split_off(first) {
            self.deliver(from, to, &bytes);
        }
    }

    fn deliver(&mut self, from: NodeId, to: NodeId, bytes: &[u8]) {
        let message = Message::from_bytes(bytes).unwrap();
        self.nodes[to.index()].handle(from, message).unwrap();
    }

    fn poll_all(&mut self) {
        (0..self.nodes.len()).for_each(|node| self.poll(id(node)));
    }

    fn poll(&mut self, from: NodeId) {
        while let Some((to, message)) = self.nodes[from.index()].poll_transmit() {
            self.sent += 1;
            if is_up(&self.links, from, to) {
                self.flying.push((from, to, message.to_bytes()));
            }
        }
    }
}

fn is_up(links: &Links, a: NodeId, b: NodeId) -> bool {
    links.contains(&(a.min(b), a.max(b)))
}
