//! The JSON answer. Fields may be added; none is ever renamed, removed or given a new meaning.

use std::io::{self, Write};

use bp_route::Traffic;
use serde::Serialize;

use super::answer::{Analysis, Answer};
use super::forced::Peak;
use super::measures::Measures;
use super::solver::Solver;
use crate::json::{self, Read};
use crate::unit::Amount;

#[derive(Serialize)]
struct Document<'a> {
    format_version: u32,
    status: &'static str,
    solver: Solver,
    alpha: f64,
    weight: f64,
    reference_energy: Option<f64>,
    flow_step: Amount,
    objective: f64,
    rounding_bound: f64,
    #[serde(flatten)]
    measures: Measures<'a>,
    rounds: Option<u64>,
    phases: Vec<Phase>,
    input: Read,
    flows: Vec<Flow<'a>>,
    unreachable: Vec<&'a str>,
    unrouted: Vec<Unrouted<'a>>,
    warnings: &'a [String],
    timing: Timing,
    #[serde(skip_serializing_if = "Option::is_none")]
    analysis: Option<Findings<'a>>,
}

#[derive(Serialize)]
struct Phase {
    name: &'static str,
    rounds: u64,
    messages: u64,
    bytes: u64,
}

#[derive(Serialize)]
struct Flow<'a> {
    from: &'a str,
    to: &'a str,
    flow: Amount,
    cost: f64,
}

#[derive(Serialize)]
struct Unrouted<'a> {
    id: &'a str,
    rate: Amount,
}

#[derive(Serialize)]
struct Timing {
    read_seconds: f64,
    solve_seconds: f64,
}

#[derive(Serialize)]
struct Findings<'a> {
    cheapest: Measures<'a>,
    busiest: Vec<Busy<'a>>,
    max_load_forced: Option<bool>,
    least_max_load: Option<Amount>,
}

#[derive(Serialize)]
struct Busy<'a> {
    id: &'a str,
    load: Amount,
    least_load: Option<Amount>,
}

/// Writes one object on one line.
pub(super) fn write(
    out: &mut dyn Write,
    answer: &Answer,
    analysis: Option<&Analysis>,
) -> io::Result<()> {
    let Answer {
        input,
        goal,
        solved,
        ..
    } = answer;
    let (network, unit) = (input.network(), input.unit);
    let solution = answer.solution();
    let name = |id| network.node(id).name();
    let flows = solution.flows().iter().map(|&(id, flow)| {
        let link = network.link(id);
        Flow {
            from: name(link.from),
            to: name(link.to),
            flow: unit.amount(flow),
            cost: link.cost.to_f64(),
        }
    });
    let unrouted = solution.unrouted().iter().map(|&(id, steps)| Unrouted {
        id: name(id),
        rate: unit.amount(steps),
    });
    let phases = ["beliefs", "finish"]
        .into_iter()
        .zip(solved.phases.into_iter().flatten());
    let phase = |(name, traffic): (_, Traffic)| Phase {
        name,
        rounds: traffic.rounds,
        messages: traffic.messages,
        bytes: traffic.bytes,
    };
    let document = Document {
        format_version: 1,
        status: answer.status(),
        solver: answer.solver,
        alpha: goal.alpha,
        weight: goal.weight.to_f64(),
        reference_energy: goal.reference_energy,
        flow_step: unit.amount(1),
        objective: goal.value(solution),
        rounding_bound: solved.rounding_bound,
        measures: Measures::of(input, solution),
        rounds: solved
            .phases
            .map(|[beliefs, finish]| beliefs.rounds + finish.rounds),
        phases: phases.map(phase).collect(),
        input: Read::of(input),
        flows: flows.collect(),
        unreachable: solution.unreachable().iter().map(|&id| name(id)).collect(),
        unrouted: unrouted.collect(),
        warnings: &answer.warnings,
        timing: Timing {
            read_seconds: input.seconds,
            solve_seconds: solved.seconds,
        },
        analysis: analysis.map(|analysis| findings(answer, analysis)),
    };
    json::write_line(out, &document)
}

fn findings<'a>(answer: &Answer<'a>, analysis: &Analysis) -> Findings<'a> {
    let (network, unit) = (answer.input.network(), answer.input.unit);
    let busiest: Vec<_> = (analysis.forced.busiest.iter())
        .map(|&(id, least)| Busy {
            id: network.node(id).name(),
            load: unit.amount(answer.solution().loads()[id.index()]),
            least_load: least.map(|least| unit.amount(least)),
        })
        .collect();
    let (max_load_forced, least_max_load) = match analysis.forced.peak {
        Peak::ForcedAt(_) | Peak::ForcedBy(_) => (Some(true), Some(busiest[0].load)),
        Peak::Avoidable(least) => (Some(false), least.map(|least| unit.amount(least))),
        Peak::NotChecked => (None, None),
    };
    Findings {
        cheapest: Measures::of(answer.input, &analysis.cheapest),
        busiest,
        max_load_forced,
        least_max_load,
    }
}
