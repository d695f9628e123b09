use netmodel::{NodeId, Stream};
use rand::Rng;

use crate::error::{Error, within};
use crate::topology::Topology;

/// How links fail and recover: each is a two-state Markov chain of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Links {
    stay_up: f64,
    stay_down: f64,
}

impl Links {
    /// Always up.
    pub const STATIC: Self = Self {
        stay_up: 1.0,
        stay_down: 0.0,
    };
    /// Up 80% of the time, as in the paper's Table III.
    pub const DYNAMIC: Self = Self {
        stay_up: 0.8,
        stay_down: 0.2,
    };
    /// Up 55% of the time, as in the paper's Table III.
    pub const DELAY_TOLERANT: Self = Self {
        stay_up: 0.5,
        stay_down: 0.4,
    };

    /// From the chances that a link stays up for another step (the paper's α) and stays down (β).
    /// They cannot both be 1.
    pub fn new(stay_up: f64, stay_down: f64) -> Result<Self, Error> {
        within("the chance to stay up", stay_up, 0.0, 1.0)?;
        within(
            "the chance to stay down",
            stay_down,
            0.0,
            if stay_up == 1.0 { 0.999_999 } else { 1.0 },
        )?;
        Ok(Self { stay_up, stay_down })
    }

    /// The share of time that a link is up: (1 − β) / (2 − α − β). The paper's formula for π gives
    /// the share that it is down.
    pub fn availability(self) -> f64 {
        (1.0 - self.stay_down) / ((1.0 - self.stay_up) + (1.0 - self.stay_down))
    }
}

/// Which links are up.
#[derive(Clone, Debug)]
pub(crate) struct LinkState {
    /// By the state now: the chance to be up next, out of 2³².
    chances: [u64; 2],
    up: Vec<bool>,
    /// By node: the neighbours over links that are up.
    pub(crate) neighbours: Vec<Vec<NodeId>>,
    rng: Stream,
}

fn out_of_2_to_32(chance: f64) -> u64 {
    (chance * 4_294_967_296.0) as u64
}

impl LinkState {
    /// Starts in the steady state.
    pub(crate) fn new(topology: &Topology, links: Links, rng: Stream) -> Self {
        let chances = [out_of_2_to_32(links.availability()); 2];
        let mut state = Self {
            chances,
            up: vec![true; topology.links.len()],
            neighbours: topology.neighbours.clone(),
            rng,
        };
        state.step(topology);
        state.chances = [1.0 - links.stay_down, links.stay_up].map(out_of_2_to_32);
        state
    }

    pub(crate) fn step(&mut self, topology: &Topology) {
        // Links that never fail all started up.
        if self.chances[1] == 1 << 32 {
            return;
        }
        self.neighbours.iter_mut().for_each(Vec::clear);
        for (up, &[a, b]) in self.up.iter_mut().zip(&topology.links) {
            *up = u64::from(self.rng.next_u32()) < self.chances[usize::from(*up)];
            // Adding and taking back costs less than a branch that is a coin toss.
            for (node, other) in [(a, b), (b, a)] {
                let list = &mut self.neighbours[node.index()];
                list.push(other);
                list.truncate(list.len() - usize::from(!*up));
            }
        }
    }
}
