//! The files of `--out`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use evenhop::terminal;
use report::{Cell, Table, write_atomic};

use super::answer::{Analysis, Answer};
use super::measures::{handled, hops};
use super::summary::Summary;
use super::{json, page};

const NEXT_HOPS: &str = "next-hops.csv";
const PATHS: &str = "paths.csv";
const LOADS: &str = "loads.csv";
const FLOWS: &str = "flows.csv";
const NETJSON: &str = "flows.netjson.json";
const ANSWER: &str = "answer.json";
const REPORT: &str = "report.html";

/// Paths can add up to the square of the network's size, so their table ends after this much text.
const MAX_PATH_BYTES: usize = 1 << 28;

/// A folder in which no output would replace an input.
pub(super) struct Folder<'a>(&'a Path);

impl<'a> Folder<'a> {
    /// Call this first, so that a bad folder costs no solve.
    pub(super) fn prepare<'b>(
        path: &'a Path,
        inputs: impl Iterator<Item = &'b Path>,
    ) -> Result<Self> {
        fs::create_dir_all(path)
            .with_context(|| format!("cannot make the folder {}", path.display()))?;
        let inputs: Vec<_> = inputs.flat_map(fs::canonicalize).collect();
        for name in [NEXT_HOPS, PATHS, LOADS, FLOWS, NETJSON, ANSWER, REPORT] {
            let file = path.join(name);
            ensure!(
                !fs::canonicalize(&file).is_ok_and(|file| inputs.contains(&file)),
                "{} is an input, and --out would overwrite it: choose another folder",
                file.display()
            );
            ensure!(
                !file.is_dir(),
                "cannot write {}: it is a folder",
                file.display()
            );
        }
        Ok(Self(path))
    }

    /// Writes each file whole or not at all, and returns the report's path.
    pub(super) fn write(
        &self,
        answer: &Answer,
        analysis: &Analysis,
        summary: &Summary,
    ) -> Result<PathBuf> {
        let path = |name| self.0.join(name);
        write_atomic(path(NEXT_HOPS), next_hops(answer).to_csv())?;
        write_atomic(path(PATHS), paths(answer).to_csv())?;
        write_atomic(path(LOADS), loads(answer, analysis).to_csv())?;
        write_atomic(path(FLOWS), flows(answer).to_csv())?;
        write_atomic(path(NETJSON), netjson(answer)?)?;
        let mut document = Vec::new();
        json::write(&mut document, answer, Some(analysis))?;
        write_atomic(path(ANSWER), document)?;
        write_atomic(path(REPORT), page::html(answer, analysis, summary))?;
        Ok(path(REPORT))
    }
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
