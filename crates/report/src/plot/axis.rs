//! Axes: their ranges, ticks and tick labels.

/// Values beyond this size are not drawn, so that no difference of two overflows.
const LARGEST: f64 = 1e300;

pub(super) fn drawable(value: f64) -> bool {
    value.abs() <= LARGEST
}

/// The least and the greatest drawable value.
pub(super) fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let values = values.into_iter().filter(|&v| drawable(v));
    values
        .map(|v| (v, v))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// A labelled axis of a [`Chart`](crate::Chart). It fits the data unless given a range.
#[derive(Clone, Debug)]
#[must_use]
pub struct Axis {
    pub(super) label: String,
    log: bool,
    range: Option<(f64, f64)>,
    included: Vec<f64>,
}

impl Axis {
    /// A linear axis.
    pub fn linear(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            log: false,
            range: None,
            included: Vec::new(),
        }
    }

    /// A logarithmic axis. Values that are not positive are left out.
    pub fn log(label: impl Into<String>) -> Self {
        Self {
            log: true,
            ..Self::linear(label)
        }
    }

    /// Fixes the range. Points outside it are left out.
    pub fn range(mut self, min: f64, max: f64) -> Self {
        self.range = Some((min, max));
        self
    }

    /// Makes a fitted range reach `value`, such as zero.
    pub fn include(mut self, value: f64) -> Self {
        self.included.push(value);
        self
    }

    pub(super) fn fit(&self, data: impl IntoIterator<Item = f64>) -> Ruler {
        let forward = |value: f64| if self.log { value.log10() } else { value };
        let fixed = self.range.map(|(min, max)| (forward(min), forward(max)));
        let fixed = fixed.filter(|&(min, max)| drawable(min) && drawable(max));
        let ends = match fixed {
            Some((min, max)) => extent([min, max]),
            None => extent(
                data.into_iter()
                    .chain(self.included.iter().copied())
                    .map(forward),
            ),
        };
        let (mut low, mut high) = ends.unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        let margin = if high - low <= (size * 1e-9).max(1.0 / LARGEST) {
            if self.log || size < 1e-290 {
                0.5
            } else {
                size * 0.1
            }
        } else if fixed.is_some() {
            0.0
        } else {
            (high - low) * 0.04
        };
        // Data that is never negative gets no negative stretch of axis.
        let stops_at_zero = !self.log && low >= 0.0 && high > 0.0;
        low -= if stops_at_zero {
            margin.min(low)
        } else {
            margin
        };
        high += margin;
        Ruler {
            low,
            high,
            log: self.log,
        }
    }
}

/// An axis with its range settled. On a log axis the ends are logarithms.
pub(super) struct Ruler {
    low: f64,
    high: f64,
    log: bool,
}

impl Ruler {
    /// Where `value` lies, from 0 to 1, or `None` if it is off the axis.
    pub(super) fn locate(&self, value: f64) -> Option<f64> {
        Some(self.share(value)).filter(|share| (-1e-9..=1.0 + 1e-9).contains(share))
    }

    /// Where `value` lies, or the end of the axis that it lies beyond. NaN is at 0.
    pub(super) fn clamp(&self, value: f64) -> f64 {
        let share = self.share(value);
        if share.is_nan() {
            0.0
        } else {
            share.clamp(0.0, 1.0)
        }
    }

    fn share(&self, value: f64) -> f64 {
        let value = if self.log { value.log10() } else { value };
        (value - self.low) / (self.high - self.low)
    }

    /// The position, from 0 to 1, and the label of each tick.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let ticks = match self.log {
            false => even_ticks(self.low, self.high),
            true if self.high - self.low >= 0.8 => decade_ticks(self.low, self.high),
            true => even_ticks(10_f64.powf(self.low), 10_f64.powf(self.high)),
        };
        let place =
            |(value, label): (f64, String)| Some((self.locate(value)?, label.replace('-', "−")));
        ticks.into_iter().filter_map(place).collect()
    }
}

/// Multiples of a round step that cover the range, labelled with the digits that tell them apart.
fn even_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    // Steps of 1, 2 or 5 times a power of ten never put a fraction on an axis of large counts.
    let least_step = (high - low) / 8.0;
    let power = least_step.log10().floor();
    let (multiple, last_digit) = [1.0, 2.0, 5.0]
        .into_iter()
        .find(|multiple| multiple * 10_f64.powf(power) >= least_step)
        .map_or((1.0, power + 1.0), |multiple| (multiple, power));
    let step = multiple * 10_f64.powf(last_digit);
    let first = (low / step).floor();
    let label = |value: f64| {
        let size = low.abs().max(high.abs());
        if (1e-3..1e6).contains(&size) {
            format!("{value:.*}", (-last_digit).clamp(0.0, 15.0) as usize)
        } else if value == 0.0 {
            "0".to_owned()
        } else {
            let digits = (value.abs().log10() + 1e-12).floor() - last_digit;
            format!("{value:.*e}", digits.clamp(0.0, 15.0) as usize)
        }
    };
    let values = (0..10).map(|index| (first + f64::from(index)) * step);
    values.map(|value| (value, label(value))).collect()
}

/// Powers of ten between two logarithms: thinned if many, with 2 and 5 between if few.
fn decade_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let multiples: &[f64] = if high - low <= 2.7 {
        &[1.0, 2.0, 5.0]
    } else {
        &[1.0]
    };
    let stride = ((high - low) / 7.0).ceil() as usize;
    let mut ticks = Vec::new();
    for power in (low.floor() as i32..=high.ceil() as i32).step_by(stride) {
        for multiple in multiples {
            let value = multiple * 10_f64.powi(power);
            let label = if low >= -5.0 && high < 6.0 {
                format!("{value:.*}", (-power).max(0) as usize)
            } else {
                format!("{multiple}e{power}")
            };
            ticks.push((value, label));
        }
    }
    ticks
}
