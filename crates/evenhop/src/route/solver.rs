//! Runs the chosen solver, and words its failures in the user's unit.

use std::fmt;
use std::time::Instant;

use anyhow::Result;
use balanced_flow::{Cut, Objective, Problem, Solution};
use bp_route::{Traffic, Variant};
use clap::{Args, ValueEnum};
use serde::Serialize;

use crate::input::Input;
use crate::words;

#[derive(Args)]
#[group(id = "solving")]
pub(super) struct Options {
    /// All reach the same optimum
    #[arg(long, value_enum, default_value_t = Solver::Exact)]
    pub(super) solver: Solver,
    /// Give up after this many rounds of bp or bp-split [default: 100000000]
    #[arg(long, value_name = "N")]
    pub(super) max_rounds: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Solver {
    /// Centralized, and the fastest
    Exact,
    /// Belief propagation between neighbours, with a finish for tied costs
    Bp,
    /// The same on the node-split graph
    BpSplit,
}

/// A sound input that has no answer. Each kind has its own exit status.
#[derive(Debug)]
pub(crate) enum NoAnswer {
    Shortfall(String),
    OutOfRounds(u64),
}

impl fmt::Display for NoAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shortfall(cut) => write!(
                f,
                "the capacities cannot carry the rates, {cut}\n\
                 Raise these limits, lower the rates, or route what fits with --partial."
            ),
            Self::OutOfRounds(rounds) => write!(
                f,
                "no certified optimum within a budget of {}: raise --max-rounds, or use --solver exact",
                words::count(*rounds as usize, "round")
            ),
        }
    }
}

impl std::error::Error for NoAnswer {}

pub(super) struct Solved {
    pub(super) solution: Solution,
    /// Beliefs, then the finish, if the solver is distributed.
    pub(super) phases: Option<[Traffic; 2]>,
    pub(super) rounding_bound: f64,
    pub(super) seconds: f64,
}

impl Options {
    pub(super) fn solve(&self, input: &Input, objective: Objective) -> Result<Solved> {
        let start = Instant::now();
        let problem = Problem::new(input.network(), objective)?;
        let outcome = match self.solver {
            Solver::Exact => balanced_flow::solve(&problem)
                .map(|solution| (solution, None))
                .map_err(bp_route::Error::from),
            Solver::Bp => self.distributed(&problem, Variant::Direct),
            Solver::BpSplit => self.distributed(&problem, Variant::NodeSplit),
        };
        let seconds = start.elapsed().as_secs_f64();
        let (solution, phases) = outcome.map_err(|error| match error {
            bp_route::Error::OutOfRounds { rounds, .. } => NoAnswer::OutOfRounds(rounds).into(),
            bp_route::Error::Problem(balanced_flow::Error::Infeasible(cut)) => {
                NoAnswer::Shortfall(shortfall(input, &cut)).into()
            }
            other => anyhow::Error::from(other),
        })?;
        Ok(Solved {
            solution,
            phases,
            rounding_bound: problem.rounding_bound(),
            seconds,
        })
    }

    fn distributed(
        &self,
        problem: &Problem,
        variant: Variant,
    ) -> Result<(Solution, Option<[Traffic; 2]>), bp_route::Error> {
        let solver = bp_route::Solver::new().variant(variant);
        let solver = self
            .max_rounds
            .map_or(solver, |most| solver.max_rounds(most));
        let outcome = solver.solve(problem)?;
        Ok((outcome.solution, Some([outcome.beliefs, outcome.finish])))
    }
}

fn shortfall(input: &Input, cut: &Cut) -> String {
    let (network, unit) = (input.network(), input.unit);
    let amount = |limit: netmodel::Capacity| unit.amount(limit.fit(u64::MAX));
    let links = cut.links().iter().map(|&id| {
        let capacity = amount(network.link(id).capacity);
        format!("link {} (capacity {capacity})", words::link(input, id))
    });
    let nodes = cut.nodes().iter().map(|&id| {
        let limit = amount(network.node(id).max_load());
        format!("node {} (max_load {limit})", words::node(input, id))
    });
    format!(
        "with a shortfall of {}\nOf the {} sent by {}, only {} can pass {}.",
        unit.amount(cut.shortfall()),
        unit.amount(cut.demand()),
        words::list(cut.stranded().iter().map(|&id| words::node(input, id))),
        unit.amount(cut.demand() - cut.shortfall()),
        words::list(links.chain(nodes)),
    )
}
