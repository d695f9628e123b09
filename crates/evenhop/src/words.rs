//! Counts, lists, names and figures, as people read them.

use netmodel::{LinkId, NodeId};
use report::{Cell, printable};

use crate::input::Input;

/// "1 node", "2 nodes".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a, b, c, d, e, f and 12 more".
pub(crate) fn list(mut items: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<_> = items.by_ref().take(6).collect();
    match items.count() {
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

/// A node's id, after its label if it has one: safe to print, and short enough for a line.
pub(crate) fn node(input: &Input, id: NodeId) -> String {
    let name = shortened(input.network().node(id).name(), 48);
    match input.reading.label(id) {
        Some(label) => format!("{} ({name})", shortened(label, 18)),
        None => name,
    }
}

fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", printable(&text[..end])),
        None => printable(text),
    }
}

/// "a -> b".
pub(crate) fn link(input: &Input, id: LinkId) -> String {
    let link = input.network().link(id);
    format!("{} -> {}", node(input, link.from), node(input, link.to))
}

/// Two decimals, or three digits of a small number.
pub(crate) fn rounded(value: f64) -> Cell {
    let decimals = if value > 0.0 {
        2.0 - value.log10().floor()
    } else {
        0.0
    };
    Cell::fixed(value, decimals.max(2.0) as u8)
}

/// Text in lines that fit a terminal.
pub(crate) fn wrapped(text: &str) -> String {
    let lines = textwrap::Options::new(80)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, lines)
}

/// Traffic that may be a sum of fractions, without the noise in its last digits.
pub(crate) fn amount(value: f64) -> f64 {
    format!("{value:.9e}").parse().unwrap_or(value)
}
