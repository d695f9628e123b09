use std::collections::HashSet;
use std::io::Read;

use netmodel::Position;

use crate::draft::Facts;
use crate::error::{Result, fail};
use crate::names::quote;
use crate::table::{Column, Schema};
use crate::text::Text;
use crate::warning::Warnings;
use crate::{Coordinates, Limits, WarningKind, values};

const SCHEMA: Schema<10> = Schema {
    columns: [
        Column::text(&["id", "node", "node_id"]),
        Column::number(&["rate"]),
        Column::text(&["sink", "is_sink"]),
        Column::number(&["x"]),
        Column::number(&["y"]),
        Column::number(&["longitude", "lon", "lng", "long"]),
        Column::number(&["latitude", "lat"]),
        Column::number(&["energy"]),
        Column::number(&["max_load"]),
        Column::text(&["label", "hostname", "name"]),
    ],
    required: 1,
};

/// A table of facts about nodes: `id` and any of `rate`, `sink`, `x`, `y`, `energy`, `max_load`,
/// `longitude`, `latitude` and `label`. An empty cell changes nothing.
#[derive(Clone, Debug)]
pub struct NodeTable {
    pub(crate) rows: Vec<(String, Facts)>,
    pub(crate) warnings: Warnings,
}

impl NodeTable {
    /// Reads a table from a file or a byte slice. Its warnings appear in the
    /// [`Reading`](crate::Reading) that it is used for.
    ///
    /// # Errors
    ///
    /// A table that is damaged, ambiguous or beyond `limits`, with the line where there is one.
    pub fn read(input: impl Read, limits: &Limits) -> Result<Self> {
        let Text {
            content,
            mut warnings,
            ..
        } = Text::read(input, limits)?;
        let Some(mut table) = SCHEMA.find(&content) else {
            fail!(
                Field,
                "a node table needs a header row with id and any of rate, sink, x, y, energy and max_load, but this file begins {}",
                quote(content.trim_start().lines().next().unwrap_or_default())
            );
        };
        let columns = SCHEMA.locate(&mut table)?;
        let [
            id,
            rate,
            sink,
            x,
            y,
            longitude,
            latitude,
            energy,
            max_load,
            label,
        ] = columns;
        warnings.merge(&table.notices(&columns));
        let (kind, x, y) = match (longitude, latitude) {
            (None, None) => (Coordinates::Planar, x, y),
            _ => (Coordinates::Geographic, longitude, latitude),
        };

        let (mut rows, mut seen) = (Vec::new(), HashSet::new());
        let skipped = table.rows(|row| {
            let Some(id) = row.text(id) else {
                return Ok(false);
            };
            if !seen.insert(id.to_owned()) {
                fail!(
                    Value,
                    "the id {} has a row already; keep one row a node",
                    quote(id)
                );
            }
            if rows.len() >= limits.nodes {
                fail!(
                    Limit,
                    "the table has more nodes than the limit of {}",
                    limits.nodes
                );
            }
            let coordinate = |column| row.number(column, |text| values::real("coordinate", text));
            let place = match (coordinate(x)?, coordinate(y)?) {
                (Some(x), Some(y)) => Some((kind, Position::new(x, y))),
                (None, None) => None,
                _ => {
                    warnings.add(WarningKind::BadPosition, || {
                        format!("{} has one coordinate", quote(id))
                    });
                    None
                }
            };
            let mut facts = Facts {
                label: None,
                sink: row.number(sink, |text| values::flag("sink", text))?,
                rate: row.number(rate, |text| values::amount("rate", text))?,
                max_load: row
                    .number(max_load, |text| values::limit("max_load", text))?
                    .flatten(),
                energy: row.number(energy, values::energy)?,
                place,
            };
            facts.set_label(row.text(label));
            rows.push((id.to_owned(), facts));
            Ok(true)
        })?;
        if rows.is_empty() {
            fail!(Syntax, "the node table has no row with an id");
        }
        warnings.merge(&skipped);
        Ok(Self { rows, warnings })
    }
}
