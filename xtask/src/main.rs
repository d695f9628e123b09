//! `cargo xtask`: reproduces the papers' figures and runs the checks, from a checkout.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use anyhow::{Context, Result, bail};
use clap::{Args, Parser};
use experiment::{OutputDir, Scenario};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Reproduces the papers' figures and runs the checks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run scenarios/NAME.ron
    Reproduce {
        /// A scenario's name, or `all`
        #[arg(required_unless_present = "list")]
        name: Option<String>,
        /// List the scenarios
        #[arg(long, exclusive = true)]
        list: bool,
        #[command(flatten)]
        options: Options,
    },
    /// Run a scenario file
    Run {
        /// The scenario, in RON
        file: PathBuf,
        #[command(flatten)]
        options: Options,
    },
    /// Run every check in .ci/run
    Ci,
}

#[derive(Args)]
struct Options {
    /// Use the scenario's `quick` settings, for a first look
    #[arg(long)]
    quick: bool,
    /// Trials at each point, in place of the scenario's
    #[arg(long, value_name = "N")]
    trials: Option<u64>,
    /// The seed, in place of the scenario's
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Where to write; `all` makes a folder in it for each scenario [default: target/results/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Reproduce { name, options, .. } => match name {
            Some(name) => reproduce(&name, &options),
            None => list(),
        },
        Task::Run { file, options } => run(&file, options.out.clone(), &options),
        Task::Ci => ci(),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error:#}");
        return ExitCode::from(2);
    }
    ExitCode::SUCCESS
}

/// The checkout. Cargo's word at run time wins, since a build may be shared between checkouts.
fn root() -> PathBuf {
    let manifest = env::var_os("CARGO_MANIFEST_DIR");
    let mut dir = PathBuf::from(manifest.unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into()));
    dir.pop();
    dir
}

/// The name and file of each bundled scenario, in order of name.
fn bundled() -> Result<Vec<(String, PathBuf)>> {
    let dir = root().join("scenarios");
    let mut scenarios = Vec::new();
    for entry in fs::read_dir(&dir).with_context(|| format!("cannot read {}", dir.display()))? {
        let file = entry?.path();
        if file.extension().is_some_and(|extension| extension == "ron") {
            scenarios.push((name_of(&file), file));
        }
    }
    scenarios.sort();
    Ok(scenarios)
}

fn name_of(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

fn list() -> Result<()> {
    for (name, file) in bundled()? {
        print(&format!("{name:<14} {}", Scenario::read(&file)?.title()))?;
    }
    Ok(())
}

fn reproduce(wanted: &str, options: &Options) -> Result<()> {
    let scenarios = bundled()?;
    if wanted == "all" {
        return scenarios.iter().try_for_each(|(name, file)| {
            let out = options.out.as_ref().map(|dir| dir.join(name));
            run(file, out, options)
        });
    }
    let Some((_, file)) = scenarios.iter().find(|(name, _)| name == wanted) else {
        let names: Vec<_> = scenarios.into_iter().map(|(name, _)| name).collect();
        bail!(
            "no scenario is called `{wanted}`; choose {} or all, or give a file to `cargo xtask run`",
            names.join(", ")
        );
    };
    run(file, options.out.clone(), options)
}

fn run(file: &Path, out: Option<PathBuf>, options: &Options) -> Result<()> {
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
    let out = out.unwrap_or_else(|| root().join("target/results").join(name_of(file)));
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
    print(&results.to_string())?;
    written?;
    eprintln!("Wrote {}", out.join("report.html").display());
    Ok(())
}

/// Prints a line. A reader that has gone, such as `head`, is not an error.
fn print(text: &str) -> io::Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

fn ci() -> Result<()> {
    let script = root().join(".ci/run");
    let status = Command::new(&script).current_dir(root()).status();
    let status = status.with_context(|| format!("cannot run {}", script.display()))?;
    if !status.success() {
        bail!("the checks failed ({status})");
    }
    Ok(())
}
