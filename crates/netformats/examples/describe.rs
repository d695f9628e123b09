//! Prints a network as it was read.
//!
//! `cargo run -p netformats --example describe -- FILE [--nodes FILE] [--cost-attr NAME]
//! [--undirected] [--summary] [SINK]...`

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write, stdout};
use std::process::ExitCode;

use netformats::{Direction, Limits, NodeTable, Reader};

fn main() -> ExitCode {
    match describe() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn describe() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    let file = File::open(args.next().ok_or("name a network file")?)?;
    let (mut reader, mut sinks, mut summary) = (Reader::new(), Vec::new(), false);
    while let Some(arg) = args.next() {
        let mut value = || args.next().ok_or("an option lacks its value");
        match arg.as_str() {
            "--nodes" => {
                reader =
                    reader.node_table(NodeTable::read(File::open(value()?)?, &Limits::default())?)
            }
            "--cost-attr" => reader = reader.cost_attribute(value()?),
            "--undirected" => reader = reader.direction(Direction::Undirected),
            "--summary" => summary = true,
            _ => sinks.push(arg),
        }
    }
    let reading = reader.sinks(sinks).read(file)?;
    for warning in reading.warnings() {
        eprintln!("warning: {warning}");
    }

    let network = reading.network();
    let mut out = BufWriter::new(stdout().lock());
    let (nodes, links) = (network.node_count(), network.link_count());
    writeln!(
        out,
        "{}: {nodes} nodes, {links} links, unit {}",
        reading.format(),
        reading.unit()
    )?;
    if !summary {
        for (_, node) in network.nodes() {
            let (name, rate, sink) = (node.name(), node.rate(), node.is_sink());
            writeln!(
                out,
                "node\t{name}\t{rate}\t{sink}\t{}\t{:?}\t{:?}",
                node.max_load(),
                node.energy(),
                node.position()
            )?;
        }
        for link in network.links() {
            let [from, to] = [link.from, link.to].map(|end| network.node(end).name());
            writeln!(out, "link\t{from}\t{to}\t{}\t{}", link.cost, link.capacity)?;
        }
    }
    Ok(out.flush()?)
}
