//! Every method on one network and its traffic, measured alike.
//!
//! `evenhop compare` and the `Compare` study both show what this module computes.

mod bellman_ford;
mod failures;
mod measures;
mod method;
mod optimum;
mod overhead;
pub(crate) mod reversal;
mod unit;

use balanced_flow::{Objective, Problem, Solution};
use netmodel::Streams;
use rayon::prelude::*;

pub use self::failures::{Failure, Failures};
pub(crate) use self::measures::flows_of;
pub use self::measures::{Measures, Meter};
pub use self::method::{Method, Reversal};
pub use self::optimum::{Bound, power_of_ten_above};
pub(crate) use self::optimum::{Optimum, refined};
pub(crate) use self::overhead::Sent;
pub use self::overhead::{Overhead, Protocol};
use self::reversal::TwoWayLinks;
pub use self::unit::objective_in_steps;
use crate::error::Cause;

/// How long link reversal runs by default. RIH's back-off is 2 to 5 seconds.
pub const DEFAULT_SECONDS: u32 = 100;

/// What a comparison leaves to choose.
#[derive(Clone, Debug)]
pub struct Setting {
    /// That of balanced routing, in the network's steps. If it is partial, so are the others.
    pub objective: Objective,
    /// How long link reversal runs: at least 1.
    pub seconds: u32,
    /// For link reversal's random choices.
    pub streams: Streams,
    /// Which trial's streams to use.
    pub trial: u64,
}

/// The methods side by side.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// In the order of [`Method::all`].
    pub rows: Vec<Row>,
    /// What the gaps are measured from.
    pub bound: Bound,
    /// The links that only link reversal does without, since they have no way back.
    pub one_way_links: usize,
}

/// What one method achieves, and what it spends.
#[derive(Clone, Debug)]
pub struct Row {
    /// The method.
    pub method: Method,
    /// For link reversal, means over the seconds.
    pub measures: Measures,
    /// By node, averaged likewise.
    pub loads: Vec<f64>,
    /// See [`Bound::gap_pct`].
    pub gap_pct: Option<f64>,
    /// None for the optimum, which is solved centrally, and beyond the limits of the simulation.
    pub overhead: Option<Overhead>,
    /// How long link reversal ran. It stops early on a very large network.
    pub seconds: Option<u32>,
}

impl Comparison {
    /// Runs every method on the meter's network.
    ///
    /// # Errors
    ///
    /// Those of the solvers, as when the capacities cannot carry the rates.
    pub fn run(meter: &Meter, setting: &Setting) -> Result<Self, Cause> {
        let partial = setting.objective.is_partial();
        let optimum = Optimum::find(meter, partial)?;
        let links = TwoWayLinks::of(meter);

        let planned = |method, flows: &[_], overhead| Row {
            method,
            measures: meter.measure(flows),
            loads: meter.loads(flows),
            gap_pct: None,
            overhead,
            seconds: None,
        };
        let solved = |method, objective| -> Result<Row, Cause> {
            let problem = Problem::new(meter.network(), objective)?;
            let solution = balanced_flow::solve(&problem)?;
            // Bellman-Ford knows no limits, so it cannot find routes that a limit has shaped.
            let overhead = if method == Method::Cheapest && !meets_a_limit(&problem, &solution) {
                let (_, sent) = bellman_ford::run(meter.network());
                Some(Overhead::once(Protocol::BellmanFord, sent))
            } else {
                Overhead::of_beliefs(&problem)?
            };
            Ok(planned(method, &flows_of(&solution), overhead))
        };
        let row = |method| -> Result<Row, Cause> {
            let mut row = match method {
                Method::Cheapest => solved(method, Objective::min_cost().with_partial(partial))?,
                Method::Balanced => solved(method, setting.objective.clone())?,
                Method::Optimum => planned(method, &optimum.flows, None),
                Method::Reversal(variant) => reversal::at_rest(variant, meter, &links, setting)?,
            };
            row.gap_pct = optimum.bound.gap_pct(&row.measures);
            Ok(row)
        };
        // All are collected first, so that the error does not depend on the threads.
        let rows: Vec<_> = Vec::from_iter(Method::all())
            .into_par_iter()
            .map(row)
            .collect();
        Ok(Self {
            rows: rows.into_iter().collect::<Result<_, _>>()?,
            bound: optimum.bound,
            one_way_links: links.one_way,
        })
    }

    /// The row of one method.
    pub fn row(&self, method: Method) -> &Row {
        let row = self.rows.iter().find(|row| row.method == method);
        row.expect("every method has a row")
    }
}

/// If no link or node is full, the solution is also optimal without limits.
fn meets_a_limit(problem: &Problem, solution: &Solution) -> bool {
    let network = problem.network();
    let links = (solution.flows().iter()).map(|&(id, flow)| (network.link(id).capacity, flow));
    let relays = network
        .nodes()
        .map(|(id, _)| (id, solution.loads()[id.index()]));
    let nodes = relays.chain(solution.delivered().iter().copied());
    let nodes = nodes.map(|(id, load)| (network.node(id).max_load(), load));
    links
        .chain(nodes)
        .any(|(limit, used)| limit.limit() == Some(used))
}
