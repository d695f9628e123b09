//! The node-link JSON of networkx and d3.

use netmodel::Network;

use super::json_graph::{each_link, each_node, ends};
use crate::attributes::{COSTS, Survey};
use crate::draft::Draft;
use crate::error::Result;
use crate::json::Value;

pub(super) fn read(
    nodes: &[Value],
    links: &[Value],
    directed: bool,
    draft: &mut Draft,
) -> Result<()> {
    let mut survey = Survey::default();
    let mut in_order = Vec::new();
    each_node(
        nodes,
        &["id", "key", "name"],
        draft,
        |draft, id, attributes, _| {
            survey.node(attributes);
            let facts = attributes.node_facts(draft)?;
            in_order.push(draft.declare(id, facts)?);
            Ok(())
        },
    )?;

    // networkx 1 and d3 name an end by its place in the list of nodes.
    let by_place = |id: &str| in_order.get(id.parse::<usize>().ok()?).copied();
    let (mut any_id, mut all_places) = (false, in_order.len() == nodes.len());
    for link in links {
        let attributes = link.attributes();
        survey.link(&attributes);
        for end in ends(&attributes).into_iter().flatten() {
            any_id = any_id || draft.network.find(end).is_some();
            all_places = all_places && by_place(end).is_some();
        }
    }
    let find = |network: &Network, id: &str| {
        if all_places && !any_id {
            by_place(id)
        } else {
            network.find(id)
        }
    };

    let cost = survey.choose_cost(&COSTS, draft)?;
    each_link(links, draft, |draft, ends, attributes| {
        let Some(ends) = draft.ends(ends, find) else {
            return Ok(());
        };
        let facts = attributes.link_facts(cost.as_deref(), draft)?;
        draft.link(ends, facts, !directed)
    })
}
