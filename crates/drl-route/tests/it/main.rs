//! Training, and model files.

use drl_route::netmodel::{Streams, generate::lattice};
use drl_route::packet_sim::{Backpressure, Heuristic, Links, Policy, ShortestPath, Traffic, World};
use drl_route::{Model, PolicySearch, QLearning, Schedule};

fn world() -> World {
    World::new(&lattice(4, 4).unwrap())
        .unwrap()
        .with_links(Links::DYNAMIC)
}

/// The share delivered, on traffic that no training has seen.
fn delivery(model: &Model) -> f64 {
    let tally = world()
        .start(&Streams::new(99), 0)
        .unwrap()
        .run(&mut model.agent(), 3000)
        .unwrap();
    tally.delivery_ratio().unwrap()
}

fn trained(learning: QLearning) -> Model {
    learning
        .train(&world(), &Streams::new(1), 0, |_| {})
        .unwrap()
}

fn searched(rounds: u32) -> Model {
    PolicySearch::new()
        .rounds(rounds)
        .steps(200)
        .train(&[world()], &Streams::new(1), 0, |_| {})
        .unwrap()
}

#[test]
fn each_trainer_beats_its_untrained_agent() {
    let paper = Schedule::paper(8, 1);
    let untrained = delivery(&trained(QLearning::new().rounds(0)));
    for schedule in [Schedule::Fast, paper] {
        let learnt = delivery(&trained(
            QLearning::new().schedule(schedule).rounds(4).steps(500),
        ));
        assert!(
            learnt > 0.8 && learnt > untrained + 0.2,
            "{schedule:?}: {learnt} against {untrained}"
        );
    }
    assert!(delivery(&searched(0)) < 0.5 && delivery(&searched(6)) > 0.95);
}

#[test]
fn memory_does_not_grow_with_the_length_of_a_test() {
    // Short flows that overload short queues, so that a short run meets the worst already.
    let traffic = Traffic::new(2.0, 20.0, 0.3).unwrap();
    let world = world().with_traffic(traffic).with_queue_limit(8);
    let policies: [&mut dyn Policy; 5] = [
        &mut ShortestPath,
        &mut Backpressure,
        &mut Heuristic,
        &mut trained(QLearning::new().rounds(0)).agent(),
        &mut searched(0).agent(),
    ];
    for policy in policies {
        let [short, long] = [500, 10_000].map(|steps| {
            let run = || {
                let mut simulation = world.start(&Streams::new(1), 0).unwrap();
                assert!(simulation.run(policy, steps).unwrap().generated > 5 * steps);
            };
            allocation_counter::measure(run).bytes_max
        });
        assert!(long < short + short / 4, "{short} and {long} bytes");
    }
}

#[test]
fn a_model_survives_its_file_and_any_damage_is_refused() {
    for model in [trained(QLearning::new().rounds(0)), searched(1)] {
        let file = model.to_bytes();
        assert_eq!(Model::from_bytes(&file).as_ref(), Ok(&model));
        for at in (0..file.len()).filter(|at| *at < 900 || at % 101 == 0) {
            assert!(Model::from_bytes(&file[..at]).is_err());
            let mut damaged = file.clone();
            damaged[at] ^= 0x04;
            assert!(Model::from_bytes(&damaged).is_err(), "byte {at}");
        }
    }
}

#[test]
fn a_wrong_file_is_named_for_what_it_is() {
    let file = searched(0).to_bytes();
    for (from, to, says) in [
        ("version: 1", "version: 2", "version \"2\""),
        ("drl-route", "some-else", "no routing model"),
        ("u is full", "u is idle", "other features"),
        (
            "score.weight",
            "other.weight",
            "lacks the tensor score.weight",
        ),
    ] {
        let at = file
            .windows(from.len())
            .position(|bytes| bytes == from.as_bytes())
            .unwrap();
        let changed = [&file[..at], to.as_bytes(), &file[at + to.len()..]].concat();
        let message = Model::from_bytes(&changed).unwrap_err().to_string();
        assert!(message.contains(says), "{message}");
    }
    assert!(
        Model::from_bytes(b"from,to\na,b\n")
            .unwrap_err()
            .to_string()
            .contains("no safetensors file")
    );
}

#[test]
fn impossible_training_is_refused() {
    let streams = Streams::new(1);
    let none = Schedule::paper(0, 1);
    for learning in [
        QLearning::new().steps(0),
        QLearning::new().rounds(u32::MAX),
        QLearning::new().schedule(none),
    ] {
        assert!(learning.train(&world(), &streams, 0, |_| {}).is_err());
    }
    assert!(PolicySearch::new().train(&[], &streams, 0, |_| {}).is_err());
}
