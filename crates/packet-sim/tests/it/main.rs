//! The simulator against formulas, and its bookkeeping against a policy's own.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use packet_sim::netmodel::generate::{Geometric, lattice};
use packet_sim::netmodel::{NodeId, Stream, Streams};
use packet_sim::{
    Backpressure, Decision, Error, Fate, Heuristic, Links, Packet, Policy, ShortestPath, Tally,
    Traffic, View, World,
};

fn grid(columns: usize, rows: usize) -> World {
    World::new(&lattice(columns, rows).unwrap()).unwrap()
}

fn run(world: &World, policy: &mut dyn Policy, steps: u64) -> Tally {
    world
        .start(&Streams::new(3), 0)
        .unwrap()
        .run(policy, steps)
        .unwrap()
}

/// Many short flows, so that a run sees all pairs of nodes.
fn light() -> Traffic {
    Traffic::new(1.0, 20.0, 0.002).unwrap()
}

/// A policy from a closure.
struct Watch<F>(F);

impl<F: FnMut(&View, &mut Stream) -> Decision> Policy for Watch<F> {
    fn decide(&mut self, view: &View, rng: &mut Stream) -> Decision {
        self.0(view, rng)
    }
}

#[test]
fn with_no_congestion_the_delay_is_the_mean_distance() {
    // Two different nodes of a k × k lattice are 2k/3 hops apart on average.
    let tally = run(
        &grid(6, 6).with_traffic(light()),
        &mut ShortestPath,
        100_000,
    );
    assert_relative_eq!(tally.mean_delay().unwrap(), 4.0, max_relative = 0.03);
    assert_relative_eq!(
        tally.generated as f64,
        36.0 * 0.002 * 100_000.0,
        max_relative = 0.05
    );
    assert_eq!(tally.dropped(), 0);
}

#[test]
fn over_one_failing_link_a_packet_waits_for_it_to_recover() {
    // The link is down a share 0.4 of the time, and then for 1 / 0.3 steps on average.
    let links = Links::new(0.8, 0.7).unwrap();
    assert_relative_eq!(links.availability(), 0.6, max_relative = 1e-12);
    let tally = run(
        &grid(2, 1).with_links(links).with_traffic(light()),
        &mut ShortestPath,
        2_000_000,
    );
    assert_relative_eq!(
        tally.mean_delay().unwrap(),
        1.0 + 0.4 / 0.3,
        max_relative = 0.04
    );
}

#[test]
fn every_packet_is_accounted_for_and_all_policies_meet_the_same_traffic() {
    struct Counting<'a>(&'a mut dyn Policy, [u64; 3]);
    impl Policy for Counting<'_> {
        fn decide(&mut self, view: &View, rng: &mut Stream) -> Decision {
            assert!(view.ready().all(|packet| packet.born < view.now()));
            assert!(view.queue_length(view.node()) <= view.world().queue_limit());
            let goal = view.packet(0).destination;
            let queued = (0..view.queue_length(view.node()))
                .filter(|&at| view.packet(at).destination == goal);
            assert_eq!(view.backlog(view.node(), goal) as usize, queued.count());
            self.0.decide(view, rng)
        }
        fn observe(&mut self, _: &Packet, fate: Fate) {
            self.1[fate as usize] += 1;
        }
    }
    let network = Geometric::new(30)
        .radius(0.22)
        .connected(false)
        .generate(&mut Streams::new(3).rng(0, "net"))
        .unwrap();
    let world = World::new(&network)
        .unwrap()
        .with_links(Links::DELAY_TOLERANT)
        .with_queue_limit(8)
        .with_ttl(4);
    let policies: [&mut dyn Policy; 3] = [&mut ShortestPath, &mut Backpressure, &mut Heuristic];
    let tallies = policies.map(|policy| {
        let mut counting = Counting(policy, [0; 3]);
        let tally = run(&world, &mut counting, 3000);
        assert_eq!(
            tally.generated,
            tally.delivered + tally.dropped() + tally.queued
        );
        assert_eq!(
            [counting.1[0], counting.1[2]],
            [tally.delivered, tally.dropped_expired]
        );
        assert!(counting.1[1] <= tally.dropped_queue_full);
        assert!(tally.delivered > 0 && tally.delivered <= tally.generated - tally.without_path);
        tally
    });
    assert!(
        tallies
            .iter()
            .all(|tally| tally.generated == tallies[0].generated && tally.without_path > 0)
    );
    assert!(tallies[1].dropped_expired > 0 && tallies[0].dropped_queue_full > 0);
}

#[test]
fn all_policies_meet_the_same_links() {
    let world = grid(3, 3)
        .with_links(Links::DYNAMIC)
        .with_traffic(Traffic::new(4.0, 100.0, 1.0).unwrap());
    let seen = |mut policy: Box<dyn Policy>| {
        let mut degrees = std::collections::BTreeMap::new();
        let mut watch = Watch(|view: &View, rng: &mut Stream| {
            degrees.insert(
                view.now(),
                (0..9)
                    .map(|node| view.degree(NodeId::new(node)))
                    .collect::<Vec<_>>(),
            );
            policy.decide(view, rng)
        });
        run(&world, &mut watch, 200);
        degrees
    };
    assert_eq!(seen(Box::new(ShortestPath)), seen(Box::new(Backpressure)));
}

#[test]
fn distances_and_ways_are_those_of_the_lattice() {
    let mut watch = Watch(|view: &View, _: &mut Stream| {
        let (node, goal) = (view.node().index(), view.packet(0).destination);
        let (across, down) = (
            (node % 4).abs_diff(goal.index() % 4),
            (node / 4).abs_diff(goal.index() / 4),
        );
        assert_eq!(view.distance(view.node(), goal) as usize, across + down);
        assert_eq!(
            view.ways(view.node(), goal) as usize,
            across.min(1) + down.min(1)
        );
        Decision::Stay { packet: 0 }
    });
    assert!(run(&grid(4, 3).with_traffic(light()), &mut watch, 3000).queued > 20);
}

#[test]
fn connectivity_matches_known_spectra() {
    let of = |world: World| {
        world
            .start(&Streams::new(0), 0)
            .unwrap()
            .algebraic_connectivity()
    };
    // A path of n nodes has 1 − cos(π / (n − 1)), and a cycle of four has 1.
    assert_abs_diff_eq!(
        of(grid(7, 1)),
        1.0 - (std::f64::consts::PI / 6.0).cos(),
        epsilon = 1e-12
    );
    assert_abs_diff_eq!(of(grid(2, 2)), 1.0, epsilon = 1e-12);
    assert_eq!(
        of(grid(2, 2).with_links(Links::new(0.0, 1.0).unwrap())),
        0.0
    );
}

#[test]
fn impossible_settings_and_decisions_are_errors() {
    assert!(
        World::new(&lattice(1, 1).unwrap()).is_err()
            && World::new(&lattice(65, 64).unwrap()).is_err()
    );
    assert!(Links::new(1.0, 1.0).is_err() && Links::new(f64::NAN, 0.0).is_err());
    assert!(Traffic::new(0.4, 0.0, 0.2).is_err());
    assert!(grid(2, 2).with_ttl(0).start(&Streams::new(0), 0).is_err());
    for decision in [
        Decision::Stay { packet: 99 },
        Decision::Send {
            packet: 0,
            to: NodeId::new(99),
        },
    ] {
        let mut simulation = grid(3, 3).start(&Streams::new(0), 0).unwrap();
        let outcome = simulation.run(&mut Watch(|_: &View, _: &mut Stream| decision), 100);
        assert!(matches!(outcome, Err(Error::Decision { .. })));
    }
}
