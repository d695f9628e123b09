//! The packet simulator's speed under each policy, and the Q-network's arithmetic rate.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use drl_route::{Agent, PolicySearch, QLearning, Round, Schedule};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, Par};
use netmodel::generate::lattice;
use netmodel::{Stream, Streams};
use packet_sim::{Backpressure, Decision, Heuristic, Links, Policy, ShortestPath, View, World};

use super::Suite;
use crate::bench::Options;
use crate::bench::measure::{repeated, timed};
use crate::bench::table::{Table, Target, figure, whole};

pub(super) const SUITE: Suite = Suite {
    name: "packets",
    title: "The packet simulator and the Q-network",
    by_default: true,
    run,
};

/// Multiply-adds: of the state in the first layer, and of each action in all layers.
const FOR_STATE: f64 = 18.0 * 220.0;
const FOR_ACTION: f64 = 4.0 * 220.0 + 220.0 * 11.0 + 11.0;
/// One example forward, for the weights' gradients, and backward through all but the first layer.
const FOR_EXAMPLE: f64 = 3.0 * (FOR_STATE + FOR_ACTION) - 22.0 * 220.0;

/// Repeats each decision of an agent, so that the clock can time it.
struct Stopwatch {
    agent: Agent,
    seconds: f64,
    multiply_adds: f64,
}

impl Policy for Stopwatch {
    fn decide(&mut self, view: &View, rng: &mut Stream) -> Decision {
        const REPEATS: u32 = 16;
        let start = Instant::now();
        (0..REPEATS).for_each(|_| _ = black_box(self.agent.decide(black_box(view), rng)));
        self.seconds += start.elapsed().as_secs_f64();
        self.multiply_adds +=
            f64::from(REPEATS) * (FOR_STATE + FOR_ACTION * (view.neighbours().len() + 1) as f64);
        self.agent.decide(view, rng)
    }
}

fn run(options: &Options) -> Result<()> {
    let (streams, steps) = (Streams::new(1), 1000 * options.count(10) as u64);
    let grid =
        |side| anyhow::Ok(World::new(&lattice(side, side)?)?.with_links(Links::DELAY_TOLERANT));
    let (world, rounds) = (grid(10)?, options.count(10) as u32);
    let relational = QLearning::new()
        .rounds(rounds)
        .train(&grid(8)?, &streams, 0, |_| {})?;
    let any_packet =
        PolicySearch::new()
            .rounds(rounds)
            .steps(300)
            .train(&[grid(8)?], &streams, 0, |_| {})?;

    let table = Table::start(
        "The delay-tolerant lattice at N = 100, on one core.",
        ["Policy", "Steps a second", "Share of shortest path's"],
    )?;
    let policies: [(&str, &mut dyn Policy, usize); 5] = [
        ("shortest path", &mut ShortestPath, 50),
        ("backpressure", &mut Backpressure, 5000),
        ("heuristic", &mut Heuristic, 50),
        ("relational agent", &mut relational.agent(), 50),
        ("any-packet agent", &mut any_packet.agent(), 50),
    ];
    let mut first = None;
    for (name, policy, queue) in policies {
        let mut simulation = world.clone().with_queue_limit(queue).start(&streams, 1)?;
        let (_, seconds) = timed(|| Ok(simulation.run(policy, steps)?))?;
        table.row([
            name.into(),
            whole(steps as f64 / seconds),
            figure(*first.get_or_insert(seconds) / seconds),
        ])?;
    }

    let mut stopwatch = Stopwatch {
        agent: relational.agent(),
        seconds: 0.0,
        multiply_adds: 0.0,
    };
    world.start(&streams, 1)?.run(&mut stopwatch, steps / 10)?;
    // With so many passes over one round's examples, the rest of the training takes no time.
    let (epochs, mut examples) = (options.count(200) as u32, 0);
    let fitting = QLearning::new().schedule(Schedule::paper(1, epochs));
    let (_, fitting_seconds) = timed(|| {
        let count = |round: &Round| examples = round.examples;
        Ok(fitting
            .rounds(1)
            .steps(200)
            .train(&world, &streams, 0, count)?)
    })?;
    let peak = matrix_product_rate(options)?;
    let table = Table::start(
        "Multiply-adds a second, beside faer's product of two 256 × 256 matrices of 32-bit floats. \
         Deciding includes the features. Fitting includes shuffling and Adam, whose arithmetic is not counted.",
        [
            "Work",
            "Billions a second",
            "Share of the product's",
            "Target",
        ],
    )?;
    table.row([
        "matrix product".into(),
        figure(peak / 1e9),
        figure(1.0),
        "–".into(),
    ])?;
    for (work, rate) in [
        ("deciding", stopwatch.multiply_adds / stopwatch.seconds),
        (
            "fitting",
            f64::from(epochs) * examples as f64 * FOR_EXAMPLE / fitting_seconds,
        ),
    ] {
        table.row([
            work.into(),
            figure(rate / 1e9),
            figure(rate / peak),
            options.judge(Target::AtLeast(0.5), Some(rate / peak)),
        ])?;
    }
    Ok(())
}

fn matrix_product_rate(options: &Options) -> Result<f64> {
    const SIDE: usize = 256;
    let factor = Mat::<f32>::from_fn(SIDE, SIDE, |row, column| (row + column) as f32);
    let (_, seconds) = repeated(options.count(21), || {
        let mut product = Mat::<f32>::zeros(SIDE, SIDE);
        (0..10).for_each(|_| {
            matmul(
                &mut product,
                Accum::Replace,
                &factor,
                &factor,
                1.0,
                Par::Seq,
            )
        });
        Ok(black_box(product))
    })?;
    Ok(10.0 * SIDE.pow(3) as f64 / seconds)
}
