//! K7 connectivity traces: a JSON line, then delivery ratios by time, pair and channel.

use std::collections::{BTreeMap, BTreeSet};

use netmodel::NodeId;

use super::link_table::{FROM, TO};
use crate::draft::Draft;
use crate::error::{Result, fail};
use crate::json::{self, Value};
use crate::names::quote;
use crate::table::{Column, Schema, Table};
use crate::{WarningKind, values};

const SCHEMA: Schema<4> = Schema {
    columns: [
        FROM,
        TO,
        Column::number(&["pdr"]),
        Column::text(&["channel", "channels"]),
    ],
    required: 3,
};

pub(super) fn matches(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    text.starts_with('{')
        && lines.next().is_some_and(|line| line.ends_with('}'))
        && lines
            .next()
            .is_some_and(|line| !line.starts_with(['{', '}', ',', ']']) && line.contains(','))
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1.0;
    }

    /// The mean of both sets of samples, or 0 if there are none.
    fn with(self, other: Self) -> f64 {
        (self.sum + other.sum) / (self.count + other.count).max(1.0)
    }
}

/// The samples of one direction of a pair.
#[derive(Default)]
struct Samples {
    by_channel: BTreeMap<u32, Mean>,
    all_channels: Mean,
}

impl Samples {
    fn ratio(&self, channels: usize) -> f64 {
        let measured: f64 = self
            .by_channel
            .values()
            .map(|mean| mean.with(self.all_channels))
            .sum();
        let others =
            (channels - self.by_channel.len()) as f64 * self.all_channels.with(Mean::default());
        ((measured + others) / channels as f64).min(1.0)
    }
}

pub(super) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    draft.fix_cost("ETX");
    let end = text.len()
        - text
            .trim_start()
            .split_once('\n')
            .map_or(0, |(_, rest)| rest.len());
    let line = json::prepare(&text[..end], &draft.options.limits)?;
    let header = Value::parse(&line)?.object();
    let count = |key| header.text(key).and_then(|text| text.parse::<usize>().ok());
    let listed: BTreeSet<u32> =
        channels(&header.text("channels").unwrap_or_default()).collect::<Result<_>>()?;

    let Some(mut table) = SCHEMA.find(text) else {
        fail!(
            Field,
            "a K7 trace needs the columns src, dst and pdr below its JSON line"
        );
    };
    let [from, to, pdr, channel] = SCHEMA.locate(&mut table)?;
    if let Some(nodes) = count("node_count")
        && ids_are_below(&table, [from, to], nodes)?
    {
        draft.number_nodes(0, nodes, text.len())?;
    }

    let mut pairs: BTreeMap<[NodeId; 2], Samples> = BTreeMap::new();
    let mut seen = BTreeSet::new();
    let skipped = table.rows(|row| {
        let (Some(from), Some(to)) = (row.text(from), row.text(to)) else {
            return Ok(false);
        };
        let ends = [draft.node(from)?, draft.node(to)?];
        let measured = row
            .text(pdr)
            .is_some_and(|text| !text.eq_ignore_ascii_case("nan"));
        let Some(ratio) =
            row.number(pdr.filter(|_| measured), |text| values::ratio("pdr", text))?
        else {
            return Ok(false);
        };
        let samples = pairs.entry(ends).or_default();
        let mut named = channels(row.text(channel).unwrap_or_default()).peekable();
        if named.peek().is_none() {
            samples.all_channels.add(ratio.to_f64());
        }
        for channel in named {
            let channel = channel?;
            if listed.is_empty() || listed.contains(&channel) {
                seen.insert(channel);
                samples
                    .by_channel
                    .entry(channel)
                    .or_default()
                    .add(ratio.to_f64());
            } else {
                draft.warnings.add(WarningKind::IgnoredRow, || {
                    format!(
                        "line {}: channel {channel} is not in the header",
                        row.line()
                    )
                });
            }
        }
        Ok(true)
    })?;
    draft.warnings.merge(&skipped);

    // Early traces give only the number of channels.
    let channels = if listed.is_empty() {
        count("channel_count").unwrap_or(1).max(seen.len()).max(1)
    } else {
        listed.len()
    };
    let ratios: BTreeMap<_, _> = pairs
        .iter()
        .map(|(&ends, samples)| (ends, samples.ratio(channels)))
        .collect();
    for (&[from, to], &there) in &ratios {
        let back = ratios.get(&[to, from]).copied();
        match values::etx(there, back.unwrap_or(0.0)) {
            Some(cost) => draft.fixed_link([from, to], cost.into(), false)?,
            None if there > 0.0 => draft.warn_of_link(WarningKind::OneWayLink, [from, to]),
            None if back.is_none_or(|back| back == 0.0 && from <= to) => {
                draft.warn_of_link(WarningKind::DeadLink, [from, to])
            }
            None => {}
        }
    }
    Ok(())
}

/// The channels in `11`, `11.0`, `[11]` or `[11;12]`.
fn channels(text: &str) -> impl Iterator<Item = Result<u32>> {
    let parts = text
        .split(['[', ']', ',', ';', ' '])
        .filter(|part| !values::is_missing(part));
    parts.map(move |part| {
        let number = part.strip_suffix(".0").unwrap_or(part).parse();
        number.or_else(|_| {
            fail!(
                Value,
                "the channel {} is no whole number; leave it empty to mean all channels",
                quote(text)
            )
        })
    })
}

/// Whether nodes are numbered from 0, so that the header's count includes those never heard.
fn ids_are_below(table: &Table, columns: [Option<usize>; 2], count: usize) -> Result<bool> {
    let mut below = true;
    table.rows(|row| {
        let numbered = |id: &str| {
            id.parse::<usize>().is_ok_and(|n| n < count) && (id == "0" || !id.starts_with('0'))
        };
        below &= columns.iter().filter_map(|&at| row.text(at)).all(numbered);
        Ok(true)
    })?;
    Ok(below)
}
