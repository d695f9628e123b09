//! Balanced routing as the linear minimum-cost flow problem that a general solver needs.

use std::io::{BufWriter, Write};

use anyhow::Result;
use balanced_flow::Solution;
use netmodel::{Network, NodeId};
use tempfile::NamedTempFile;

use super::instance::{ALPHA, WEIGHT};
use super::peer::Input;

/// Costs are rounded to multiples of this.
const STEP: f64 = 1e-6;

/// Writes an instance as a DIMACS file.
///
/// Each node is split in two, joined by a unit arc for each load up to the peak of `optimum`.
/// All sinks become one node. The slopes are computed here, apart from the solver's own.
pub(super) fn expand(network: &Network, optimum: &Solution) -> Result<Input> {
    let is_sink = |id: NodeId| network.node(id).is_sink();
    let senders = network.nodes().filter(|(_, node)| !node.is_sink());
    let links = network.links().filter(|link| !is_sink(link.from));
    let count = senders.clone().count();
    // The generator numbers the sinks last.
    let sink = 2 * count + 1;
    let entry = |id: NodeId| (2 * id.index() + 1).min(sink);
    let total: u64 = senders.clone().map(|(_, node)| node.rate()).sum();
    let peak = optimum.loads().iter().copied().max().unwrap_or(0) as usize;
    let steps = |cost: f64| (cost / STEP).round() as u64;
    let penalty = |load: usize| WEIGHT * (load as f64).powf(ALPHA);
    let slopes: Vec<_> = (0..peak)
        .map(|load| steps(penalty(load + 1) - penalty(load)))
        .collect();

    let file = NamedTempFile::new()?;
    let mut out = BufWriter::new(file.as_file());
    writeln!(out, "p min {sink} {}", links.clone().count() + count * peak)?;
    for (id, node) in senders.clone().filter(|(_, node)| node.rate() > 0) {
        writeln!(out, "n {} {}", entry(id), node.rate())?;
    }
    writeln!(out, "n {sink} -{total}")?;
    for (id, _) in senders {
        for slope in &slopes {
            writeln!(out, "a {} {} 0 1 {slope}", entry(id), entry(id) + 1)?;
        }
    }
    for link in links {
        let (from, to) = (entry(link.from) + 1, entry(link.to));
        let cost = steps((1.0 - WEIGHT) * link.cost.to_f64());
        writeln!(out, "a {from} {to} 0 {} {cost}", link.capacity.fit(total))?;
    }
    out.into_inner().map_err(|error| error.into_error())?;
    Ok(Input {
        file: Box::new(file),
        unit: STEP,
        // Half a step, against the cheapest arc: a link of cost 1.
        tolerance: STEP / 2.0 / (1.0 - WEIGHT),
    })
}
