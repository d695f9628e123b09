//! Runs a scenario file.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use experiment::{OutputDir, Scenario};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::terminal;

/// What the command line may change about a scenario.
#[derive(Args, Clone, Debug)]
pub struct Options {
    /// Use the scenario's `quick` settings, for a first look
    #[arg(long)]
    quick: bool,
    /// Trials at each point, in place of the scenario's
    #[arg(long, value_name = "N")]
    trials: Option<u64>,
    /// The seed, in place of the scenario's
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Where to write [default: results/NAME, which `cargo xtask` puts in target/]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

/// The name of the scenario in `file`.
pub fn name_of(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

/// Prints the results and writes them, by default to a folder in `results`.
pub fn run(file: &Path, options: &Options, results: &Path) -> Result<()> {
    let mut scenario = Scenario::read(file)?;
    if options.quick {
        scenario = scenario.quick();
    }
    if let Some(trials) = options.trials {
        scenario = scenario.with_trials(trials)?;
    }
    if let Some(seed) = options.seed {
        scenario = scenario.with_seed(seed);
    }
    let out = (options.out.clone()).unwrap_or_else(|| results.join(name_of(file)));
    let dir = OutputDir::prepare(&out)?;

    // The bar draws on standard error, and only when that is a terminal.
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} trials, {elapsed}")?;
    let bar = ProgressBar::no_length()
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    let results = scenario.run(move |done, total| {
        bar.set_length(total);
        bar.set_position(done);
    })?;

    // Neither a full disk nor a closed terminal should cost both copies of a long run.
    let written = dir.write(&results);
    terminal::print(&results.to_string())?;
    written?;
    terminal::tell(&format!("Wrote {}", out.join("report.html").display()));
    Ok(())
}
