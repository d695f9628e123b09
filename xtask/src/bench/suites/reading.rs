//! Reading a large link table, against the time that LEMON takes to solve it.

use std::io::{BufWriter, Write};

use anyhow::{Result, ensure};
use netformats::Reader;
use netmodel::Network;
use tempfile::NamedTempFile;

use super::Suite;
use crate::bench::Options;
use crate::bench::expand::expand;
use crate::bench::instance::{LARGE, objective};
use crate::bench::measure::{exact, repeated};
use crate::bench::peer::Peer;
use crate::bench::table::{Table, Target, duration, figure, optional, whole};

pub(super) const SUITE: Suite = Suite {
    name: "reading",
    title: "Reading a link table",
    by_default: true,
    run,
};

fn run(options: &Options) -> Result<()> {
    let lemon = Peer::lemon()?;
    let table = Table::start(
        "From a CSV file in the page cache to a network, against LEMON's solve alone. Medians.",
        [
            "Nodes / sinks",
            "Rows",
            "Reading",
            "LEMON",
            "Reading ÷ LEMON",
            "Target",
        ],
    )?;
    let (size, repeats) = (options.size(LARGE), options.count(3));
    let network = size.draw(0, 1)?;
    let file = link_table(&network)?;
    let reader = Reader::new().sinks(network.sinks().map(|id| network.node(id).name()));
    let (reading, ours) = repeated(repeats, || Ok(reader.read(file.reopen()?)?))?;
    let (rows, links) = (network.link_count(), reading.network().link_count());
    ensure!(rows == links, "{rows} rows were read as {links} links");

    let solve = |lemon: Peer| {
        let (optimum, _) = exact(&network, &objective()?, 1)?;
        lemon.seconds(&expand(&network, &optimum)?, &optimum, repeats)
    };
    let theirs = lemon.map(solve).transpose()?;
    let ratio = theirs.map(|theirs| ours / theirs);
    table.row([
        size.to_string(),
        whole(rows as f64),
        duration(ours),
        optional(theirs, duration),
        optional(ratio, figure),
        options.judge(Target::AtMost(1.0), ratio),
    ])
}

fn link_table(network: &Network) -> Result<NamedTempFile> {
    let mut out = BufWriter::new(NamedTempFile::new()?);
    writeln!(out, "from,to,cost")?;
    for link in network.links() {
        let [from, to] = [link.from, link.to].map(|id| network.node(id).name());
        writeln!(out, "{from},{to},{}", link.cost)?;
    }
    Ok(out.into_inner()?)
}
