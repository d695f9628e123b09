//! From a draft to a reading: the node table, the sinks, positions, and the last warnings.

use std::cmp::Reverse;
use std::collections::HashSet;

use netmodel::petgraph::unionfind::UnionFind;
use netmodel::{Decimal, NodeId};

use crate::draft::Draft;
use crate::error::{Result, fail};
use crate::names::{distance_from, find, list, quote};
use crate::{
    Coordinates, Direction, Error, ErrorKind, Format, NodeTable, Reading, WarningKind, units,
};

const SUGGESTIONS: usize = 3;

pub(crate) fn finish(mut draft: Draft, format: Format, gzipped: bool) -> Result<Reading> {
    if draft.network.node_count() == 0 {
        let warnings: String = draft.warnings.0.iter().map(|w| format!("; {w}")).collect();
        fail!(
            Syntax,
            "found no nodes or links in this file ({format}){warnings}"
        );
    }
    let options = draft.options;
    if let Some(table) = &options.node_table {
        apply_table(&mut draft, table)?;
    }
    let unit = if let Some([from, to]) = &options.stream {
        draft.loads.ends = [
            find_named(&draft, from, "the source")?,
            find_named(&draft, to, "the destination")?,
        ];
        Decimal::ONE
    } else if options.topology_only {
        Decimal::ONE
    } else {
        mark_sinks(&mut draft)?;
        units::scale(&mut draft)?
    };
    let coordinates = place_nodes(&mut draft);

    match options.direction {
        Direction::Directed if !draft.direction_mattered => draft.ignore_option("--directed"),
        Direction::Undirected if !draft.direction_mattered => draft.ignore_option("--undirected"),
        Direction::FromFile if draft.has_one_way_links && !options.topology_only => {
            warn_of_direction(&mut draft)
        }
        _ => {}
    }
    let Draft {
        network,
        mut warnings,
        facts,
        cost_name,
        cost_candidates,
        loads,
        ..
    } = draft;
    let uses_costs = options.stream.is_none() && !options.topology_only;
    if cost_name.is_none() && uses_costs && network.link_count() > 0 {
        let notice = warnings.count(WarningKind::HopCount, network.link_count());
        if !cost_candidates.is_empty() {
            notice.explain(format!(
                "--cost-attr can name one of {}",
                list(cost_candidates.iter().map(String::as_str))
            ));
        }
    }
    for sink in network
        .sinks()
        .filter(|&sink| network.links_to(sink).next().is_none())
    {
        warnings.add(WarningKind::IsolatedSink, || {
            quote(network.node(sink).name())
        });
    }
    let labels = facts
        .into_iter()
        .zip(network.nodes())
        .map(|(facts, (_, node))| facts.label.filter(|label| **label != *node.name()))
        .collect();
    Ok(Reading {
        network,
        format,
        gzipped,
        warnings: warnings.0,
        labels,
        coordinates,
        unit,
        cost_name,
        loads: options.stream.is_some().then_some(loads),
    })
}

fn apply_table(draft: &mut Draft, table: &NodeTable) -> Result<()> {
    draft.warnings.merge(&table.warnings);
    let mut matched = false;
    for (id, facts) in &table.rows {
        if let Some(node) = find(&draft.network, id) {
            draft.facts[node.index()].update(facts.clone());
            matched = true;
        } else if facts.sink == Some(true) && draft.options.sinks.is_empty() {
            return Err(unknown_sink(draft, id, "the node table's sink"));
        } else {
            draft
                .warnings
                .add(WarningKind::UnknownTableNode, || quote(id));
        }
    }
    if !matched {
        fail!(
            Value,
            "no id of the node table ({}) is in the network ({}); write them as the network file does",
            list(table.rows.iter().map(|(id, _)| id.as_str())),
            list(draft.network.nodes().map(|(_, node)| node.name()))
        );
    }
    Ok(())
}

fn mark_sinks(draft: &mut Draft) -> Result<()> {
    let named = &draft.options.sinks;
    let sinks: Vec<NodeId> = if named.is_empty() {
        all_nodes(draft)
            .filter(|node| draft.facts[node.index()].sink == Some(true))
            .collect()
    } else {
        named
            .iter()
            .map(|name| find_named(draft, name, "the sink"))
            .collect::<Result<_>>()?
    };
    if sinks.is_empty() {
        fail!(
            NoSink,
            "the file marks no sink; name one with --sink ID, or in a node table's sink column. {}",
            best_connected(draft)
        );
    }
    for sink in sinks {
        draft.network.node_mut(sink).set_sink(true);
    }
    Ok(())
}

fn all_nodes(draft: &Draft) -> impl Iterator<Item = NodeId> + use<> {
    (0..draft.facts.len()).map(NodeId::new)
}

