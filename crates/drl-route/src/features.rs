//! The 22 relational features of section IV-B.

use packet_sim::netmodel::NodeId;
use packet_sim::{Decision, View};

/// Of a node, for one destination.
pub(crate) const ACTION: usize = 4;
/// Of the packet, its node, and the least, mean and greatest over the neighbours.
pub(crate) const STATE: usize = 2 + 4 * ACTION;

/// Stored with a model, which is refused if it was trained on anything else.
pub(crate) const DEFINITION: &str = "ttl/L, position/B, node, least, mean and greatest of neighbours \
(0 if none), next node; node = distance/N, queue/B, backlog/B, degree/D; x/M = (x + 1) / (M + 1); \
D = 4 if no degree is above 4, else N";

/// The choice before the head packet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    pub(crate) state: [f32; STATE],
    /// Each neighbour, and last the node itself.
    pub(crate) actions: Vec<[f32; ACTION]>,
}

impl Choice {
    pub(crate) fn describe(&mut self, view: &View) {
        let (world, packet) = (view.world(), view.packet(0));
        let degree_bound = if world.max_degree() <= 4 {
            4
        } else {
            world.node_count()
        };
        let bounds = [
            world.node_count(),
            world.queue_limit(),
            world.queue_limit(),
            degree_bound,
        ];
        let scales = bounds.map(|bound| 1.0 / (bound + 1) as f32);
        let describe = |node: NodeId| -> [f32; ACTION] {
            let goal = packet.destination;
            let raw = [
                view.distance(node, goal),
                view.queue_length(node) as u32,
                view.backlog(node, goal),
                view.degree(node) as u32,
            ];
            std::array::from_fn(|at| (raw[at] + 1) as f32 * scales[at])
        };
        self.actions.clear();
        self.actions
            .extend(view.neighbours().iter().map(|&node| describe(node)));

        let first = self.actions.first().copied().unwrap_or_default();
        let (mut least, mut mean, mut most) = (first, [0.0; ACTION], first);
        let share = 1.0 / self.actions.len() as f32;
        for action in &self.actions {
            for at in 0..ACTION {
                least[at] = least[at].min(action[at]);
                mean[at] += share * action[at];
                most[at] = most[at].max(action[at]);
            }
        }
        let own = describe(view.node());
        self.actions.push(own);
        // The packet is at the head, position 0.
        self.state[..2].copy_from_slice(&[
            (packet.ttl + 1) as f32 / (world.ttl() + 1) as f32,
            scales[1],
        ]);
        self.state[2..].copy_from_slice([own, least, mean, most].as_flattened());
    }
}

/// What the action with this position in [`Choice::actions`] does.
pub(crate) fn decision(view: &View, action: usize) -> Decision {
    view.neighbours()
        .get(action)
        .map_or(Decision::Stay { packet: 0 }, |&to| Decision::Send {
            packet: 0,
            to,
        })
}

#[cfg(test)]
mod tests {
    use packet_sim::netmodel::{Stream, Streams, generate::lattice};
    use packet_sim::{Policy, Traffic, World};

    use super::*;

    /// Checks the first packet that starts in the middle of the chain 0 – 1 – 2, alone.
    struct Lone(bool);

    impl Policy for Lone {
        fn decide(&mut self, view: &View, _: &mut Stream) -> Decision {
            let packet = view.packet(0);
            let queued: usize = (0..3)
                .map(|node| view.queue_length(NodeId::new(node)))
                .sum();
            if packet.source.index() == 1 && packet.destination.index() == 2 && queued == 1 {
                let mut choice = Choice::default();
                choice.describe(view);
                let (own, far, goal) = (
                    [0.5, 0.2, 0.2, 0.6],
                    [0.75, 0.1, 0.1, 0.4],
                    [0.25, 0.1, 0.1, 0.4],
                );
                let state = [&[1.0, 0.1][..], &own, &goal, &[0.5, 0.1, 0.1, 0.4], &far].concat();
                approx::assert_abs_diff_eq!(&choice.state[..], &state[..]);
                approx::assert_abs_diff_eq!(
                    choice.actions.as_flattened(),
                    [far, goal, own].as_flattened()
                );
                self.0 = true;
            }
            let nearest = view
                .neighbours()
                .iter()
                .min_by_key(|&&next| view.distance(next, packet.destination));
            Decision::Send {
                packet: 0,
                to: *nearest.unwrap(),
            }
        }
    }

    #[test]
    fn features_match_a_case_worked_by_hand() {
        let world = World::new(&lattice(3, 1).unwrap())
            .unwrap()
            .with_queue_limit(9);
        let world = world.with_traffic(Traffic::new(1.0, 10.0, 0.02).unwrap());
        let mut lone = Lone(false);
        world
            .start(&Streams::new(1), 0)
            .unwrap()
            .run(&mut lone, 2000)
            .unwrap();
        assert!(lone.0);
    }
}
