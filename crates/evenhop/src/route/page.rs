//! The HTML report.

use std::cmp::Reverse;
use std::collections::HashMap;

use netformats::Coordinates;
use netmodel::NodeId;
use report::{Cell, LoadMap, MapNode, Page, Table};

use super::answer::{Analysis, Answer};
use super::measures::{handled, hops};
use super::summary::Summary;
use crate::words::{self, count};

/// Beyond this many links, those that carry nothing are not drawn.
const MAX_LINKS: usize = 200_000;
const MAX_ROWS: usize = 25;

pub(super) fn html(answer: &Answer, analysis: &Analysis, summary: &Summary) -> String {
    let mut page = Page::new(format!("Balanced routes for {}", answer.input.name))
        .paragraph(summary.opening.join(" "))
        .paragraph(&summary.verdict);
    let (map, omissions) = map(answer, analysis);
    page = omissions.iter().fold(page.map(&map), Page::paragraph);
    page = page
        .heading("Cheapest paths and balanced routes")
        .table(&summary.comparison);
    if let Some(busiest) = &summary.busiest {
        page = page.heading("The busiest nodes").table(busiest).paragraph(
            "A node's load is all that it sends, its own traffic included. It is forced if no \
             routing gives the node less, and forced as a group if relieving it would take \
             another node to the peak or beyond.",
        );
    }
    if let Some(changes) = changes(answer, analysis) {
        page = page.heading("The largest changes of load").table(&changes);
    }
    if !answer.warnings.is_empty() {
        page = answer
            .warnings
            .iter()
            .fold(page.heading("Warnings"), Page::paragraph);
    }
    page.to_html()
}

fn changes(answer: &Answer, analysis: &Analysis) -> Option<Table> {
    let (network, unit) = (answer.input.network(), answer.input.unit);
    let loads = analysis
        .cheapest
        .loads()
        .iter()
        .zip(answer.solution().loads());
    let mut changed: Vec<_> = network
        .nodes()
        .zip(loads)
        .filter(|(_, (a, b))| a != b)
        .collect();
    changed.sort_by_key(|&(_, (before, &after))| Reverse(before.abs_diff(after)));
    let mut table = Table::new(["node", "cheapest paths", "balanced"]);
    for &((id, _), (&before, &after)) in changed.iter().take(MAX_ROWS) {
        table.push([
            Cell::from(words::node(answer.input, id)),
            unit.amount(before).into(),
            unit.amount(after).into(),
        ]);
    }
    (!changed.is_empty()).then_some(table)
}

/// The map, and what had to be left off it.
fn map(answer: &Answer, analysis: &Analysis) -> (LoadMap, Vec<String>) {
    let (network, unit) = (answer.input.network(), answer.input.unit);
    let routings = [
        ("Cheapest paths", &analysis.cheapest),
        ("Balanced", answer.solution()),
    ];
    let loads = routings.map(|(_, solution)| handled(solution));
    let mut omissions = Vec::new();

    let mut shown: Vec<NodeId> = network.nodes().map(|(id, _)| id).collect();
    if shown.len() > LoadMap::COMFORTABLE_NODES {
        shown.sort_by_key(|id| Reverse(loads[0][id.index()].max(loads[1][id.index()])));
        shown.truncate(LoadMap::COMFORTABLE_NODES);
        omissions.push(format!(
            "The map shows the busiest {} of {}. The CSV files have them all.",
            shown.len(),
            count(network.node_count(), "node")
        ));
    }
    let number: HashMap<NodeId, usize> = shown.iter().copied().zip(0..).collect();
    let ends = |from, to| Some((*number.get(&from)?, *number.get(&to)?));
    let links = shown.iter().flat_map(|&id| network.links_from(id));
    let mut links: Vec<_> = links.filter_map(|link| ends(link.from, link.to)).collect();
    if links.len() > MAX_LINKS {
        links.clear();
        omissions.push("Links that carry nothing are too many to draw.".to_owned());
    }

    let mut map = LoadMap::new(shown.iter().map(|&id| map_node(answer, id)), links);
    let amount = |steps| unit.amount(steps).to_f64();
    for ((name, solution), loads) in routings.into_iter().zip(&loads) {
        let flows = hops(answer.input, solution)
            .into_iter()
            .filter_map(|(from, to, flow)| {
                ends(from, to).map(|(from, to)| (from, to, amount(flow)))
            });
        map = map.routing(
            name,
            shown.iter().map(|id| amount(loads[id.index()])),
            flows,
        );
    }
    (map, omissions)
}

fn map_node(answer: &Answer, id: NodeId) -> MapNode {
    let (network, unit) = (answer.input.network(), answer.input.unit);
    let node = network.node(id);
    let name = match answer.input.reading.label(id) {
        Some(label) => format!("{label} ({})", node.name()),
        None => node.name().to_owned(),
    };
    let (drawn, mut note) = if node.is_sink() {
        (MapNode::sink(name), "A sink.".to_owned())
    } else {
        let drawn = match answer.solution().prices()[id.index()] {
            Some(_) => MapNode::relay(name),
            None => MapNode::cut_off(name),
        };
        (drawn, format!("Own rate {}.", unit.amount(node.rate())))
    };
    if let Some(limit) = node.max_load().limit() {
        note += &format!(" Limit {}.", unit.amount(limit));
    }
    if let Some(energy) = node.energy() {
        note += &format!(" Energy {energy}.");
    }
    match node.position() {
        // Mercator's projection, which keeps shapes true.
        Some(place) if answer.input.reading.coordinates() == Some(Coordinates::Geographic) => {
            let latitude = place.y.clamp(-85.0, 85.0).to_radians();
            drawn.at(place.x.to_radians(), latitude.tan().asinh())
        }
        Some(position) => drawn.at(position.x, position.y),
        None => drawn,
    }
    .note(note)
}
