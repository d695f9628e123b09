//! The policies that learn nothing.

use netmodel::{NodeId, Stream};
use rand::RngExt;

use crate::world::MAX_QUEUE;
use crate::{Decision, Policy, View, World};

/// Sends the head packet to a random one of the neighbours that are up and nearer to its
/// destination. If there is none, the packet goes to the tail.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShortestPath;

impl Policy for ShortestPath {
    fn decide(&mut self, view: &View, rng: &mut Stream) -> Decision {
        let goal = view.packet(0).destination;
        let here = view.distance(view.node(), goal);
        let mut nearer = view
            .neighbours()
            .iter()
            .filter(|&&next| view.distance(next, goal) < here);
        let pick = match nearer.clone().count() as u32 {
            0 | 1 => 0,
            count => rng.random_range(0..count),
        };
        nearer
            .nth(pick as usize)
            .map_or(Decision::Stay { packet: 0 }, |&to| Decision::Send {
                packet: 0,
                to,
            })
    }
}

/// Sends a packet for the destination, and to the neighbour, with the largest fall in backlog, if
/// it falls at all. Ties are broken at random, and of one destination the oldest packet goes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Backpressure;

impl Backpressure {
    /// `world` with its queue limit for each destination, up to a million in all. Backpressure
    /// steers by full queues, so the paper gives it this much room.
    pub fn make_room(world: World) -> World {
        let room = world.queue_limit().saturating_mul(world.node_count());
        let most = MAX_QUEUE.max(world.queue_limit());
        world.with_queue_limit(room.min(most))
    }
}

impl Policy for Backpressure {
    fn decide(&mut self, view: &View, rng: &mut Stream) -> Decision {
        let backlogs = |node: NodeId| view.queues.backlogs(node);
        let queue = &view.queues.by_node[view.node().index()];
        let is_ready = |goal: usize, own: u32| {
            let fresh = queue
                .range(view.ready..)
                .filter(|packet| packet.destination.index() == goal);
            fresh.count() < own as usize
        };
        let falls = |next| {
            backlogs(view.node())
                .iter()
                .zip(backlogs(next))
                .map(|(&own, &other)| own.saturating_sub(other))
        };
        // A packet that came in this step counts in the backlog, but cannot go yet.
        let mut level = view
            .neighbours()
            .iter()
            .flat_map(|&next| falls(next).max())
            .fold(0, u32::max);
        while level > 0 {
            let (mut ties, mut chosen) = (0u32, None);
            for &to in view.neighbours() {
                for (goal, _) in falls(to).enumerate().filter(|&(goal, fall)| {
                    fall == level && is_ready(goal, backlogs(view.node())[goal])
                }) {
                    ties += 1;
                    if rng.random_range(0..ties) == 0 {
                        chosen = Some((goal, to));
                    }
                }
            }
            if let Some((goal, to)) = chosen {
                let packet = view
                    .ready()
                    .position(|packet| packet.destination.index() == goal);
                return packet.map_or(Decision::Idle, |packet| Decision::Send { packet, to });
            }
            level -= 1;
        }
        Decision::Idle
    }
}

/// May send any queued packet. It delivers one if it can. Otherwise, at node v, it takes the packet
/// and neighbour u with the highest dist(v) − dist(u) + 0.2 (queue(v) − 1 − queue(u)), if that is
/// above −1. Ties go to the oldest in the queue.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heuristic;

impl Policy for Heuristic {
    fn decide(&mut self, view: &View, _: &mut Stream) -> Decision {
        // Scores are in fifths.
        let (mut best, mut decision) = (-5, Decision::Idle);
        let own_queue = view.queue_length(view.node()) as i64;
        for (packet, goal) in view.ready().map(|packet| packet.destination).enumerate() {
            let here = i64::from(view.distance(view.node(), goal));
            for &to in view.neighbours() {
                if to == goal {
                    return Decision::Send { packet, to };
                }
                let score = 5 * (here - i64::from(view.distance(to, goal))) + own_queue
                    - 1
                    - view.queue_length(to) as i64;
                if score > best {
                    (best, decision) = (score, Decision::Send { packet, to });
                }
            }
        }
        decision
    }
}
