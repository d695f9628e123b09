//! `evenhop compare`.

mod charts;
mod files;
mod findings;
mod json;
mod notes;
mod summary;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueHint, value_parser};
use evenhop::terminal;
use experiment::compare::DEFAULT_SECONDS;

use self::findings::Findings;
use crate::folder::{self, Folder};
use crate::route::Answer;
use crate::{goal, input};

pub(crate) const EXAMPLES: &str = "\
Examples:
  A community mesh, with charts and every table in report/report.html:
    evenhop compare meshviewer.json --out report
  A spreadsheet of from,to,etx that lists each link once:
    evenhop compare links.csv --undirected --sink gw1 --sink gw2
  With rates and batteries, which adds each method's lifetime:
    evenhop compare links.csv --nodes nodes.csv --alpha 2 --json

Exit status:
  0  an answer      2  bad usage or input      3  the capacities cannot carry the rates";

#[derive(Args)]
#[group(id = "compare")]
pub(crate) struct Options {
    #[command(flatten)]
    input: input::Options,
    #[command(flatten)]
    goal: goal::Options,
    /// For how many simulated seconds its figures are averaged
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SECONDS)]
    #[arg(value_parser = value_parser!(u32).range(1..=100_000), help_heading = "Link reversal")]
    seconds: u32,
    /// The seed of its random choices
    #[arg(
        long,
        value_name = "S",
        default_value_t = 1,
        help_heading = "Link reversal"
    )]
    seed: u64,
    /// Print the comparison as one JSON object, in place of the summary
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Write tables, figures and an HTML report into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Output")]
    out: Option<PathBuf>,
}

pub(crate) fn compare(options: &Options) -> Result<()> {
    let folder = (options.out.as_deref())
        .map(|path| Folder::prepare(path, &files::NAMES, options.input.files()))
        .transpose()?;
    let input = options.input.load()?;
    // What `route` would refuse or warn of is settled here, in its words.
    let answer = Answer::exact(&input, &options.goal)?;
    let findings = Findings::of(answer, options.seconds, options.seed)?;

    let written = folder.map(|folder| files::write(&folder, &findings));
    if options.json {
        terminal::stream(|out| json::write(out, &findings))?;
    } else {
        terminal::print(&summary::screen(&findings))?;
    }
    folder::announce(written)
}
