//! The objective that the options ask for.

use std::fmt;

use anyhow::{Context, Result};
use balanced_flow::{Objective, Penalty, Solution};
use clap::Args;
use experiment::compare::objective_in_steps;
use netmodel::{Cost, Decimal, Network};

use crate::input::Input;
use crate::unit::Unit;

#[derive(Args)]
#[group(id = "goal")]
#[command(next_help_heading = "Objective, (1 - W) x link costs + W x the sum of load^A")]
pub(crate) struct Options {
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

pub(crate) struct Goal {
    pub(crate) alpha: f64,
    pub(crate) weight: Decimal,
    pub(crate) weight_is_default: bool,
    /// The energy at which a penalty is unscaled, if they are scaled.
    pub(crate) reference_energy: Option<f64>,
    /// In whole steps of traffic.
    pub(crate) objective: Objective,
    /// Turns the value of `objective` into the value in the user's unit.
    to_user_unit: f64,
}

impl Goal {
    pub(crate) fn new(options: &Options, input: &Input) -> Result<Self> {
        let network = input.network();
        let weight = (options.weight).map_or_else(|| default_weight(network), Ok)?;
        let reference_energy = (options.scale_by_energy)
            .then(|| median_energy(network))
            .transpose()?;
        let unweighted = Self {
            alpha: options.alpha,
            weight: Decimal::ZERO,
            weight_is_default: false,
            reference_energy,
            objective: Objective::min_cost().with_partial(options.partial),
            to_user_unit: 1.0,
        };
        Ok(Self {
            weight_is_default: options.weight.is_none(),
            ..unweighted.with_weight(weight, input.unit)?
        })
    }

    /// The same goal at another weight.
    pub(crate) fn with_weight(&self, weight: Decimal, unit: Unit) -> Result<Self> {
        let (mut objective, to_user_unit) = objective_in_steps(weight, self.alpha, unit.steps)
            .map_err(anyhow::Error::from_boxed)?;
        if let Some(reference) = self.reference_energy {
            objective = objective.scaled_by_energy(reference)?;
        }
        Ok(Self {
            weight,
            weight_is_default: false,
            objective: objective.with_partial(self.objective.is_partial()),
            to_user_unit,
            ..*self
        })
    }

    /// The objective's value in the user's unit.
    pub(crate) fn value(&self, solution: &Solution) -> f64 {
        solution.objective() * self.to_user_unit
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "alpha {}, weight {}", self.alpha, self.weight)?;
        if self.weight_is_default {
            write!(f, " (chosen from the link costs)")?;
        }
        if let Some(energy) = self.reference_energy {
            write!(f, ", each penalty times {energy} / the node's energy")?;
        }
        Ok(())
    }
}

/// The paper's rule: a costly link weighs as much as a first unit of load. That link is not
/// the costliest, since real files hold outliers.
fn default_weight(network: &Network) -> Result<Decimal> {
    weight_for(cost_percentile(network, 95))
}

/// A percentile of the positive link costs, or 1 if there are none.
pub(crate) fn cost_percentile(network: &Network, percent: usize) -> f64 {
    let costs = network.links().map(|link| link.cost);
    let mut costs: Vec<Cost> = costs.filter(|&cost| cost != Cost::ZERO).collect();
    match (costs.len() * percent).div_ceil(100).checked_sub(1) {
        Some(rank) => costs.select_nth_unstable(rank).1.to_f64(),
        None => 1.0,
    }
}

/// The w with (1 − w) × `cost` = w φ(1). The nearer of w and 1 − w to zero keeps two digits.
pub(crate) fn weight_for(cost: f64) -> Result<Decimal> {
    let cost = cost.clamp(1e-40, 1e13);
    let places = (1.0 - (cost.min(1.0) / (1.0 + cost)).log10().floor()) as usize;
    Ok(format!("{:.places$}", cost / (1.0 + cost)).parse()?)
}

fn median_energy(network: &Network) -> Result<f64> {
    let senders = network.nodes().filter(|(_, node)| !node.is_sink());
    let mut energies: Vec<f64> = senders.filter_map(|(_, node)| node.energy()).collect();
    energies.sort_by(f64::total_cmp);
    energies.get(energies.len() / 2).copied().context(
        "--scale-by-energy needs energies: add an `energy` column to the table given with --nodes",
    )
}
