//! A pseudoflow with prices that satisfy complementary slackness at the current step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::carried::Carried;
use super::graph::{Arc, Graph};
use super::word::{Overflow, Word};

/// One half of a node.
#[derive(Clone, Copy)]
pub(super) struct Half<W> {
    pub(super) price: W,
    /// The label of the search in progress: `MAX` if it has none, `MIN` if unreachable.
    pub(super) distance: W,
}

pub(super) struct State<'a, W> {
    pub(super) graph: Graph<'a, W>,
    /// Flow moves in multiples of this power of two.
    pub(super) step: u64,
    pub(super) halves: Vec<Half<W>>,
    /// By half: what arrives less what leaves. Sinks' leaving halves give and take freely.
    pub(super) excess: Vec<i64>,
    /// By node.
    pub(super) loads: Vec<u64>,
    /// By node: the cost for each unit of raising its load by a step, and of lowering it. `MAX`
    /// where it cannot be done.
    pub(super) load_slopes: Vec<[W; 2]>,
    pub(super) carried: Carried<W>,
    /// By link: the capacity left. Empty if no link has a limit.
    room: Vec<u64>,
}

impl<'a, W: Word> State<'a, W> {
    /// No flow, and as prices the distances to the sinks.
    pub(super) fn new(graph: Graph<'a, W>, step: u64) -> Result<Self, Overflow> {
        let halves = graph.halves();
        let mut state = Self {
            step,
            halves: vec![
                Half {
                    price: W::MAX,
                    distance: W::MAX
                };
                halves
            ],
            excess: vec![0; halves],
            loads: vec![0; halves / 2],
            load_slopes: vec![[W::MAX; 2]; halves / 2],
            carried: Carried::new(halves),
            room: graph
                .capacities
                .iter()
                .map(|capacity| capacity.fit(u64::MAX))
                .collect(),
            graph,
        };
        state.price_by_distance()?;
        for node in 0..halves / 2 {
            if state.is_reachable(node) {
                state.set_load(node, 0)?;
                state.excess[2 * node] = (state.graph.rates[node] / step * step) as i64;
            }
        }
        Ok(state)
    }

    fn price_by_distance(&mut self) -> Result<(), Overflow> {
        let mut heap = BinaryHeap::new();
        for node in (0..self.loads.len()).filter(|&node| self.graph.sinks[node]) {
            self.halves[2 * node + 1].price = W::ZERO;
            heap.push(Reverse((W::ZERO, node as u32)));
        }
        while let Some(Reverse((price, node))) = heap.pop() {
            let node = node as usize;
            if price > self.halves[2 * node + 1].price {
                continue;
            }
            let slope = W::narrow(self.graph.load_cost(node).slope(self.step / 2))?;
            let price = (price + slope).bounded()?;
            self.halves[2 * node].price = price;
            for arc in self.graph.arcs(2 * node) {
                let offer = price + arc.cost;
                if offer < self.halves[arc.other as usize].price && self.room(arc.link) > 0 {
                    self.halves[arc.other as usize].price = offer;
                    heap.push(Reverse((offer, arc.other / 2)));
                }
            }
        }
        for half in self.halves.iter_mut().filter(|half| half.price == W::MAX) {
            *half = Half {
                price: W::ZERO,
                distance: W::MIN,
            };
        }
        Ok(())
    }

    pub(super) fn is_reachable(&self, node: usize) -> bool {
        self.halves[2 * node].distance != W::MIN
    }

    #[inline]
    pub(super) fn is_ground(&self, half: usize) -> bool {
        half & 1 == 1 && self.graph.sinks[half / 2]
    }

    #[inline]
    pub(super) fn room(&self, link: u32) -> u64 {
        self.room.get(link as usize).copied().unwrap_or(u64::MAX)
    }

    /// Sets a load, leaving the excesses to the caller. A step is priced at its middle unit.
    pub(super) fn set_load(&mut self, node: usize, load: u64) -> Result<(), Overflow> {
        let (cost, step) = (self.graph.load_cost(node), self.step);
        let slope = |from: u64| W::narrow(cost.slope(from + step / 2));
        let fits = cost.limit().fit(load + step) == load + step;
        self.load_slopes[node] = [
            if fits { slope(load)? } else { W::MAX },
            if load > 0 {
                -slope(load - step)?
            } else {
                W::MAX
            },
        ];
        self.loads[node] = load;
        Ok(())
    }

    /// Adds flow to `arc`, which is listed at `half`, leaving the excesses to the caller.
    pub(super) fn add_flow(&mut self, half: usize, arc: Arc<W>, amount: u64) {
        let mut ends = [arc.other; 2];
        ends[half & 1] = half as u32;
        self.carried.add(ends, arc.link, arc.cost, amount);
        if let Some(room) = self.room.get_mut(arc.link as usize) {
            *room -= amount;
        }
    }

    /// Takes flow off a carried link, leaving the excesses to the caller.
    pub(super) fn remove_flow(&mut self, slot: u32, amount: u64) {
        if let Some(room) = self.room.get_mut(self.carried.entry(slot).link as usize) {
            *room += amount;
        }
        self.carried.remove(slot, amount);
    }

    /// Goes to a finer step: lets in more of each rate, and moves each flow and load to where the
    /// prices now want it.
    pub(super) fn refine(&mut self, step: u64) -> Result<(), Overflow> {
        let coarse = std::mem::replace(&mut self.step, step);
        for node in 0..self.loads.len() {
            if self.is_reachable(node) {
                self.excess[2 * node] += (self.graph.rates[node] % coarse / step * step) as i64;
                self.settle_load(node)?;
                if !self.room.is_empty() {
                    self.fill_links_into(2 * node);
                }
            }
        }
        Ok(())
    }

    fn settle_load(&mut self, node: usize) -> Result<(), Overflow> {
        let gap = self.halves[2 * node].price - self.halves[2 * node + 1].price;
        let before = self.loads[node];
        self.set_load(node, before)?;
        while self.load_slopes[node][0] < gap {
            self.set_load(node, self.loads[node] + self.step)?;
        }
        while self.load_slopes[node][1] < -gap {
            self.set_load(node, self.loads[node] - self.step)?;
        }
        let change = self.loads[node] as i64 - before as i64;
        self.excess[2 * node] -= change;
        self.excess[2 * node + 1] += change;
        Ok(())
    }

    fn fill_links_into(&mut self, head: usize) {
        for index in 0..self.graph.arcs(head).len() {
            let arc = self.graph.arcs(head)[index];
            if arc.cost + self.halves[head].price < self.halves[arc.other as usize].price {
                let amount = self.room(arc.link) / self.step * self.step;
                if amount > 0 {
                    self.add_flow(head, arc, amount);
                    self.excess[head] += amount as i64;
                    self.excess[arc.other as usize] -= amount as i64;
                }
            }
        }
    }
}
