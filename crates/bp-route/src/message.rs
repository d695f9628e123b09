//! Messages between neighbours, and their bytes.
//!
//! A message is a list of whole numbers, each zigzag- and LEB128-encoded. The first is its kind.

use crate::Error;
use crate::belief::{Run, Slope};
use crate::finish::{Census, Order, Signal, Work};

/// What one [`Node`](crate::Node) says to a neighbour over one link.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message(pub(crate) Body);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Body {
    /// `serial` counts the sender's updates, so that an overtaken belief can be ignored.
    Belief {
        serial: u64,
        runs: Vec<Run<i128>>,
    },
    Signal(Signal),
}

/// Kinds of message. No number is ever given another meaning.
mod kind {
    pub(super) const BELIEF: i128 = 0;
    pub(super) const EXPLORE: i128 = 1;
    pub(super) const JOIN: i128 = 2;
    pub(super) const PROBE: i128 = 3;
    pub(super) const LOWER: i128 = 4;
    pub(super) const FIT: i128 = 5;
    pub(super) const SEARCH: i128 = 6;
    pub(super) const MOVE: i128 = 7;
    pub(super) const STOP: i128 = 8;
    pub(super) const REPORT: i128 = 9;
    /// Work takes two numbers each: the second is for the orders of odd parity.
    pub(super) const PRICE: i128 = 10;
    pub(super) const DISTANCE: i128 = 12;
    pub(super) const FLOW: i128 = 14;
}

/// Bounds on what is decoded, far above what nodes send.
const MAX_UNITS: i128 = 1 << 60;
const MAX_PRICE: i128 = 1 << 124;

impl Message {
    /// The message as bytes. They do not say where they end: the transport frames them.
    /// A later protocol takes new kinds of message, so it is refused and never misread.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut write = |number: i128| {
            let mut rest = zigzag(number);
            while rest >= 0x80 {
                bytes.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            bytes.push(rest as u8);
        };
        match &self.0 {
            Body::Belief { serial, runs } => {
                belief_numbers(*serial, runs.iter().copied(), &mut write)
            }
            Body::Signal(signal) => signal_numbers(*signal, &mut write),
        }
        bytes
    }

    /// Reads what [`Message::to_bytes`] wrote.
    ///
    /// # Errors
    ///
    /// [`Error::Malformed`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let numbers: Option<Vec<i128>> = bytes
            .split_inclusive(|&byte| byte < 0x80)
            .map(number)
            .collect();
        let body = match numbers.as_deref() {
            Some([kind::BELIEF, serial, forced, runs @ ..]) => belief_from(*serial, *forced, runs),
            Some(numbers) => signal_from(numbers).map(Body::Signal),
            None => None,
        };
        body.map(Self).ok_or(Error::Malformed(
            "it is cut short, damaged, or of another protocol",
        ))
    }
}

fn zigzag(number: i128) -> u128 {
    (number << 1 ^ number >> 127) as u128
}

fn number(bytes: &[u8]) -> Option<i128> {
    let (&last, rest) = bytes.split_last().filter(|(last, _)| **last < 0x80)?;
    let append = |high: u128, byte: &u8| Some(high.checked_mul(0x80)? | u128::from(byte & 0x7f));
    let word = rest.iter().rev().try_fold(u128::from(last), append)?;
    Some((word >> 1) as i128 ^ -((word & 1) as i128))
}

fn width(number: i128) -> u64 {
    u64::from((zigzag(number) | 1).ilog2() / 7 + 1)
}

pub(crate) fn belief_bytes<S: Slope>(serial: u64, runs: impl Iterator<Item = Run<S>>) -> u64 {
    let mut bytes = 0;
    belief_numbers(serial, runs, &mut |number| bytes += width(number));
    bytes
}

pub(crate) fn signal_bytes(signal: Signal) -> u64 {
    let mut bytes = 0;
    signal_numbers(signal, &mut |number| bytes += width(number));
    bytes
}

/// The serial, the forced flow, and then each run's rise in slope and its length.
fn belief_numbers<S: Slope>(
    serial: u64,
    runs: impl Iterator<Item = Run<S>>,
    write: &mut impl FnMut(i128),
) {
    let mut runs = runs.peekable();
    let mut start = runs
        .next_if(|run| run.slope == S::FORCED)
        .map_or(0, |run| run.end);
    [kind::BELIEF, serial.into(), start.into()]
        .into_iter()
        .for_each(&mut *write);
    let mut slope = 0;
    for run in runs {
        write(run.slope.into() - slope);
        write((run.end - start).into());
        (slope, start) = (run.slope.into(), run.end);
    }
}

fn belief_from(serial: i128, forced: i128, numbers: &[i128]) -> Option<Body> {
    let (mut slope, mut end) = (0i128, units(forced)?);
    let mut runs = Vec::from_iter((end > 0).then_some(Run {
        slope: i128::FORCED,
        end,
    }));
    let (pairs, []) = numbers.as_chunks() else {
        return None;
    };
    for (index, &[rise, length]) in pairs.iter().enumerate() {
        slope = slope
            .checked_add(rise)
            .filter(|&sum| i128::saturate(sum) == sum)?;
        end = units(i128::from(end).checked_add(length)?)?;
        if length <= 0 || (index > 0 && rise <= 0) {
            return None;
        }
        runs.push(Run { slope, end });
    }
    Some(Body::Belief {
        serial: serial.try_into().ok()?,
        runs,
    })
}

