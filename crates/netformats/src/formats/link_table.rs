//! CSV and TSV, one link a row.

use std::collections::HashMap;

use netmodel::NodeId;

use crate::draft::{Draft, LinkFacts};
use crate::error::{Result, fail};
use crate::names::{folded, list, quote};
use crate::table::{Column, Schema, Table};
use crate::{WarningKind, detect, loads, values};

pub(super) const FROM: Column = Column::text(&["from", "source", "src"]);
pub(super) const TO: Column = Column::text(&["to", "target", "dst", "dest", "destination"]);

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let chosen = draft.options.cost_attribute.as_deref();
    let key = chosen.map(Table::key);
    let named = key.as_deref().map(|key| [key]);
    let costs: &[&str] = named
        .as_ref()
        .map_or(&["cost", "etx", "weight", "pdr"], |named| named);
    let (costs, traffic): (&[&str], &[&str]) = match draft.options.stream {
        Some(_) => (&[], loads::TRAFFIC),
        None => (costs, &[]),
    };
    let schema = Schema {
        columns: [
            FROM,
            TO,
            Column::number(costs),
            Column::number(&["capacity"]),
            Column::number(traffic),
        ],
        required: 2,
    };
    let mut table = schema
        .find(text)
        .ok_or_else(|| detect::unsupported(&detect::describe_text(text)))?;
    let columns = schema.locate(&mut table)?;
    let [from, to, cost, capacity, traffic] = columns;
    let capacity = capacity.filter(|_| capacity != cost);
    if let (Some(name), None) = (chosen, cost) {
        fail!(
            Field,
            "--cost-attr names {}, but the table's columns are {}",
            quote(name),
            list(table.other_titles(&[]))
        );
    }
    if draft.options.stream.is_some() {
        if capacity.is_none() {
            fail!(
                Field,
                "a stream needs a `capacity` column, but the table's columns are {}",
                list(table.other_titles(&[]))
            );
        }
        draft.loads.unit = loads::unit([capacity, traffic].map(|at| Some(table.title(at?))))?;
    }
    draft.warnings.merge(&table.notices(&columns));
    draft.cost_candidates = table
        .other_titles(&columns)
        .into_iter()
        .map(Into::into)
        .collect();
    let title = cost.map(|at| table.title(at));
    let is_ratio = title.is_some_and(|title| Table::key(title) == "pdr");
    let in_percent = title.is_some_and(|title| title.contains('%'));
    draft.cost_name = if is_ratio {
        Some("ETX".into())
    } else {
        title.map(Into::into)
    };

    let mut last: Option<NodeId> = None;
    let mut percentage = String::new();
    let skipped = table.rows(|row| {
        let (Some(from), Some(to)) = (row.text(from), row.text(to)) else {
            return Ok(false);
        };
        if from.contains('\n') || to.contains('\n') {
            fail!(
                Syntax,
                "the id {} spans lines; look for a stray quote",
                quote(if from.contains('\n') { from } else { to })
            );
        }
        // Most tables list a node's links together.
        let sender = match last {
            Some(node) if draft.network.node(node).name() == from => node,
            _ => *last.insert(draft.node(from)?),
        };
        let ends = [sender, draft.node(to)?];
        let capacity = row
            .number(capacity, |text| values::limit("capacity", text))?
            .flatten();
        let traffic = row.number(traffic, |text| values::amount("traffic", text))?;
        let cost = row.number(cost, |text| {
            if !is_ratio {
                return values::cost(text).map(Some);
            }
            let mut text = text;
            if in_percent {
                percentage.clear();
                percentage.extend([text.trim_end_matches('%'), "%"]);
                text = &percentage;
            }
            Ok(values::etx(values::ratio("pdr", text)?.to_f64(), 1.0))
        })?;
        match cost {
            Some(None) => draft.warn_of_link(WarningKind::DeadLink, ends),
            cost => draft.link(
                ends,
                LinkFacts {
                    cost: cost.flatten(),
                    capacity,
                    traffic,
                },
                false,
            )?,
        }
        Ok(true)
    })?;
    draft.warnings.merge(&skipped);
    warn_of_similar_ids(draft);
    Ok(())
}

/// A table lists no nodes, so a slip of the shift key makes a new one.
fn warn_of_similar_ids(draft: &mut Draft) {
    let network = &draft.network;
    let mut seen = HashMap::new();
    for name in network.nodes().map(|(_, node)| node.name()) {
        let Some(plain) = folded(name) else { continue };
        let twin = network
            .find(&plain)
            .map(|node| network.node(node).name())
            .filter(|&twin| twin != name);
        if let Some(twin) = seen.insert(plain, name).or(twin) {
            draft.warnings.add(WarningKind::SimilarIds, || {
                format!("{} and {}", quote(twin), quote(name))
            });
        }
    }
}
