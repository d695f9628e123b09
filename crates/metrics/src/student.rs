//! Student's t distribution, through `libm` so that every platform gives the same digits.

use std::f64::consts::FRAC_PI_2;

/// The t for which P(|T| ≤ t) = 0.95, with `freedom` ≥ 1 degrees of freedom.
pub(crate) fn critical_95(freedom: usize) -> f64 {
    let nu = freedom as f64;
    if freedom > 1000 {
        // The expansion about the normal quantile; the next term is under 3e-9 here.
        let z = 1.959_963_984_540_054_f64;
        let z2 = z * z;
        let first = z * (z2 + 1.0) / 4.0;
        let second = z * ((5.0 * z2 + 16.0) * z2 + 3.0) / 96.0;
        return z + (first + second / nu) / nu;
    }
    let (mut low, mut high) = (0.0, FRAC_PI_2);
    for _ in 0..52 {
        let angle = f64::midpoint(low, high);
        if central_mass(angle, freedom) < 0.95 {
            low = angle;
        } else {
            high = angle;
        }
    }
    nu.sqrt() * libm::tan(high)
}

/// P(|T| ≤ √ν · tan(angle)), which is a finite series in cos(angle) for whole ν.
fn central_mass(angle: f64, freedom: usize) -> f64 {
    let (sin, cos) = libm::sincos(angle);
    let odd = freedom % 2 == 1;
    let mut term = if odd { cos } else { 1.0 };
    let mut series = 0.0;
    for power in (freedom % 2..freedom - 1).step_by(2) {
        series += term;
        term *= cos * cos * (power + 1) as f64 / (power + 2) as f64;
    }
    if odd {
        (angle + sin * series) / FRAC_PI_2
    } else {
        sin * series
    }
}
