//! The files of `--out`.

use std::path::PathBuf;

use anyhow::Result;
use evenhop::terminal;
use report::{Cell, Table};

use super::answer::{Analysis, Answer};
use super::measures::{handled, hops};
use super::summary::Summary;
use super::{json, page};
use crate::folder::Folder;

const NEXT_HOPS: &str = "next-hops.csv";
const PATHS: &str = "paths.csv";
const LOADS: &str = "loads.csv";
const FLOWS: &str = "flows.csv";
const NETJSON: &str = "flows.netjson.json";
const ANSWER: &str = "answer.json";
const REPORT: &str = "report.html";
pub(super) const NAMES: [&str; 7] = [NEXT_HOPS, PATHS, LOADS, FLOWS, NETJSON, ANSWER, REPORT];

/// Paths can add up to the square of the network's size, so their table ends after this much text.
const MAX_PATH_BYTES: usize = 1 << 28;

/// Returns the report's path.
pub(super) fn write(
    folder: &Folder,
    answer: &Answer,
    analysis: &Analysis,
    summary: &Summary,
) -> Result<PathBuf> {
    folder.write(NEXT_HOPS, next_hops(answer).to_csv())?;
    folder.write(PATHS, paths(answer).to_csv())?;
    folder.write(LOADS, loads(answer, analysis).to_csv())?;
    folder.write(FLOWS, flows(answer).to_csv())?;
    folder.write(NETJSON, netjson(answer)?)?;
    let mut document = Vec::new();
    json::write(&mut document, answer, Some(analysis))?;
    folder.write(ANSWER, document)?;
    folder.write(REPORT, page::html(answer, analysis, summary))
}

fn next_hops(answer: &Answer) -> Table {
    let (network, unit) = (answer.input.network(), answer.input.unit);
    let mut table = Table::new(["node", "next_hop", "share", "flow"]);
    for (from, to, flow) in hops(answer.input, answer.solution()) {
        let share = flow as f64 / answer.solution().loads()[from.index()] as f64;
        let [from, to] = [from, to].map(|id| Cell::from(network.node(id).name()));
        table.push([from, to, share.into(), unit.amount(flow).into()]);
    }
    table
}

fn paths(answer: &Answer) -> Table {
    let (network, unit) = (answer.input.network(), answer.input.unit);
    let mut table = Table::new(["source", "sink", "flow", "hops", "path"]);
    let mut bytes = 0;
    for (listed, path) in answer.solution().paths(network).enumerate() {
        if bytes > MAX_PATH_BYTES {
            terminal::tell(&format!(
                "warning: {PATHS} ends after {listed} paths, at its size limit; {NEXT_HOPS} is complete"
            ));
            break;
        }
        let onward = path.links.iter().map(|&id| network.link(id).to);
        let names: Vec<_> = ([path.source].into_iter().chain(onward))
            .map(|id| network.node(id).name())
            .collect();
        let route = names.join(" > ");
        bytes += route.len();
        table.push([
            Cell::from(names[0]),
            names[path.links.len()].into(),
            unit.amount(path.flow).into(),
            path.links.len().into(),
            route.into(),
        ]);
    }
    table
}

fn loads(answer: &Answer, analysis: &Analysis) -> Table {
    let (network, unit) = (answer.input.network(), answer.input.unit);
    let solution = answer.solution();
    let mut unrouted = vec![0; network.node_count()];
    for &(id, left) in solution.unrouted() {
        unrouted[id.index()] = left;
    }
    let [cheapest, balanced] = [&analysis.cheapest, solution].map(handled);
    let mut table = Table::new([
        "node",
        "label",
        "role",
        "rate",
        "cheapest_load",
        "balanced_load",
        "unrouted",
    ]);
    for (id, node) in network.nodes() {
        let at = id.index();
        let (role, left) = match solution.prices()[at] {
            _ if node.is_sink() => ("sink", 0),
            None => ("unreachable", node.rate()),
            Some(_) if node.rate() > 0 => ("source", unrouted[at]),
            Some(_) => ("relay", 0),
        };
        let amounts = [node.rate(), cheapest[at], balanced[at], left];
        let amounts = amounts.map(|steps| Cell::from(unit.amount(steps)));
        let label = answer.input.reading.label(id).unwrap_or_default();
        table.push(
            [node.name(), label, role]
                .map(Cell::from)
                .into_iter()
                .chain(amounts),
        );
    }
    table
}

fn flows(answer: &Answer) -> Table {
    let (network, unit) = (answer.input.network(), answer.input.unit);
    let mut table = Table::new(["from", "to", "flow", "cost", "capacity"]);
    for &(id, flow) in answer.solution().flows() {
        let link = network.link(id);
        table.push([
            Cell::from(network.node(link.from).name()),
            network.node(link.to).name().into(),
            unit.amount(flow).into(),
            link.cost.to_f64().into(),
            link.capacity.limit().map(|limit| unit.amount(limit)).into(),
        ]);
    }
    table
}

fn netjson(answer: &Answer) -> Result<Vec<u8>> {
    let mut flows = vec![0; answer.input.network().link_count()];
    for &(id, flow) in answer.solution().flows() {
        flows[id.index()] = flow;
    }
    let mut document = Vec::new();
    netformats::write_netjson(&mut document, &answer.input.reading, &flows)?;
    Ok(document)
}
