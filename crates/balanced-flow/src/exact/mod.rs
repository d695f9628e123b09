//! The centralized solver: successive shortest paths with capacity scaling.

mod carried;
mod graph;
mod search;
mod state;
mod word;

use netmodel::LinkId;

use self::graph::Graph;
use self::search::Search;
use self::state::State;
use self::word::{Overflow, Word};
use crate::{Cut, Error, Price, Problem, Solution};

/// Finds a certified optimum.
///
/// It runs successive shortest paths on the node-split graph, with each penalty as one convex arc.
/// Large rates are scaled, so the time grows with their logarithm. It works in 64 bits, and starts
/// again in 128 if a price outgrows them.
///
/// # Errors
///
/// [`Error::Infeasible`] with the blocking cut, unless the objective is partial.
/// [`Error::TooSteep`] or [`Error::Overflow`] beyond the crate's limits.
pub fn solve(problem: &Problem) -> Result<Solution, Error> {
    let mut outcome = run::<i64>(problem, false).or_else(|_| run::<i128>(problem, false));
    if problem.objective().is_partial() && matches!(outcome, Ok(Outcome::Blocked(_))) {
        outcome = run::<i128>(problem, true);
    }
    match outcome.or(Err(Error::Overflow))? {
        Outcome::Routed(flows, prices) => problem.check(flows, prices),
        Outcome::Blocked(inside) => {
            Err(Error::Infeasible(Box::new(Cut::around(problem, |half| {
                inside[half]
            }))))
        }
    }
}

enum Outcome {
    Routed(Vec<(LinkId, u64)>, Vec<Option<Price>>),
    /// The halves behind the blocking cut.
    Blocked(Vec<bool>),
}

fn run<W: Word>(problem: &Problem, partial: bool) -> Result<Outcome, Overflow> {
    let graph = Graph::<W>::new(problem, partial)?;
    let largest = graph.rates.iter().copied().fold(1, u64::max);
    let mut search = Search::new(graph.halves());
    let mut state = State::new(graph, 1 << largest.ilog2())?;
    loop {
        search.drain::<true>(&mut state)?;
        if state.step == 1 && search.stuck.contains(&true) {
            return Ok(Outcome::Blocked(search.stuck));
        }
        search.drain::<false>(&mut state)?;
        if state.step == 1 {
            break;
        }
        state.refine(state.step / 2)?;
    }
    let flows = state.carried.all();
    let flows = flows.filter_map(|entry| Some((state.graph.own_link(entry.link)?, entry.flow)));
    let prices = (0..problem.network().node_count()).map(|node| {
        let [arriving, leaving] = [0, 1].map(|side| state.halves[2 * node + side].price.into());
        state
            .is_reachable(node)
            .then_some(Price { arriving, leaving })
    });
    Ok(Outcome::Routed(flows.collect(), prices.collect()))
}
