//! The answer on one screen. The report opens with the same words and tables.

use std::cmp::Reverse;
use std::fmt;

use balanced_flow::Cut;
use report::{Cell, Table};

use super::answer::{Analysis, Answer};
use super::forced::{self, Peak};
use super::measures::Measures;
use crate::input::Input;
use crate::words::{self, count, rounded};

/// More sinks than this share a last row.
const SINK_ROWS: usize = 5;

pub(super) struct Summary {
    /// What was read, left out and solved.
    pub(super) opening: Vec<String>,
    pub(super) comparison: Table,
    pub(super) busiest: Option<Table>,
    /// What balancing does, and can do, about the peak.
    pub(super) verdict: String,
}

impl Summary {
    pub(super) fn new(answer: &Answer, analysis: &Analysis) -> Self {
        let measures = [&analysis.cheapest, answer.solution()]
            .map(|solution| Measures::of(answer.input, solution));
        let idle = analysis.forced.busiest.is_empty();
        Self {
            opening: [reading(answer), solving(answer)].concat(),
            comparison: comparison(answer, analysis, &measures),
            busiest: (!idle).then(|| busiest(answer, analysis)),
            verdict: if idle {
                "No traffic reaches a sink, so there is nothing to balance.".to_owned()
            } else {
                format!("{} {}", gain(&measures), prospect(answer, analysis))
            },
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for sentence in &self.opening {
            writeln!(f, "{}", words::wrapped(sentence))?;
        }
        for table in [&self.comparison].into_iter().chain(&self.busiest) {
            write!(f, "\n{table}")?;
        }
        writeln!(f, "\n{}", words::wrapped(&self.verdict))
    }
}

/// What was read, and how much of its traffic is routed.
pub(crate) fn reading(answer: &Answer) -> Vec<String> {
    let Input {
        reading,
        unit,
        name,
        ..
    } = answer.input;
    let network = reading.network();
    let solution = answer.solution();
    let mut lines = vec![format!(
        "Read {name} ({}{}, {}): {}, {}, {}.",
        if reading.is_gzipped() { "gzipped " } else { "" },
        reading.format(),
        reading
            .cost_name()
            .map_or("hop counts".to_owned(), |cost| format!(
                "costs from {}",
                report::printable(cost)
            )),
        count(network.node_count(), "node"),
        count(network.link_count(), "directed link"),
        count(solution.delivered().len(), "sink"),
    )];
    let delivered = unit.amount(solution.delivered().iter().map(|sink| sink.1).sum());
    let mut traffic = format!("Traffic routed: {delivered}.");
    if let left @ 1.. = forced::unrouted(solution) {
        traffic += &format!(" Did not fit: {}.", unit.amount(left));
    }
    if let cut_off @ 1.. = solution.unreachable().len() {
        traffic += &format!(
            " Left out: {} with no path to a sink.",
            count(cut_off, "node")
        );
    }
    lines.push(traffic);
    if unit.steps > 1 {
        lines.push(format!(
            "Traffic splits in steps of {}. Loads, and the penalty on them, are in your unit.",
            unit.amount(1)
        ));
    }
    lines
}

fn solving(answer: &Answer) -> Vec<String> {
    let setting = format!("Certified optimal for {}.", answer.goal);
    let phases = ["Beliefs", "Finish"]
        .into_iter()
        .zip(answer.solved.phases.into_iter().flatten());
    let phases = phases.map(|(name, traffic)| {
        let figures = [
            (traffic.rounds, "round"),
            (traffic.messages, "message"),
            (traffic.bytes, "byte"),
        ];
        let figures = figures.map(|(number, noun)| count(number as usize, noun));
        format!("{name}: {}.", figures.join(", "))
    });
    [setting].into_iter().chain(phases).collect()
}

fn comparison(answer: &Answer, analysis: &Analysis, measures: &[Measures; 2]) -> Table {
    let mut table = Table::new(["", "cheapest paths", "balanced", "change, %"]);
    let mut row = |label: &str, values: [Option<f64>; 2], cell: fn(f64) -> Cell| {
        let [before, after] = values.map(|value| value.map(cell).unwrap_or_default());
        let change = values[0]
            .zip(values[1])
            .and_then(|(from, to)| change(from, to));
        let change = change.map(|percent| Cell::fixed(percent, 1));
        table.push([label.into(), before, after, change.into()]);
    };
    let both = |measure: fn(&Measures) -> Option<f64>| measures.each_ref().map(measure);
    row("Total link cost", both(|m| Some(m.total_cost)), rounded);
    row("Peak load", both(|m| Some(m.max_load.to_f64())), Cell::from);
    row("Jain index", both(|m| Some(m.jain)), |jain| {
        Cell::fixed(jain, 3)
    });
    if measures.iter().any(|m| m.lifetime.is_some()) {
        row("Lifetime", both(|m| m.lifetime), rounded);
    }

    let pairs = analysis
        .cheapest
        .delivered()
        .iter()
        .zip(answer.solution().delivered());
    let mut sinks: Vec<_> = pairs
        .map(|(before, after)| (after.0, [before.1, after.1]))
        .collect();
    sinks.sort_by_key(|&(_, received)| Reverse(received[1]));
    let total = sinks
        .iter()
        .map(|(_, received)| received[1])
        .sum::<u64>()
        .max(1);
    let mut share = |label: String, received: [u64; 2]| {
        let shares = received.map(|steps| Cell::fixed(100.0 * steps as f64 / total as f64, 1));
        table.push([format!("% to {label}").into()].into_iter().chain(shares));
    };
    let named = if sinks.len() > SINK_ROWS {
        SINK_ROWS - 1
    } else {
        sinks.len()
    };
    let (named, others) = sinks.split_at(named);
    for &(id, received) in named {
        share(words::node(answer.input, id), received);
    }
    if !others.is_empty() {
        let received = [0, 1].map(|k| others.iter().map(|(_, received)| received[k]).sum());
        share(count(others.len(), "other sink"), received);
    }
    table
}

fn change(from: f64, to: f64) -> Option<f64> {
    (from > 0.0).then(|| 100.0 * (to / from - 1.0))
}

fn busiest(answer: &Answer, analysis: &Analysis) -> Table {
    let unit = answer.input.unit;
    let mut table = Table::new([
        "Busiest nodes",
        "cheapest paths",
        "balanced",
        "least possible",
        "forced",
    ]);
    for &(id, least) in &analysis.forced.busiest {
        let load = answer.solution().loads()[id.index()];
        let forced = match (least, &analysis.forced.peak) {
            (None, _) => "not checked",
            (Some(least), _) if least == load => "yes",
            (_, Peak::ForcedBy(Some(cut))) if cut.nodes().contains(&id) => "as a group",
            _ => "no",
        };
        table.push([
            Cell::from(words::node(answer.input, id)),
            unit.amount(analysis.cheapest.loads()[id.index()]).into(),
            unit.amount(load).into(),
            least.map(|least| unit.amount(least)).into(),
            forced.into(),
        ]);
    }
    table
}

fn gain([cheapest, balanced]: &[Measures; 2]) -> String {
    let (before, after) = (cheapest.max_load, balanced.max_load);
    let rise = change(cheapest.total_cost, balanced.total_cost).filter(|&rise| rise >= 0.05);
    if after == before {
        let price = rise.map(|rise| format!(", and adds {rise:.1}% to the link cost"));
        return format!(
            "Balancing leaves the peak load at {after}{}.",
            price.unwrap_or_default()
        );
    }
    let verb = if after.to_f64() < before.to_f64() {
        "lowers"
    } else {
        "raises"
    };
    let price = rise
        .map(|rise| format!(", for {rise:.1}% more link cost"))
        .unwrap_or_default();
    format!("Balancing {verb} the peak load from {before} to {after}{price}.")
}

fn prospect(answer: &Answer, analysis: &Analysis) -> String {
    const FORCED: &str = "That peak is forced by the topology";
    const MEND: &str = "No routing lowers it; a new link or sink could.";
    let unit = answer.input.unit;
    let advice = match answer.goal.reference_energy {
        Some(_) => "--scale-by-energy favours lifetime over the peak",
        None => "a higher --alpha or --weight moves toward it, at more link cost",
    };
    match &analysis.forced.peak {
        Peak::ForcedAt(id) => {
            let name = words::node(answer.input, *id);
            format!("{FORCED}: all that {name} sends has no other way. {MEND}")
        }
        Peak::ForcedBy(Some(cut)) => format!("{FORCED}: {}. {MEND}", narrows(answer.input, cut)),
        Peak::ForcedBy(None) => format!("{FORCED}: any lower peak delivers less."),
        Peak::Avoidable(Some(least)) => {
            format!(
                "The lowest peak of any routing is {}: {advice}.",
                unit.amount(*least)
            )
        }
        Peak::Avoidable(None) => format!("Some routing has a lower peak: {advice}."),
        Peak::NotChecked => "The network is too large to check whether that is forced.".to_owned(),
    }
}

fn narrows(input: &Input, cut: &Cut) -> String {
    let nodes = cut.nodes().iter().map(|&id| words::node(input, id));
    let links = (cut.links().iter())
        .filter(|&&id| input.network().link(id).is_up())
        .map(|&id| format!("the link {}", words::link(input, id)));
    format!(
        "traffic of {} must pass {}",
        input.unit.amount(cut.demand()),
        words::list(nodes.chain(links))
    )
}
