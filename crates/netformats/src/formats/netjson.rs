//! NetJSON NetworkGraph, alone or in a NetworkCollection.

use std::collections::{HashMap, HashSet};

use netmodel::{Cost, Network};

use super::json_graph::{each_link, each_node};
use crate::attributes::Survey;
use crate::detect::unsupported;
use crate::draft::Draft;
use crate::error::{Result, fail};
use crate::json::{Object, Value};
use crate::names::quote;
use crate::write::{FORMAT_VERSION, PROTOCOL};
use crate::{Direction, WarningKind};

/// What olsrd 0.6 and 0.9 report for a broken link.
const BROKEN: [u32; 2] = [4096, 4_194_304];

fn has_type(object: &Object, name: &str) -> bool {
    object
        .text("type")
        .is_some_and(|kind| kind.trim().eq_ignore_ascii_case(name))
}

fn is_graph(object: &Object) -> bool {
    has_type(object, "NetworkGraph")
        || ["protocol", "nodes", "links"]
            .iter()
            .all(|key| object.get(key).is_some())
}

pub(super) fn matches(top: &Object) -> bool {
    is_graph(top) || has_type(top, "NetworkCollection")
}

/// Gathers the graphs in `value`. Other objects in a collection say nothing about links.
fn gather<'a>(value: Value<'a>, graphs: &mut Vec<Object<'a>>) {
    let object = value.object();
    if is_graph(&object) {
        graphs.push(object);
    } else {
        object
            .array("collection")
            .into_iter()
            .flatten()
            .for_each(|item| gather(item, graphs));
    }
}

pub(super) fn read(root: Value, draft: &mut Draft) -> Result<()> {
    let mut graphs = Vec::new();
    gather(root, &mut graphs);
    let Some(first) = graphs.first() else {
        return Err(unsupported(
            "a NetworkCollection that holds no NetworkGraph",
        ));
    };
    let are_flows = first.text("protocol").is_some_and(|name| name == PROTOCOL);
    if let Some(version) = first
        .text("format_version")
        .filter(|v| are_flows && *v != FORMAT_VERSION.to_string())
    {
        fail!(
            Unsupported,
            "these flows have format version {}, and only {FORMAT_VERSION} is known; use a newer release",
            quote(&version)
        );
    }
    if graphs.iter().all(|graph| graph.array("links").is_none()) {
        fail!(Field, "a NetworkGraph needs a list of \"links\"");
    }
    let all = |key| -> Vec<_> {
        graphs
            .iter()
            .filter_map(|graph| graph.array(key))
            .flatten()
            .collect()
    };
    let (nodes, links) = (all("nodes"), all("links"));

    let mut survey = Survey::default();
    let mut owners = HashMap::new();
    each_node(&nodes, &["id"], draft, |draft, id, attributes, value| {
        survey.node(attributes);
        let facts = attributes.node_facts(draft)?;
        let node = draft.declare(id, facts)?;
        let addresses = value
            .object()
            .array("local_addresses")
            .into_iter()
            .flatten();
        owners.extend(
            addresses
                .filter_map(Value::text)
                .map(|address| (address, node)),
        );
        Ok(())
    })?;
    links
        .iter()
        .for_each(|link| survey.link(&link.attributes()));
    let cost = survey.choose_cost(&["cost"], draft)?;
    let chosen = draft.options.cost_attribute.is_some();
    if let Some(metric) = first
        .text("metric")
        .filter(|metric| !metric.is_empty() && cost.is_some() && !chosen)
    {
        draft.cost_name = Some(metric.into_owned());
    }

    let mut listed = Vec::new();
    each_link(&links, draft, |draft, ends, attributes| {
        let find =
            |network: &Network, id: &str| network.find(id).or_else(|| owners.get(id).copied());
        if let Some(ends) = draft.ends(ends, find) {
            listed.push((ends, attributes.link_facts(cost.as_deref(), draft)?));
        }
        Ok(())
    })?;
    let pairs: HashSet<_> = listed.iter().map(|&(ends, _)| ends).collect();
    let is_olsr = first
        .text("protocol")
        .is_some_and(|name| name.to_lowercase().contains("olsr") && !name.ends_with('2'));
    for ([from, to], facts) in listed {
        if is_olsr
            && !chosen
            && BROKEN
                .iter()
                .any(|&broken| facts.cost == Some(Cost::from(broken)))
        {
            draft.warn_of_link(WarningKind::BrokenLinkCost, [from, to]);
        }
        if pairs.contains(&[to, from])
            || are_flows && draft.options.direction != Direction::Undirected
        {
            draft.fixed_link([from, to], facts, false)?;
        } else {
            draft.link([from, to], facts, !are_flows)?;
        }
    }
    Ok(())
}
