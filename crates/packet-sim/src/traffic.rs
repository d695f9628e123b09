use netmodel::{NodeId, Stream};
use rand::RngExt;
use rand_distr::{Exp1, Poisson};

use crate::error::{Error, within};

/// Flows between random pairs of nodes. They start as a Poisson process, last an exponential time,
/// and send a Poisson number of packets each step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Traffic {
    flows_per_node: f64,
    flow_steps: f64,
    packets_per_step: f64,
}

impl Traffic {
    /// The paper's low congestion, Table IV.
    pub const LOW: Self = Self {
        packets_per_step: 0.05,
        ..Self::HIGH
    };
    /// The paper's high congestion, Table IV.
    pub const HIGH: Self = Self {
        flows_per_node: 0.4,
        flow_steps: 5000.0,
        packets_per_step: 0.2,
    };

    /// From three means: of the flows at any time for each node, of the steps that a flow lasts,
    /// and of a flow's packets in a step.
    pub fn new(flows_per_node: f64, flow_steps: f64, packets_per_step: f64) -> Result<Self, Error> {
        within(
            "the number of flows for each node",
            flows_per_node,
            1e-6,
            100.0,
        )?;
        within("the length of a flow", flow_steps, 1.0, 1e12)?;
        within(
            "the number of packets in a step",
            packets_per_step,
            1e-6,
            100.0,
        )?;
        Ok(Self {
            flows_per_node,
            flow_steps,
            packets_per_step,
        })
    }
}

/// The flows under way.
#[derive(Clone, Debug)]
pub(crate) struct Flows {
    nodes: u32,
    flow_steps: f64,
    new_flows: Poisson<f64>,
    packets: Poisson<f64>,
    /// Source, destination and end.
    flows: Vec<(NodeId, NodeId, f64)>,
    rng: Stream,
}

impl Flows {
    /// Starts with the mean number of flows.
    pub(crate) fn new(nodes: usize, traffic: Traffic, rng: Stream) -> Self {
        let mean = traffic.flows_per_node * nodes as f64;
        let poisson = |mean| Poisson::new(mean).expect("a positive, finite mean");
        let mut flows = Self {
            nodes: nodes as u32,
            flow_steps: traffic.flow_steps,
            new_flows: poisson(mean / traffic.flow_steps),
            packets: poisson(traffic.packets_per_step),
            flows: Vec::new(),
            rng,
        };
        (0..mean.round() as u64).for_each(|_| flows.add(0));
        flows
    }

    fn add(&mut self, now: u64) {
        let source = self.rng.random_range(0..self.nodes);
        let destination = (source + self.rng.random_range(1..self.nodes)) % self.nodes;
        let end = now as f64 + self.flow_steps * self.rng.sample::<f64, _>(Exp1);
        self.flows.push((source.into(), destination.into(), end));
    }

    /// Calls `packet` with the source and destination of each packet of this step.
    pub(crate) fn step(&mut self, now: u64, mut packet: impl FnMut(NodeId, NodeId)) {
        self.flows.retain(|&(_, _, end)| end > now as f64);
        for &(source, destination, _) in &self.flows {
            (0..self.rng.sample(self.packets) as u64).for_each(|_| packet(source, destination));
        }
        (0..self.rng.sample(self.new_flows) as u64).for_each(|_| self.add(now));
    }
}
