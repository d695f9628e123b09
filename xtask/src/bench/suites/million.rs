//! How the exact solver's time and memory grow up to a million nodes.

use anyhow::Result;

use super::Suite;
use crate::bench::Options;
use crate::bench::instance::{LARGE, Size, objective};
use crate::bench::machine::peak_gigabytes;
use crate::bench::measure::exact;
use crate::bench::table::{ABSENT, Table, Target, duration, figure, optional, whole};

pub(super) const SUITE: Suite = Suite {
    name: "million",
    title: "A million nodes",
    by_default: false,
    run,
};

fn run(options: &Options) -> Result<()> {
    let sizes = [LARGE, Size::new(1_000_000, 20_000)].map(|size| options.size(size));
    let table = Table::start(
        "The exact solver, certificate included. Times are medians. Memory is the peak of the \
         whole process, with the network, its generation and any suite that ran before.",
        [
            "Measure",
            &sizes[0].to_string(),
            &sizes[1].to_string(),
            "Ratio",
            "Target",
        ],
    )?;
    let [small, large] = sizes.map(|size| -> Result<_> {
        let network = size.draw(0, 1)?;
        let (_, seconds) = exact(&network, &objective()?, options.count(3))?;
        Ok((network.link_count() as f64, seconds, peak_gigabytes()))
    });
    let (small, large) = (small?, large?);
    let (links, seconds) = ([small.0, large.0], [small.1, large.1]);
    let row = |measure: &str, pair: [f64; 2], show: fn(f64) -> String, verdict: String| {
        let [small, large] = pair.map(show);
        table.row([
            measure.into(),
            small,
            large,
            figure(pair[1] / pair[0]),
            verdict,
        ])
    };
    row("Links", links, whole, ABSENT.into())?;
    row("Time", seconds, duration, ABSENT.into())?;
    // Ten times the links may take 20 times as long: twice as long for each.
    let each = [0, 1].map(|size| seconds[size] / links[size] * 1e6);
    let verdict = options.judge(Target::AtMost(2.0), Some(each[1] / each[0]));
    row(
        "Time for a million links",
        each,
        duration,
        format!("ratio {verdict}"),
    )?;
    table.row([
        "Peak memory, GB".into(),
        optional(small.2, figure),
        optional(large.2, figure),
        ABSENT.into(),
        options.judge(Target::AtMost(4.0), large.2),
    ])
}
