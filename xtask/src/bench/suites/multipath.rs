//! The refined multi-path method against a convex solver.

use anyhow::{Result, ensure};
use incremental_bf::{Demand, Error, Optimum, Refined, random_mesh};
use netmodel::{NodeId, Streams};

use super::Suite;
use crate::bench::Options;
use crate::bench::measure::{median, repeated};
use crate::bench::table::{Table, Target, duration, figure, whole};

pub(super) const SUITE: Suite = Suite {
    name: "multipath",
    title: "Multi-path routing against a convex solver",
    by_default: true,
    run,
};

const GAP: f64 = 1e-3;

fn run(options: &Options) -> Result<()> {
    let table = Table::start(
        "One stream at half of its maximum flow. The refinement simulates every node, and stops once it has \
         proved a gap of 0.1% in the added congestion. Clarabel runs to its default tolerance. \
         Medians over the instances; the gap is the worst, measured against Clarabel.",
        [
            "Nodes",
            "Instances",
            "Refined",
            "Clarabel",
            "Speed-up",
            "Least",
            "Target",
            "Gap, %",
            "Rounds",
            "Messages",
        ],
    )?;
    for (nodes, instances, repeats) in [(10, 41, 9), (100, 11, 3), (1_000, 5, 1)] {
        let nodes = if options.quick { nodes.min(50) } else { nodes };
        let (instances, repeats) = (options.count(instances), options.count(repeats));
        let rows = (0..instances).map(|trial| measure(nodes, trial as u64, repeats));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let middle = |of: fn(&Trial) -> f64| median(rows.iter().map(of));
        let speed_up = |trial: &Trial| trial.solver / trial.refined;
        table.row([
            whole(nodes as f64),
            instances.to_string(),
            duration(middle(|trial| trial.refined)),
            duration(middle(|trial| trial.solver)),
            figure(middle(speed_up)),
            figure(rows.iter().map(speed_up).fold(f64::INFINITY, f64::min)),
            options.judge(Target::AtLeast(10.0), Some(middle(speed_up))),
            format!(
                "{:.4}",
                100.0 * rows.iter().map(|trial| trial.gap).fold(0.0, f64::max)
            ),
            whole(middle(|trial| trial.rounds)),
            whole(middle(|trial| trial.messages)),
        ])?;
    }
    Ok(())
}

struct Trial {
    refined: f64,
    solver: f64,
    gap: f64,
    rounds: f64,
    messages: f64,
}

fn measure(nodes: usize, trial: u64, repeats: usize) -> Result<Trial> {
    let (_, mesh) = random_mesh(nodes, &mut Streams::new(1).rng(trial, "mesh"))?;
    let demand = |rate| Demand::new(NodeId::new(0), NodeId::new(5), rate);
    let method = Refined::new().gap(GAP);
    let Err(Error::DoesNotFit(shortfall)) = method.route(&mesh, demand(1e12)) else {
        unreachable!("no link carries more than 1,000");
    };
    let demand = demand(shortfall.network_most / 2.0);
    let (routing, refined) = repeated(repeats, || Ok(method.route(&mesh, demand)?))?;
    let (optimum, solver) = repeated(repeats, || Ok(Optimum::solve(&mesh, demand)?))?;
    let gap = 1.0 - optimum.added_congestion() / routing.added_congestion();
    ensure!(
        gap.abs() <= GAP,
        "the refinement and Clarabel differ by a share of {gap}"
    );
    let effort = routing.effort();
    Ok(Trial {
        refined,
        solver,
        gap,
        rounds: effort.rounds as f64,
        messages: effort.messages as f64,
    })
}
