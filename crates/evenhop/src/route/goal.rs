//! The objective that the options ask for.

use anyhow::{Context, Result};
use balanced_flow::{Objective, Penalty, Solution};
use clap::Args;
use netmodel::{Cost, Decimal, Network};

use crate::input::Input;

#[derive(Args)]
#[group(id = "goal")]
pub(super) struct Options {
    /// How much more a high load costs than a low one: 1, or from 1.001 to 16
    #[arg(long, value_name = "A", default_value_t = 1.5, value_parser = alpha)]
    #[arg(allow_negative_numbers = true)]
    alpha: f64,
    /// From 0, link costs alone, to 1, loads alone [default: from the link costs]
    #[arg(long, value_name = "W", value_parser = weight, allow_negative_numbers = true)]
    weight: Option<Decimal>,
    /// Make load cost more at nodes with less `energy` in the node table
    #[arg(long)]
    scale_by_energy: bool,
    /// If the rates do not all fit, route as much as does and list the rest
    #[arg(long)]
    partial: bool,
}

fn alpha(text: &str) -> Result<f64> {
    let alpha = text.parse()?;
    Penalty::power(alpha)?;
    Ok(alpha)
}

fn weight(text: &str) -> Result<Decimal> {
    let weight = text.parse().ok().filter(|&weight| weight <= Decimal::ONE);
    weight.context("it must be a number from 0 to 1, such as 0.75")
}

pub(super) struct Goal {
    pub(super) alpha: f64,
    pub(super) weight: Decimal,
    pub(super) weight_is_default: bool,
    /// The energy at which a penalty is unscaled, if they are scaled.
    pub(super) reference_energy: Option<f64>,
    /// In whole steps of traffic.
    pub(super) objective: Objective,
    /// Turns the value of `objective` into the value in the user's unit.
    to_user_unit: f64,
}

impl Goal {
    pub(super) fn new(options: &Options, input: &Input) -> Result<Self> {
        let alpha = options.alpha;
        let weight = (options.weight).map_or_else(|| default_weight(input.network()), Ok)?;

        // The penalty is of the load in the user's unit, so one decimal capacity does not shift the
        // balance. With s steps to the unit, that is the problem in steps with w × s^(1 − α).
        let (w, steps) = (weight.to_f64(), input.unit.steps as f64);
        let on_load = w * steps.powf(1.0 - alpha);
        let (weight_in_steps, to_user_unit) = if input.unit.steps == 1 {
            (weight, 1.0)
        } else {
            let sum = 1.0 - w + on_load;
            let weight = Decimal::from_f64(on_load / sum)
                .context("alpha is too high for rates with this many decimals")?;
            (weight, sum / steps)
        };

        let mut objective = Objective::new(weight_in_steps, Penalty::power(alpha)?)?;
        let reference_energy = (options.scale_by_energy)
            .then(|| median_energy(input.network()))
            .transpose()?;
        if let Some(reference) = reference_energy {
            objective = objective.scaled_by_energy(reference)?;
        }
        Ok(Self {
            alpha,
            weight,
            weight_is_default: options.weight.is_none(),
            reference_energy,
            objective: objective.partial(options.partial),
            to_user_unit,
        })
    }

    /// The objective's value in the user's unit.
    pub(super) fn value(&self, solution: &Solution) -> f64 {
        solution.objective() * self.to_user_unit
    }
}

/// The paper's rule (1 − w) c = w φ(1), with the 95th percentile of the positive costs as c, since
/// real files hold outliers. The nearer of w and 1 − w to zero keeps two digits.
fn default_weight(network: &Network) -> Result<Decimal> {
    let costs = network.links().map(|link| link.cost);
    let mut costs: Vec<Cost> = costs.filter(|&cost| cost != Cost::ZERO).collect();
    let high = match (costs.len() * 95).div_ceil(100).checked_sub(1) {
        Some(rank) => costs.select_nth_unstable(rank).1.to_f64(),
        None => 1.0,
    };
    let high = high.clamp(1e-40, 1e13);
    let places = (1.0 - (high.min(1.0) / (1.0 + high)).log10().floor()) as usize;
    Ok(format!("{:.places$}", high / (1.0 + high)).parse()?)
}

fn median_energy(network: &Network) -> Result<f64> {
    let senders = network.nodes().filter(|(_, node)| !node.is_sink());
    let mut energies: Vec<f64> = senders.filter_map(|(_, node)| node.energy()).collect();
    energies.sort_by(f64::total_cmp);
    energies.get(energies.len() / 2).copied().context(
        "--scale-by-energy needs energies: add an `energy` column to the table given with --nodes",
    )
}
