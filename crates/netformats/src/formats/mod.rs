//! One reader a format, and the choice between them.

mod dimacs;
mod graphml;
mod json_graph;
mod k7;
mod link_table;
mod meshviewer;
mod netjson;
mod node_link;
mod xml;

use crate::Format;
use crate::draft::Draft;
use crate::error::Result;

/// Reads `text` into `draft`, in the format that its content shows.
pub(crate) fn read(text: &str, draft: &mut Draft) -> Result<Format> {
    let start = text.trim_start();
    let is_array = start
        .strip_prefix('[')
        .is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
    if k7::matches(start) {
        k7::read(text, draft).map(|()| Format::K7)
    } else if start.starts_with('{') || is_array {
        json_graph::read(text, draft)
    } else if start.starts_with('<') {
        graphml::read(text, draft).map(|()| Format::GraphMl)
    } else if dimacs::matches(start) {
        dimacs::read(text, draft).map(|()| Format::Dimacs)
    } else {
        link_table::read(text, draft).map(|()| Format::LinkTable)
    }
}
