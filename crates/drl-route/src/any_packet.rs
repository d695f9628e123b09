//! The agent that may send any queued packet.
//!
//! Values of different packets' episodes cannot be compared, so this agent has no Q-function. It
//! scores each pair of a packet and a neighbour, and sends the best if its score is positive or the
//! queue is full.

use packet_sim::{Decision, View};

pub(crate) const FEATURES: usize = 11;

/// Stored with a model, which is refused if it was trained on anything else.
pub(crate) const DEFINITION: &str = "from v to u: 1, u is nearer, u is farther, u is the destination, \
u is full, queue(v) * 10/B, queue(u) * 10/B, min(backlog(v) - backlog(u), 10) / 5, \
1 / distance(v) if u is nearer, min(ways(v), 3) if u is nearer, min(ways(u), 3); \
a destination counts as empty";

pub(crate) fn decide(weights: &[f32; FEATURES], view: &View) -> Decision {
    let (node, limit) = (view.node(), view.world().queue_limit());
    let filled = |node| view.queue_length(node) as f32 * 10.0 / limit as f32;
    let flag = |holds: bool| f32::from(u8::from(holds));
    // A full node always sends. If full nodes could wait for each other, they might do so for ever.
    let threshold = if view.queue_length(node) >= limit {
        f32::NEG_INFINITY
    } else {
        0.0
    };
    let (mut best, mut decision) = (threshold, Decision::Idle);
    // Packets for one destination score alike, so only the first is looked at. This remembers the
    // last one seen in each of a few slots.
    let mut seen = [usize::MAX; 32];
    for (packet, goal) in view.ready().map(|packet| packet.destination).enumerate() {
        if std::mem::replace(&mut seen[goal.index() % 32], goal.index()) == goal.index() {
            continue;
        }
        let here = view.distance(node, goal);
        let (closeness, ways) = (1.0 / here as f32, view.ways(node, goal).min(3) as f32);
        for &to in view.neighbours() {
            let there = view.distance(to, goal);
            let (nearer, relay) = (flag(there < here), flag(there > 0));
            let features = [
                1.0,
                nearer,
                flag(there > here),
                1.0 - relay,
                relay * flag(view.queue_length(to) >= limit),
                filled(node),
                relay * filled(to),
                (view.backlog(node, goal) as f32 - view.backlog(to, goal) as f32).min(10.0) / 5.0,
                nearer * closeness,
                nearer * ways,
                view.ways(to, goal).min(3) as f32,
            ];
            let score: f32 = features
                .iter()
                .zip(weights)
                .map(|(feature, weight)| feature * weight)
                .sum();
            if score > best {
                (best, decision) = (score, Decision::Send { packet, to });
            }
        }
    }
    decision
}
