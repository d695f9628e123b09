//! `evenhop route`.

mod answer;
mod dominators;
mod files;
mod forced;
mod json;
mod measures;
mod page;
mod solver;
mod summary;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueHint};
use evenhop::terminal;

use self::answer::Analysis;
pub(crate) use self::answer::Answer;
pub(crate) use self::solver::NoAnswer;
use self::summary::Summary;
pub(crate) use self::summary::reading;
use crate::folder::{self, Folder};
use crate::{goal, input};

pub(crate) const EXAMPLES: &str = "\
Examples:
  A community mesh, with a map in report/report.html:
    evenhop route meshviewer.json --out report
  A spreadsheet of from,to,etx that lists each link once:
    evenhop route links.csv --undirected --sink gw1 --sink gw2
  Rates, batteries and limits from a second table, balanced harder:
    evenhop route links.csv --nodes nodes.csv --alpha 2 --scale-by-energy
  What the distributed algorithm would cost in rounds and messages:
    evenhop route - --sink 10.0.0.1 --solver bp --json < netjson.json

Exit status:
  0  an answer                 3  the capacities cannot carry the rates
  2  bad usage or input        4  --max-rounds ran out";

#[derive(Args)]
#[group(id = "route")]
pub(crate) struct Options {
    #[command(flatten)]
    input: input::Options,
    #[command(flatten)]
    goal: goal::Options,
    #[command(flatten, next_help_heading = "Solver")]
    solver: solver::Options,
    /// Print the answer as one JSON object, in place of the summary
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Write next hops, paths, flows and an HTML report with a map into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Output")]
    out: Option<PathBuf>,
}

pub(crate) fn route(options: &Options) -> Result<()> {
    let folder = (options.out.as_deref())
        .map(|path| Folder::prepare(path, &files::NAMES, options.input.files()))
        .transpose()?;
    let input = options.input.load()?;
    let answer = Answer::find(&input, &options.goal, &options.solver)?;
    if options.json && folder.is_none() {
        return Ok(terminal::stream(|out| json::write(out, &answer, None))?);
    }

    let analysis = Analysis::of(&answer)?;
    let summary = Summary::new(&answer, &analysis);
    // Neither a full disk nor a closed terminal should cost both copies of the answer.
    let written = folder.map(|folder| files::write(&folder, &answer, &analysis, &summary));
    if options.json {
        terminal::stream(|out| json::write(out, &answer, Some(&analysis)))?;
    } else {
        terminal::print(summary.to_string().trim_end())?;
    }
    folder::announce(written)
}