fn signal_numbers(signal: Signal, write: &mut impl FnMut(i128)) {
    let numbers: &[i128] = match signal {
        Signal::Explore(label) => &[kind::EXPLORE, label.into()],
        Signal::Join(label) => &[kind::JOIN, label.into()],
        Signal::Probe(None) => &[kind::PROBE],
        Signal::Probe(Some(Order::Lower)) => &[kind::LOWER],
        Signal::Probe(Some(Order::Fit { step })) => &[kind::FIT, step.into()],
        Signal::Probe(Some(Order::Search {
            push,
            step,
            horizon,
        })) => &[kind::SEARCH, push.into(), step.into(), horizon],
        Signal::Probe(Some(Order::Move { reach })) => &[kind::MOVE, reach],
        Signal::Probe(Some(Order::Stop { feasible })) => &[kind::STOP, feasible.into()],
        Signal::Report(Census {
            in_flight,
            busy,
            imbalance: [deficit, excess],
            reach,
            missed,
        }) => &[
            kind::REPORT,
            in_flight.into(),
            busy.into(),
            deficit.into(),
            excess.into(),
            reach.unwrap_or(-1),
            missed.into(),
        ],
        Signal::Work { odd, work } => {
            let (kind, value) = match work {
                Work::Price(price) => (kind::PRICE, price),
                Work::Distance(distance) => (kind::DISTANCE, distance),
                Work::Flow(change) => (kind::FLOW, change.into()),
            };
            &[kind + i128::from(odd), value]
        }
    };
    numbers.iter().copied().for_each(write);
}

fn signal_from(numbers: &[i128]) -> Option<Signal> {
    let flag = |number: i128| (0..=1).contains(&number).then_some(number == 1);
    let price = |number: i128| (-MAX_PRICE..=MAX_PRICE).contains(&number).then_some(number);
    let change = |number: i128| {
        (-MAX_UNITS..=MAX_UNITS)
            .contains(&number)
            .then_some(number as i64)
    };
    let order = |order| Signal::Probe(Some(order));
    Some(match *numbers {
        [kind::EXPLORE, label] => Signal::Explore(label.try_into().ok()?),
        [kind::JOIN, label] => Signal::Join(label.try_into().ok()?),
        [kind::PROBE] => Signal::Probe(None),
        [kind::LOWER] => order(Order::Lower),
        [kind::FIT, step] => order(Order::Fit { step: units(step)? }),
        [kind::SEARCH, push, step, horizon] => order(Order::Search {
            push: flag(push)?,
            step: units(step)?,
            horizon: price(horizon)?,
        }),
        [kind::MOVE, reach] => order(Order::Move {
            reach: price(reach)?,
        }),
        [kind::STOP, feasible] => order(Order::Stop {
            feasible: flag(feasible)?,
        }),
        [
            kind::REPORT,
            in_flight,
            busy,
            deficit,
            excess,
            reach,
            missed,
        ] => Signal::Report(Census {
            in_flight: change(in_flight)?,
            busy: flag(busy)?,
            imbalance: [units(deficit)?, units(excess)?],
            reach: (reach >= 0).then_some(price(reach)?),
            missed: flag(missed)?,
        }),
        [kind, value] => Signal::Work {
            odd: kind & 1 == 1,
            work: match kind & !1 {
                kind::PRICE => Work::Price(price(value)?),
                kind::DISTANCE => Work::Distance(price(value)?),
                kind::FLOW => Work::Flow(change(value)?),
                _ => return None,
            },
        },
        _ => return None,
    })
}

fn units(number: i128) -> Option<u64> {
    (0..=MAX_UNITS).contains(&number).then_some(number as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_keeps_its_bytes() {
        let runs = [(i128::FORCED, 1), (-2, 3), (62, 4)].map(|(slope, end)| Run { slope, end });
        let (serial, runs) = (5, runs.into());
        let belief = Message(Body::Belief { serial, runs });
        let order = |order| Signal::Probe(Some(order));
        let work = |odd, work| Signal::Work { odd, work };
        let (push, step, horizon) = (true, 2, 3);
        let census = Census {
            in_flight: -1,
            busy: true,
            imbalance: [2, 3],
            reach: None,
            missed: false,
        };
        let signals = [
            (Signal::Explore(7), &[2, 14][..]),
            (Signal::Join(7), &[4, 14]),
            (Signal::Probe(None), &[6]),
            (order(Order::Lower), &[8]),
            (order(Order::Fit { step }), &[10, 4]),
            (
                order(Order::Search {
                    push,
                    step,
                    horizon,
                }),
                &[12, 2, 4, 6],
            ),
            (order(Order::Move { reach: 3 }), &[14, 6]),
            (order(Order::Stop { feasible: true }), &[16, 2]),
            (Signal::Report(census), &[18, 1, 2, 4, 6, 1, 0]),
            (work(false, Work::Price(-1)), &[20, 1]),
            (work(true, Work::Distance(1)), &[26, 2]),
            (work(false, Work::Flow(-2)), &[28, 3]),
        ];
        let signals = signals.map(|(signal, bytes)| (Message(Body::Signal(signal)), bytes));
        let belief = (belief, &[0, 10, 2, 3, 4, 0x80, 1, 2][..]);
        for (message, bytes) in signals.into_iter().chain([belief]) {
            assert_eq!(message.to_bytes(), bytes);
            assert_eq!(Message::from_bytes(bytes), Ok(message));
        }
    }
}
