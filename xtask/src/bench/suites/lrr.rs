//! How the cost of one step of link reversal grows with the network.

use anyhow::{Result, ensure};
use lrr::{Engine, Forwarding, Pdh, Readings, Rih, Rules, Snbm};
use netmodel::mobility::{RandomWaypoint, pairs_in_range};
use netmodel::{NodeId, Position, Streams};

use super::Suite;
use crate::bench::Options;
use crate::bench::measure::{median, timed};
use crate::bench::table::{Table, duration, figure, whole};

pub(super) const SUITE: Suite = Suite {
    name: "lrr",
    title: "One step of link reversal, by size",
    by_default: true,
    run,
};

const SIDE: f64 = 1000.0;
const WARM_UP: u32 = 50;
const STEPS: u32 = 50;

/// Gives an engine of so many moving nodes its mechanism.
type Equip = fn(Engine, f64) -> Result<Engine>;

const MECHANISMS: [(&str, Equip); 4] = [
    ("LRR", |engine, _| Ok(engine)),
    ("SNBM", |engine, _| {
        Ok(engine.with_mechanism(Snbm::default()))
    }),
    ("PDH", |engine, _| Ok(engine.with_mechanism(Pdh))),
    ("RIH", |engine, nodes| {
        Ok(engine.with_mechanism(Rih::new(nodes.sqrt())?))
    }),
];

/// Means over the steps of one run.
#[derive(Default)]
struct Step {
    links: f64,
    updates: f64,
    seconds: f64,
}

fn run(options: &Options) -> Result<()> {
    let table = Table::start(
        &format!(
            "Random waypoint as in section 6.1. A step takes the links, repairs, runs the mechanism \
             and finds the multi-path loads before and after it. Means of {STEPS} steps after \
             {WARM_UP}, and medians over the runs. Growth is the time for a link, relative to the \
             smallest size: 1 is linear."
        ),
        [
            "Mechanism",
            "Nodes",
            "Links",
            "Height updates",
            "Step",
            "ns a link",
            "Growth",
        ],
    )?;
    let shrink = if options.quick { 10 } else { 1 };
    for (name, equip) in MECHANISMS {
        let mut smallest = None;
        for nodes in [1_000, 2_000, 5_000, 10_000].map(|nodes| nodes / shrink) {
            let runs = (0..options.count(3) as u64)
                .map(|trial| measure(nodes, trial, equip))
                .collect::<Result<Vec<_>>>()?;
            let middle = |value: fn(&Step) -> f64| median(runs.iter().map(value));
            let per_link = middle(|step| step.seconds / step.links);
            table.row([
                name.into(),
                whole(nodes as f64),
                whole(middle(|step| step.links)),
                figure(middle(|step| step.updates)),
                duration(middle(|step| step.seconds)),
                figure(per_link * 1e9),
                figure(per_link / *smallest.get_or_insert(per_link)),
            ])?;
        }
    }
    Ok(())
}

fn measure(nodes: usize, trial: u64, equip: Equip) -> Result<Step> {
    let (streams, count) = (Streams::new(1), nodes as f64);
    let radius = SIDE * (count.ln() / count).sqrt();
    let model = RandomWaypoint::new(SIDE, SIDE)
        .speed(2.0, 5.0)
        .mean_pause(5.0);
    let mut walkers = model.start(nodes, &mut streams.rng(trial, "movement"))?;
    let rng = &mut streams.rng(trial, "routing");
    let mut engine = equip(
        Engine::new(nodes + 1, [NodeId::new(0)], Rules::new())?,
        count,
    )?;
    let rates = vec![1.0; nodes + 1];
    let mut mean = Step::default();
    for step in 0..WARM_UP + STEPS {
        let now = f64::from(step);
        let centre = Position::new(SIDE / 2.0, SIDE / 2.0);
        let pairs = pairs_in_range(&[&[centre], walkers.advance_to(now)?].concat(), radius);
        let before = engine.counters().height_updates();
        let (loads, seconds) = timed(|| {
            engine.set_links(pairs.iter().map(|&(a, b)| (NodeId::new(a), NodeId::new(b))))?;
            engine.repair();
            let loads = engine.loads(Forwarding::MultiPath, &rates, rng)?;
            engine.balance(Readings::at(now).with_loads(loads.by_node()), rng)?;
            Ok(engine.loads(Forwarding::MultiPath, &rates, rng)?)
        })?;
        let sent = engine.connected()[1..]
            .iter()
            .filter(|&&joined| joined)
            .count() as f64;
        let delivered = loads.delivered();
        ensure!(
            (delivered - sent).abs() < 1e-6,
            "{delivered} of {sent} units arrived"
        );
        if step >= WARM_UP {
            let steps = f64::from(STEPS);
            mean.links += pairs.len() as f64 / steps;
            mean.updates += (engine.counters().height_updates() - before) as f64 / steps;
            mean.seconds += seconds / steps;
        }
    }
    Ok(mean)
}