fn label<'a>(draft: &'a Draft, node: NodeId) -> Option<&'a str> {
    draft.facts[node.index()].label.as_deref()
}

fn find_named(draft: &Draft, name: &str, role: &str) -> Result<NodeId> {
    if let Some(node) = find(&draft.network, name) {
        return Ok(node);
    }
    let labelled: Vec<_> = all_nodes(draft)
        .filter(|&node| label(draft, node) == Some(name))
        .collect();
    match labelled[..] {
        [node] => Ok(node),
        [] => Err(unknown_sink(draft, name, role)),
        _ => fail!(
            UnknownNode,
            "several nodes have the label {}; name {role} by its id: {}",
            quote(name),
            list(labelled.iter().map(|&node| draft.network.node(node).name()))
        ),
    }
}

fn unknown_sink(draft: &Draft, name: &str, role: &str) -> Error {
    let distance = distance_from(name);
    let near = all_nodes(draft).filter_map(|node| {
        let names = [Some(draft.network.node(node).name()), label(draft, node)];
        Some((
            names.into_iter().flatten().filter_map(&distance).min()?,
            node,
        ))
    });
    let offline = draft.offline.contains(name);
    let mend = match suggest(draft, near) {
        _ if offline => format!("The file lists it as offline. {}", best_connected(draft)),
        Some(names) => format!("Did you mean {names}?"),
        None => best_connected(draft),
    };
    Error::new(
        ErrorKind::UnknownNode,
        format!("{role} {} is not in the network. {mend}", quote(name)),
    )
}

fn best_connected(draft: &Draft) -> String {
    let mut degrees = vec![0usize; draft.facts.len()];
    for link in draft.network.links() {
        degrees[link.to.index()] += 1;
    }
    let ranked = degrees.into_iter().map(Reverse).zip(all_nodes(draft));
    format!(
        "Well-connected nodes: {}",
        suggest(draft, ranked).unwrap_or_default()
    )
}

/// The nodes of lowest rank, with their labels.
fn suggest<R: Ord>(draft: &Draft, ranked: impl Iterator<Item = (R, NodeId)>) -> Option<String> {
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_unstable();
    let show = |&(_, node): &(R, NodeId)| {
        let id = draft.network.node(node).name();
        match label(draft, node).filter(|&label| label != id) {
            Some(label) => format!("{} (labelled {})", quote(id), quote(label)),
            None => quote(id),
        }
    };
    let shown: Vec<_> = ranked.iter().take(SUGGESTIONS).map(show).collect();
    (!shown.is_empty()).then(|| shown.join(", "))
}

/// Sets energies and positions. One map has one kind of coordinates: the node table's, or else
/// the first that the file uses.
fn place_nodes(draft: &mut Draft) -> Option<Coordinates> {
    let table = draft
        .options
        .node_table
        .iter()
        .flat_map(|table| &table.rows)
        .map(|(_, facts)| facts);
    let wanted = table
        .chain(&draft.facts)
        .find_map(|facts| facts.place)
        .map(|(kind, _)| kind);
    let mut used = None;
    for (node, facts) in all_nodes(draft).zip(&draft.facts) {
        draft
            .network
            .node_mut(node)
            .set_energy(facts.energy)
            .expect("checked when it was read");
        let Some((kind, at)) = facts.place else {
            continue;
        };
        // Routers that were never placed report 0, 0.
        let on_globe = at.x.abs() <= 180.0 && at.y.abs() <= 90.0 && (at.x, at.y) != (0.0, 0.0);
        if Some(kind) == wanted && (kind == Coordinates::Planar || on_globe) {
            draft.network.node_mut(node).set_position(Some(at));
            used = wanted;
        } else {
            let name = draft.network.node(node).name();
            draft.warnings.add(WarningKind::BadPosition, || {
                format!("{} at {:?}", quote(name), (at.x, at.y))
            });
        }
    }
    used
}

fn warn_of_direction(draft: &mut Draft) {
    let network = &draft.network;
    let reached = network.reaches_sink();
    if reached.iter().all(|&reached| reached) {
        return;
    }
    let mut parts = UnionFind::new(network.node_count());
    for link in network.links().filter(|link| link.is_up()) {
        parts.union(link.from.index(), link.to.index());
    }
    let with_sink: HashSet<usize> = network
        .sinks()
        .map(|sink| parts.find_mut(sink.index()))
        .collect();
    for (id, node) in network.nodes() {
        if !reached[id.index()] && with_sink.contains(&parts.find_mut(id.index())) {
            draft
                .warnings
                .add(WarningKind::CutOffByDirection, || quote(node.name()));
        }
    }
}
