use packet_sim::netmodel::Streams;
use packet_sim::{Tally, World};
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::Round;
use crate::any_packet::FEATURES;
use crate::error::{Error, within};
use crate::model::{Model, Weights};

const CANDIDATES: usize = 32;
const ELITE: usize = 8;
/// A dropped packet counts as this many steps in a queue.
const DROP_STEPS: f64 = 2000.0;
/// The first world is also run with queues this many times shorter.
const CRAMPING: usize = 4;
/// Added to the spread at first, and fading to nothing, so that the search does not settle early.
const EXTRA_SPREAD: f32 = 0.3;

/// Trains an agent that may send any queued packet, by the cross-entropy method.
///
/// The agent scores each pair of a packet and a neighbour linearly in 11 relational features. Each
/// round draws 32 sets of weights, runs them all on the same fresh traffic in every world, and
/// centres the next draw on the best 8. The weights start at zero. The loss is the mean over the
/// worlds of the logarithm of the steps that a packet spends queued, where a drop counts as 2,000.
/// The first world counts once more with a quarter of the room in its queues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct PolicySearch {
    rounds: u32,
    steps: u64,
}

impl Default for PolicySearch {
    fn default() -> Self {
        Self::new()
    }
}

impl PolicySearch {
    /// 20 rounds, with runs of 1,000 steps.
    pub fn new() -> Self {
        Self {
            rounds: 20,
            steps: 1000,
        }
    }

    /// Sets the number of rounds. With none, the model sends only from full queues.
    pub fn rounds(self, rounds: u32) -> Self {
        Self { rounds, ..self }
    }

    /// Sets the simulated steps of each candidate in each world.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Trains on `worlds`, and calls `progress` after each round. Its simulations have seeds of
    /// their own, drawn from `streams` and `trial`.
    ///
    /// # Errors
    ///
    /// No world, a world that cannot start, or runs of no steps.
    pub fn train(
        &self,
        worlds: &[World],
        streams: &Streams,
        trial: u64,
        mut progress: impl FnMut(&Round),
    ) -> Result<Model, Error> {
        within("the number of worlds", worlds.len() as f64, 1.0, 1000.0)?;
        within(
            "the number of steps in a round",
            self.steps as f64,
            1.0,
            1e9,
        )?;
        // Short runs seldom fill a queue, so they would not show which weights collapse once one does.
        let cramped = worlds[0]
            .clone()
            .with_queue_limit(worlds[0].queue_limit().div_ceil(CRAMPING));
        let worlds = &[worlds, &[cramped]].concat();
        let mut rng = streams.rng(trial, "drl-route/search");
        let (mut centre, mut spread) = ([0.0; FEATURES], [1.0; FEATURES]);
        for done in 1..=self.rounds {
            let traffic = Streams::new(rng.random());
            let mut ranked = Vec::with_capacity(CANDIDATES);
            for _ in 0..CANDIDATES {
                let weights = std::array::from_fn(|at| {
                    centre[at] + spread[at] * rng.sample::<f32, _>(StandardNormal)
                });
                ranked.push((self.judge(weights, worlds, &traffic)?, weights));
            }
            ranked.sort_by(|((a, _), _), ((b, _), _)| a.total_cmp(b));
            let extra = EXTRA_SPREAD * (1.0 - done as f32 / self.rounds as f32);
            for at in 0..FEATURES {
                let elite = ranked[..ELITE].iter().map(|(_, weights)| weights[at]);
                centre[at] = elite.clone().sum::<f32>() / ELITE as f32;
                let variance = elite
                    .map(|weight| (weight - centre[at]).powi(2))
                    .sum::<f32>()
                    / ELITE as f32;
                spread[at] = (variance + extra * extra).sqrt();
            }
            let ((loss, tally), _) = ranked[0];
            progress(&Round {
                examples: 0,
                done,
                total: self.rounds,
                tally,
                loss,
            });
        }
        Ok(Model(Weights::AnyPacket(centre)))
    }

    /// The loss of `weights`, and their tally in the first world.
    fn judge(
        &self,
        weights: [f32; FEATURES],
        worlds: &[World],
        traffic: &Streams,
    ) -> Result<(f64, Tally), Error> {
        let mut agent = Model(Weights::AnyPacket(weights)).agent();
        let runs = (0..)
            .zip(worlds)
            .map(|(trial, world)| world.start(traffic, trial)?.run(&mut agent, self.steps));
        let tallies = runs.collect::<Result<Vec<_>, _>>()?;
        let steps = |tally: &Tally| {
            (1.0 + tally.total_queued as f64 + DROP_STEPS * tally.dropped() as f64)
                / (1 + tally.generated) as f64
        };
        Ok((
            tallies.iter().map(|tally| steps(tally).ln()).sum::<f64>() / tallies.len() as f64,
            tallies[0],
        ))
    }
}
