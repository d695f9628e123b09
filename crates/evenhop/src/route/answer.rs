//! The routes, and what is worked out about them for a person to read.

use anyhow::Result;
use balanced_flow::{Objective, Problem, Solution};
use evenhop::terminal;

use super::forced::{self, Forced};
use super::solver::{self, Solved, Solver};
use crate::goal::{self, Goal};
use crate::input::Input;
use crate::words;

/// The certified routes of the requested objective.
pub(crate) struct Answer<'a> {
    pub(crate) input: &'a Input,
    pub(crate) goal: Goal,
    pub(super) solver: Solver,
    pub(super) solved: Solved,
    /// The input's, then those about the routes.
    pub(crate) warnings: Vec<String>,
}

impl<'a> Answer<'a> {
    /// As [`Answer::find`], by the centralized solver.
    pub(crate) fn exact(input: &'a Input, goal: &goal::Options) -> Result<Self> {
        let solver = solver::Options {
            solver: Solver::Exact,
            max_rounds: None,
        };
        Self::find(input, goal, &solver)
    }

    /// Solves, and prints any new warnings.
    pub(super) fn find(
        input: &'a Input,
        goal: &goal::Options,
        solver: &solver::Options,
    ) -> Result<Self> {
        let goal = Goal::new(goal, input)?;
        let solved = solver.solve(input, goal.objective.clone())?;

        let mut warnings: Vec<_> = input
            .reading
            .warnings()
            .iter()
            .map(ToString::to_string)
            .collect();
        let mut warn = |warning: String| {
            terminal::tell(&format!("warning: {warning}"));
            warnings.push(warning);
        };
        if solver.solver == Solver::Exact && solver.max_rounds.is_some() {
            warn("--max-rounds has no effect on --solver exact".to_owned());
        }
        let cut_off = solved.solution.unreachable();
        if !cut_off.is_empty() {
            warn(format!(
                "left out {} with no path to a sink: {}",
                words::count(cut_off.len(), "node"),
                words::list(cut_off.iter().map(|&id| words::node(input, id)))
            ));
        }
        let left = solved.solution.unrouted();
        if !left.is_empty() {
            let sources = left.iter().map(|&(id, steps)| {
                let name = words::node(input, id);
                format!("{name} ({})", input.unit.amount(steps))
            });
            warn(format!(
                "unrouted traffic remains at {}",
                words::list(sources)
            ));
        }
        Ok(Self {
            input,
            goal,
            solver: solver.solver,
            solved,
            warnings,
        })
    }

    pub(crate) fn solution(&self) -> &Solution {
        &self.solved.solution
    }

    /// The field `status` of the JSON.
    pub(crate) fn status(&self) -> &'static str {
        if self.solution().unrouted().is_empty() {
            "optimal"
        } else {
            "partial"
        }
    }
}

/// What takes further solves to know.
pub(super) struct Analysis {
    /// The routes of least link cost, within the same limits.
    pub(super) cheapest: Solution,
    pub(super) forced: Forced,
}

impl Analysis {
    pub(super) fn of(answer: &Answer) -> Result<Self> {
        let (network, balanced) = (answer.input.network(), answer.solution());
        let objective = Objective::min_cost().with_partial(forced::unrouted(balanced) > 0);
        let cheapest = balanced_flow::solve(&Problem::new(network, objective)?)?;
        let forced = Forced::of(network, balanced, &cheapest)?;
        Ok(Self { cheapest, forced })
    }
}
