//! Link reversal on a network that has costs, directions and limits, of which it knows nothing.

use lrr::{Engine, Readings};
use netmodel::{LinkId, NodeId, Stream, Streams};

use super::measures::{Flow, Measures, Meter, NOISE};
use super::method::{Method, Reversal};
use super::overhead::{Overhead, Protocol, Sent};
use super::{Row, Setting};
use crate::error::Cause;
use crate::study::reversal::method::{self as heights, Mechanism, RihSettings};

/// A run at rest ends once it has visited this many links and sent this many messages, together.
const MAX_WORK: u64 = 10_000_000;

/// The links that link reversal can use: those with a way back, and those into a sink, which are
/// never reversed. Its flows are thus flows of the network itself.
pub(crate) struct TwoWayLinks {
    /// In order of their ends. Of parallel links, the cheapest.
    links: Vec<((NodeId, NodeId), LinkId)>,
    /// How many were left out for having no way back.
    pub(super) one_way: usize,
}

impl TwoWayLinks {
    pub(crate) fn of(meter: &Meter) -> Self {
        let network = meter.network();
        let leaving = meter.senders().flat_map(|(id, _)| network.links_from(id));
        let usable = leaving.filter(|link| link.is_up() && meter.serves(link.to));
        let mut all: Vec<_> = usable
            .map(|link| ((link.from, link.to), link.cost, link.id))
            .collect();
        all.sort_unstable();
        all.dedup_by_key(|link| link.0);

        let exists = |ends| all.binary_search_by_key(&ends, |link| link.0).is_ok();
        let links: Vec<_> = (all.iter())
            .filter(|&&((from, to), ..)| network.node(to).is_sink() || exists((to, from)))
            .map(|&(ends, _, id)| (ends, id))
            .collect();
        Self {
            one_way: all.len() - links.len(),
            links,
        }
    }

    fn between(&self, from: NodeId, to: NodeId) -> LinkId {
        let found = self.links.binary_search_by_key(&(from, to), |link| link.0);
        self.links[found.expect("only a sink lacks a link back, and it sends nothing")].1
    }
}

/// One variant's heights, a second at a time.
pub(crate) struct Run {
    variant: Reversal,
    engine: Engine,
    /// By node, in steps.
    rates: Vec<f64>,
    mechanism_rng: Stream,
    forwarding_rng: Stream,
    /// What had been sent at the last call of `take_sent`.
    counted: Sent,
}

impl Run {
    /// With no links yet. RIH's threshold is the paper's, for nodes that send `senders_rates`.
    pub(crate) fn new(
        variant: Reversal,
        meter: &Meter,
        senders_rates: &[f64],
        (streams, trial): (&Streams, u64),
    ) -> Result<Self, lrr::Error> {
        let network = meter.network();
        let (nodes, sinks) = (network.node_count(), network.sinks());
        let (full, rih) = (heights::Reversal::Full, RihSettings::default());
        Ok(Self {
            variant,
            engine: (variant.heights).engine(nodes, sinks, senders_rates, full, rih)?,
            rates: network
                .nodes()
                .map(|(_, node)| node.rate() as f64)
                .collect(),
            mechanism_rng: streams.rng(trial, "mechanism"),
            forwarding_rng: streams.rng(trial, "forwarding"),
            counted: Sent::default(),
        })
    }

    /// Changes the links, and mends the routes.
    pub(crate) fn connect(&mut self, links: &TwoWayLinks) -> Result<(), lrr::Error> {
        self.engine
            .set_links(links.links.iter().map(|link| link.0))?;
        self.engine.repair();
        Ok(())
    }

    /// Runs one round of the mechanism, and routes a second's traffic over the connected `links`.
    pub(crate) fn step(
        &mut self,
        meter: &Meter,
        links: &TwoWayLinks,
        second: u32,
    ) -> Result<(Vec<Flow>, Measures), Cause> {
        let (forwarding, rng) = (self.variant.forwarding, &mut self.forwarding_rng);
        let mut readings = Readings::at(second.into());
        let loads;
        if self.variant.heights.mechanism == Mechanism::Rih {
            // From a copy, so that ties fall as they do for the other mechanisms.
            loads = (self.engine).loads(forwarding, &self.rates, &mut rng.clone())?;
            readings = readings.with_loads(loads.by_node());
        }
        self.engine.balance(readings, &mut self.mechanism_rng)?;
        let flows = self.engine.flows(forwarding, &self.rates, rng)?.into_iter();
        let flows: Vec<_> = flows
            .map(|(from, to, flow)| (links.between(from, to), flow))
            .collect();

        // Lost traffic would flatter every measure.
        let measures = meter.measure(&flows);
        let nodes = self.rates.iter().zip(self.engine.connected());
        let sent = meter.in_units(nodes.filter(|node| *node.1).map(|node| node.0).sum());
        if (measures.delivered - sent).abs() > NOISE * sent {
            let id = Method::Reversal(self.variant).id();
            return Err(format!("{id} delivered {} of {sent}", measures.delivered).into());
        }
        Ok((flows, measures))
    }

    /// What was sent since the last call.
    pub(crate) fn take_sent(&mut self) -> Sent {
        let total = Sent::by_engine(self.engine.counters());
        total.since(std::mem::replace(&mut self.counted, total))
    }
}

/// Generates routes on a network that never changes, and lets the mechanism run.
pub(super) fn at_rest(
    variant: Reversal,
    meter: &Meter,
    links: &TwoWayLinks,
    setting: &Setting,
) -> Result<Row, Cause> {
    let rates: Vec<_> = meter
        .senders()
        .map(|(_, node)| node.rate() as f64)
        .collect();
    let mut run = Run::new(variant, meter, &rates, (&setting.streams, setting.trial))?;
    run.connect(links)?;
    let setup = run.take_sent();

    let network = meter.network();
    let (mut instants, mut carried) = (Vec::new(), vec![0.0; network.link_count()]);
    for second in 0..setting.seconds {
        let (flows, measures) = run.step(meter, links, second)?;
        flows
            .iter()
            .for_each(|(link, flow)| carried[link.index()] += flow);
        instants.push(measures);
        let visits = instants.len() * (network.node_count() + links.links.len());
        if visits as u64 + run.engine.counters().messages() > MAX_WORK {
            break;
        }
    }

    let (seconds, upkeep) = (instants.len() as f64, run.take_sent());
    let long_run = carried.iter().map(|sum| sum / seconds);
    let long_run: Vec<_> = (0..).map(LinkId::new).zip(long_run).collect();
    Ok(Row {
        method: Method::Reversal(variant),
        measures: Measures::over_time(&instants, &meter.measure(&long_run)),
        loads: meter.loads(&long_run),
        gap_pct: None,
        overhead: Some(Overhead {
            messages_per_s: upkeep.messages as f64 / seconds,
            transmissions_per_s: upkeep.transmissions as f64 / seconds,
            ..Overhead::once(Protocol::LinkReversal, setup)
        }),
        seconds: Some(instants.len() as u32),
    })
}
