use balanced_flow::{Problem, Solution};

use crate::belief::{Run, Slope, within};
use crate::engine::{Engine, fits_64_bits};
use crate::finish::{self, Finisher, Seed};
use crate::layout::{End, Layout};
use crate::message::belief_bytes;
use crate::observer::Observer;
use crate::site::Site;
use crate::update::{Scratch, Update};
use crate::{Error, Status, Variant, Window};

/// Beliefs weigh flow unit by unit. Beyond this mean rate the finish, which scales, does better alone.
const MAX_MEAN_RATE: u64 = 16;

/// What one phase cost the network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Traffic {
    /// Rounds, in each of which a message crosses one link.
    pub rounds: u64,
    /// Messages, each over one link. A belief that did not change is not sent.
    pub messages: u64,
    /// Their size as [`Message::to_bytes`](crate::Message::to_bytes) gives it.
    pub bytes: u64,
}

/// What [`Solver`] found, and what each phase cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The certified optimum.
    pub solution: Solution,
    /// Belief propagation.
    pub beliefs: Traffic,
    /// The finish: nothing, if the beliefs were optimal by themselves.
    pub finish: Traffic,
}

/// Belief propagation that always ends at an optimum, simulated over a whole network.
///
/// Beliefs travel in short messages ([`Window::around_estimate`]) until their estimates are
/// certified optimal, or for a set number of rounds. If they are not optimal by then, as when costs
/// are tied, the nodes go on to the finish. Both phases use only messages between neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Solver {
    variant: Variant,
    window: Window,
    belief_rounds: Option<u64>,
    max_rounds: u64,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// [`Variant::Direct`], with a budget of 100 million rounds.
    pub fn new() -> Self {
        let window = Window::around_estimate(4);
        Self {
            variant: Variant::Direct,
            window,
            belief_rounds: None,
            max_rounds: 100_000_000,
        }
    }

    /// Chooses the graph on which beliefs travel.
    #[must_use]
    pub fn variant(self, variant: Variant) -> Self {
        Self { variant, ..self }
    }

    /// Chooses how much of each belief is sent.
    #[must_use]
    pub fn window(self, window: Window) -> Self {
        Self { window, ..self }
    }

    /// Starts the finish after this many rounds of beliefs.
    ///
    /// The default grows with the square root of the number of nodes. It is 0 if the sources' mean
    /// rate is above 16, because beliefs weigh flow unit by unit.
    #[must_use]
    pub fn belief_rounds(self, rounds: u64) -> Self {
        Self {
            belief_rounds: Some(rounds),
            ..self
        }
    }

    /// Gives up after this many rounds of both phases together.
    #[must_use]
    pub fn max_rounds(self, max_rounds: u64) -> Self {
        Self { max_rounds, ..self }
    }

    /// Finds a certified optimum.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRounds`], or [`Error::Problem`] if the problem is infeasible. The nodes find
    /// that out themselves; only the cut in the error is computed centrally.
    pub fn solve(&self, problem: &Problem) -> Result<Outcome, Error> {
        let rounds = self
            .belief_rounds
            .unwrap_or_else(|| default_rounds(problem))
            .min(self.max_rounds);
        if rounds == 0 {
            let cold = |_, site: &Site<i128>| Seed::cold(site.ports.len());
            self.finish(problem, Traffic::default(), cold)
        } else if fits_64_bits(problem, rounds) {
            self.believe::<i64>(problem, rounds)
        } else {
            self.believe::<i128>(problem, rounds)
        }
    }

    fn believe<S: Slope>(&self, problem: &Problem, rounds: u64) -> Result<Outcome, Error> {
        let mut engine = Engine::<S>::new(problem, self.variant, self.window)?;
        let mut observer = Observer::new(problem, &engine);
        let mut beliefs = Traffic::default();
        let mut moved = true;
        loop {
            if moved && let Some(solution) = observer.verdict()? {
                return Ok(Outcome {
                    solution,
                    beliefs,
                    finish: Traffic::default(),
                });
            }
            if beliefs.rounds == rounds || (beliefs.rounds > 0 && engine.changed.is_empty()) {
                break;
            }
            engine.round();
            beliefs.rounds += 1;
            // The halves of a split node talk within one device.
            let is_real =
                |&&end: &&End| engine.port(end).link.index() < problem.network().link_count();
            for &end in engine.changed.iter().filter(is_real) {
                beliefs.messages += 1;
                let runs = within(engine.message(end), engine.port(end).capacity);
                beliefs.bytes += belief_bytes(beliefs.rounds, runs);
            }
            moved = observer.follow(&engine);
        }

        let nodes = problem.network().node_count();
        let mut scratch = Scratch::new(0, 0);
        self.finish(problem, beliefs, |node, site| {
            let arriving = engine.layout.peers[node][..site.incoming].iter();
            let leaving = match self.variant {
                Variant::Direct => &engine.layout.peers[node][site.incoming..],
                Variant::NodeSplit => {
                    &engine.layout.peers[nodes + node][engine.layout.sites[nodes + node].incoming..]
                }
            };
            let widen = |run: &Run<S>| Run {
                slope: run.slope.widen(),
                end: run.end,
            };
            let heard = |&peer: &End| engine.message(peer).iter().map(widen).collect();
            let inbox: Vec<Vec<_>> = arriving.chain(leaving).map(heard).collect();
            Update::new(site, |port| &inbox[port], &mut scratch).seed()
        })
    }

    fn finish(
        &self,
        problem: &Problem,
        beliefs: Traffic,
        mut seed: impl FnMut(usize, &Site<i128>) -> Seed,
    ) -> Result<Outcome, Error> {
        let Layout { sites, peers } =
            Layout::new(problem, Variant::Direct, self.window.flow_bound(problem));
        let mut nodes = Vec::with_capacity(sites.len());
        for (index, site) in sites.into_iter().enumerate() {
            let seed = seed(index, &site);
            nodes.push(Finisher::new(site, seed));
        }
        let finish = finish::run(&mut nodes, &peers, self.max_rounds - beliefs.rounds).ok_or(
            Error::OutOfRounds {
                rounds: self.max_rounds,
            },
        )?;
        if nodes.iter().any(|node| node.status() == Status::Infeasible) {
            // Only its error is used: for flows, the nodes' own go on to fail the certificate.
            balanced_flow::solve(problem)?;
        }
        let flows = nodes.iter().flat_map(|node| {
            node.site()
                .side(1)
                .map(|port| (node.site().ports[port].link, node.flows()[port]))
        });
        Ok(Outcome {
            solution: problem.certify(flows)?,
            beliefs,
            finish,
        })
    }
}

fn default_rounds(problem: &Problem) -> u64 {
    let network = problem.network();
    let sources = network.nodes().filter(|(_, node)| node.rate() > 0).count() as u64;
    if problem.total_rate() > MAX_MEAN_RATE * sources {
        return 0;
    }
    50 + 5 * network.node_count().isqrt() as u64
}
