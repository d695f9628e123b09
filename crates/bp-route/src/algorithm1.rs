use balanced_flow::{Problem, Solution};

use crate::belief::Slope;
use crate::engine::{Engine, fits_64_bits};
use crate::observer::Observer;
use crate::{Error, Schedule, Window};

/// The graph on which beliefs travel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variant {
    /// The network itself, with each penalty inside its node: the paper's Algorithm 1.
    #[default]
    Direct,
    /// Each node split in two, with its penalty on the link between the halves. News takes two
    /// rounds to cross a node.
    NodeSplit,
}

/// Algorithm 1 as published: whole messages, synchronous rounds, and nothing after them.
///
/// It reaches the optimum if that is unique, and may never settle if costs are tied. The paper has
/// no rule for stopping, so this stops at the first round whose estimates are certified optimal.
/// A link with no capacity is given the total rate. A round takes O(u log d) for each link in use,
/// where u is the capacity and d the degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Algorithm1 {
    variant: Variant,
    max_rounds: u64,
    confirm: bool,
}

/// What [`Algorithm1`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converged {
    /// The estimates (6), certified optimal.
    pub solution: Solution,
    /// The round that gave them: the paper's T* with [`Algorithm1::confirm`].
    pub rounds: u64,
}

impl Default for Algorithm1 {
    fn default() -> Self {
        Self::new()
    }
}

impl Algorithm1 {
    /// [`Variant::Direct`], for at most 10,000 rounds.
    pub fn new() -> Self {
        Self {
            variant: Variant::Direct,
            max_rounds: 10_000,
            confirm: false,
        }
    }

    /// Chooses the graph.
    #[must_use]
    pub fn variant(self, variant: Variant) -> Self {
        Self { variant, ..self }
    }

    /// Gives up if no round up to this one is optimal.
    #[must_use]
    pub fn max_rounds(self, max_rounds: u64) -> Self {
        Self { max_rounds, ..self }
    }

    /// If `confirm`, an optimum counts only if it stays: until no message changes, or for as many
    /// rounds again as it took, and 20 at least. Those rounds may go beyond the budget.
    #[must_use]
    pub fn confirm(self, confirm: bool) -> Self {
        Self { confirm, ..self }
    }

    /// Runs the rounds.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRounds`], which is also how an infeasible problem ends, and
    /// [`Error::MessageTooLong`] if a link could carry more than 65,536 units.
    pub fn run(&self, problem: &Problem) -> Result<Converged, Error> {
        if fits_64_bits(
            problem,
            self.max_rounds.saturating_mul(2).saturating_add(20),
        ) {
            self.run_in::<i64>(problem)
        } else {
            self.run_in::<i128>(problem)
        }
    }

    fn run_in<S: Slope>(&self, problem: &Problem) -> Result<Converged, Error> {
        let mut engine =
            Engine::<S>::new(problem, self.variant, Window::WHOLE, Schedule::Synchronous)?;
        engine.counts_bytes = false;
        let mut observer = Observer::new(problem, &engine);
        let mut found = observer.verdict()?.map(|solution| Converged {
            solution,
            rounds: 0,
        });
        let mut round = 0;
        loop {
            let settled = round > 0 && engine.is_quiet();
            let stayed = |since: u64| !self.confirm || round >= since + since.max(20);
            match found {
                Some(converged) if settled || stayed(converged.rounds) => return Ok(converged),
                None if settled || round >= self.max_rounds => {
                    return Err(Error::OutOfRounds {
                        rounds: self.max_rounds,
                    });
                }
                _ => round += 1,
            }
            engine.round();
            if observer.follow(&engine) {
                let solution = observer.verdict()?.filter(|_| round <= self.max_rounds);
                found = solution.map(|solution| Converged {
                    solution,
                    rounds: round,
                });
            }
        }
    }
}
