//! Dijkstra's search from one unbalanced half to the nearest that can make up for it.
//!
//! With `PUSH` it starts at an excess and follows residual arcs; without, it starts at a deficit
//! and follows them backwards. Only the halves that it settles change their prices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::carried::NONE;
use super::state::State;
use super::word::{Overflow, Word};

/// How a half was reached: from its twin, or else over the arc or carried link `index` of `from`.
#[derive(Clone, Copy, Default)]
struct Step {
    from: u32,
    index: u32,
}

pub(super) struct Search<W> {
    heap: BinaryHeap<Reverse<(W, u32)>>,
    /// Halves at the distance being settled. Most arcs used are tight, and so bypass the heap.
    level: Vec<u32>,
    labelled: Vec<u32>,
    steps: Vec<Step>,
    /// The nearest target so far, and its distance.
    best: (W, usize),
    /// Halves from which no target can be reached at this step.
    pub(super) stuck: Vec<bool>,
}

impl<W: Word> Search<W> {
    pub(super) fn new(halves: usize) -> Self {
        Self {
            heap: BinaryHeap::new(),
            level: Vec::new(),
            labelled: Vec::new(),
            steps: vec![Step::default(); halves],
            best: (W::MAX, 0),
            stuck: vec![false; halves],
        }
    }

    /// Clears every excess (`PUSH`) or deficit that can be cleared.
    pub(super) fn drain<const PUSH: bool>(&mut self, state: &mut State<W>) -> Result<(), Overflow> {
        self.stuck.fill(false);
        for start in 0..state.halves.len() {
            while surplus::<PUSH>(state.excess[start]) > 0
                && !self.stuck[start]
                && !state.is_ground(start)
            {
                if let Some(target) = self.find::<PUSH>(state, start)? {
                    self.augment::<PUSH>(state, start, target)?;
                }
            }
        }
        Ok(())
    }

    /// Finds the nearest target, and moves prices so that the path to it is tight.
    fn find<const PUSH: bool>(
        &mut self,
        state: &mut State<W>,
        start: usize,
    ) -> Result<Option<usize>, Overflow> {
        self.best = (W::MAX, start);
        self.heap.clear();
        self.level.clear();
        self.level.push(start as u32);
        self.labelled.push(start as u32);
        state.halves[start].distance = W::ZERO;
        let mut reach = W::ZERO;
        while reach < self.best.0 {
            if let Some(half) = self.level.pop() {
                self.expand::<PUSH>(state, half as usize, reach);
            } else if let Some(Reverse((distance, half))) = self.heap.pop() {
                if distance == state.halves[half as usize].distance {
                    reach = distance.bounded()?;
                    self.level.push(half);
                }
            } else {
                break;
            }
        }

        let (goal, target) = self.best;
        for index in self.labelled.drain(..) {
            let half = &mut state.halves[index as usize];
            let distance = std::mem::replace(&mut half.distance, W::MAX);
            if target == start {
                self.stuck[index as usize] = true;
            } else if distance < goal {
                half.price = (half.price + signed::<PUSH, W>(goal - distance)).bounded()?;
            }
        }
        Ok((target != start).then_some(target))
    }

    #[inline]
    fn expand<const PUSH: bool>(&mut self, state: &mut State<W>, half: usize, reach: W) {
        let base = reach - signed::<PUSH, W>(state.halves[half].price);
        let from = half as u32;
        // Links are followed in their own direction from this side, and undone from the other.
        let along = (half & 1 == 1) == PUSH;
        if along {
            for index in 0..state.graph.arcs(half).len() {
                let arc = state.graph.arcs(half)[index];
                if let Some(distance) = self.improves::<PUSH>(state, arc.other, base + arc.cost)
                    && state.room(arc.link) >= state.step
                {
                    let step = Step {
                        from,
                        index: index as u32,
                    };
                    self.label::<PUSH>(state, arc.other, distance, reach, step);
                }
            }
        } else {
            let mut next = state.carried.first(half);
            while next != NONE {
                let (index, entry) = (next, state.carried.entry(next));
                next = entry.next[half & 1];
                let other = entry.ends[1 - (half & 1)];
                if let Some(distance) = self.improves::<PUSH>(state, other, base - entry.cost) {
                    self.label::<PUSH>(state, other, distance, reach, Step { from, index });
                }
            }
        }
        let slope = state.load_slopes[half / 2][usize::from(along)];
        if slope != W::MAX
            && let Some(distance) = self.improves::<PUSH>(state, from ^ 1, base + slope)
        {
            self.label::<PUSH>(state, from ^ 1, distance, reach, Step { from, index: 0 });
        }
    }

    #[inline]
    fn improves<const PUSH: bool>(&self, state: &State<W>, half: u32, offset: W) -> Option<W> {
        let half = &state.halves[half as usize];
        let distance = offset + signed::<PUSH, W>(half.price);
        (distance < half.distance.min(self.best.0)).then_some(distance)
    }

    #[inline]
    fn label<const PUSH: bool>(
        &mut self,
        state: &mut State<W>,
        half: u32,
        distance: W,
        reach: W,
        step: Step,
    ) {
        let at = half as usize;
        if std::mem::replace(&mut state.halves[at].distance, distance) == W::MAX {
            self.labelled.push(half);
        }
        self.steps[at] = step;
        if surplus::<PUSH>(state.excess[at]) < 0 || state.is_ground(at) {
            self.best = (distance, at);
        } else if distance == reach {
            self.level.push(half);
        } else {
            self.heap.push(Reverse((distance, half)));
        }
    }

    /// Moves as much along the path as keeps it tight.
    fn augment<const PUSH: bool>(
        &self,
        state: &mut State<W>,
        start: usize,
        target: usize,
    ) -> Result<(), Overflow> {
        let mut amount = state.excess[start].unsigned_abs();
        if !state.is_ground(target) {
            amount = amount.min(state.excess[target].unsigned_abs());
        }
        let path = || {
            let back = |&half: &usize| Some(self.steps[half].from as usize).filter(|&h| h != start);
            std::iter::successors(Some(target), back).map(|half| {
                let Step { from, index } = self.steps[half];
                (
                    from as usize,
                    index,
                    from as usize == half ^ 1,
                    (from & 1 == 1) == PUSH,
                )
            })
        };
        for (from, index, through_node, along) in path() {
            amount = amount.min(match (through_node, along) {
                (true, _) => state.step,
                (false, true) => state.room(state.graph.arcs(from)[index as usize].link),
                (false, false) => state.carried.entry(index).flow,
            });
        }
        amount -= amount % state.step;
        for (from, index, through_node, along) in path() {
            let node = from / 2;
            match (through_node, along) {
                (true, true) => state.set_load(node, state.loads[node] - amount)?,
                (true, false) => state.set_load(node, state.loads[node] + amount)?,
                (false, true) => {
                    state.add_flow(from, state.graph.arcs(from)[index as usize], amount)
                }
                (false, false) => state.remove_flow(index, amount),
            }
        }
        state.excess[start] -= surplus::<PUSH>(amount as i64);
        state.excess[target] += surplus::<PUSH>(amount as i64);
        Ok(())
    }
}

#[inline]
fn signed<const PUSH: bool, W: Word>(value: W) -> W {
    if PUSH { value } else { -value }
}

/// Positive where a search starts, and negative where it may end.
#[inline]
fn surplus<const PUSH: bool>(excess: i64) -> i64 {
    signed::<PUSH, i64>(excess)
}
