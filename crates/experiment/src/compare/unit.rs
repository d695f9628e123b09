//! An objective over the user's unit of traffic, for solvers that route whole steps of it.

use balanced_flow::{Objective, Penalty};
use netmodel::Decimal;

use crate::error::Cause;

/// The objective in steps, and the factor that turns its value into the value in the user's unit.
///
/// The penalty is of the load in the user's unit, so one decimal capacity does not shift the
/// balance. With s `steps` to the unit, that is the problem in steps with w × s^(1 − α).
///
/// # Errors
///
/// A weight or an α out of range, or a weight in steps too small to be written.
pub fn objective_in_steps(
    weight: Decimal,
    alpha: f64,
    steps: u64,
) -> Result<(Objective, f64), Cause> {
    let penalty = Penalty::power(alpha)?;
    if steps == 1 {
        return Ok((Objective::new(weight, penalty)?, 1.0));
    }
    let (w, steps) = (weight.to_f64(), steps as f64);
    let on_load = w * libm::pow(steps, 1.0 - alpha);
    let sum = 1.0 - w + on_load;
    let weight = Decimal::from_f64(on_load / sum)
        .or(Err("alpha is too high for rates with this many decimals"))?;
    Ok((Objective::new(weight, penalty)?, sum / steps))
}
