//! The root's choice of the next order. It sees only the census, never the network.

use super::signal::{Census, Order};

/// Imbalances up to this are cleared unit by unit. Coarser steps disturb loads that were right.
const FINE_IMBALANCE: u64 = 64;
/// A horizon beyond every distance.
const EVERYTHING: i128 = 1 << 122;

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// 0 until the first fit has shown how large the imbalances are.
    step: u64,
    /// The direction of the last search.
    push: bool,
    /// By direction: whether nothing more can move at this step.
    exhausted: [bool; 2],
    /// How far the next search looks: a little beyond what the last one needed.
    horizon: i128,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            step: 0,
            push: false,
            exhausted: [false; 2],
            horizon: EVERYTHING,
        }
    }
}

impl Plan {
    /// What follows `done`, which has ended everywhere with this census.
    pub(super) fn after(&mut self, done: Order, census: Census) -> Order {
        match (done, census.reach) {
            (Order::Lower, _) => return Order::Fit { step: 1 },
            (Order::Search { horizon, .. }, Some(reach)) => {
                let fell_short = census.missed && horizon < EVERYTHING;
                let (reach, next) = if fell_short {
                    (horizon, 2 * horizon)
                } else {
                    (reach, reach + reach / 2)
                };
                self.horizon = next.min(EVERYTHING);
                return Order::Move { reach };
            }
            (
                Order::Search {
                    horizon: ..EVERYTHING,
                    ..
                },
                None,
            ) => {
                self.horizon = EVERYTHING;
                return self.search();
            }
            (
                Order::Search {
                    push: true,
                    step: 1,
                    ..
                },
                None,
            ) => return Order::Stop { feasible: false },
            (Order::Search { push, .. }, None) => self.exhausted[usize::from(push)] = true,
            _ => {}
        }
        if self.step == 0 {
            let largest = census.imbalance[0].max(census.imbalance[1]);
            self.step = if largest > FINE_IMBALANCE {
                1 << largest.ilog2()
            } else {
                1
            };
        }
        // Directions take turns.
        for push in [!self.push, self.push] {
            let way = usize::from(push);
            if census.imbalance[way] >= self.step && !self.exhausted[way] {
                self.push = push;
                return self.search();
            }
        }
        if self.step == 1 {
            return Order::Stop { feasible: true };
        }
        (self.step, self.exhausted) = (self.step / 2, [false; 2]);
        Order::Fit { step: self.step }
    }

    fn search(&self) -> Order {
        Order::Search {
            push: self.push,
            step: self.step,
            horizon: self.horizon,
        }
    }
}
