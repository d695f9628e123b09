//! Measures of one network's node loads.

/// Jain's fairness index, (Σy)² / (n Σy²): 1 for equal loads, 1/n when one node carries all.
///
/// No loads, or only zeros, count as equal.
pub fn jain(loads: &[f64]) -> f64 {
    let peak = peak_load(loads);
    if peak == 0.0 {
        return 1.0;
    }
    // The index has no unit, and shares of the peak can be squared without overflow.
    let shares = loads.iter().map(|load| load / peak);
    let (sum, squares) = shares.fold((0.0, 0.0), |(sum, squares), y| (sum + y, squares + y * y));
    sum * sum / (loads.len() as f64 * squares)
}

/// The inverse of the loads' population variance. Higher is more even.
///
/// It is infinite for equal loads and for none, so average variances rather than balance factors
/// where that can happen.
pub fn balance_factor(loads: &[f64]) -> f64 {
    // Measuring from the first load makes the variance of equal loads exactly zero.
    let Some(origin) = loads.first() else {
        return f64::INFINITY;
    };
    let count = loads.len() as f64;
    let offsets = || loads.iter().map(|load| load - origin);
    let mean = offsets().sum::<f64>() / count;
    count / offsets().map(|y| (y - mean) * (y - mean)).sum::<f64>()
}

/// The sum of the squared loads. Lower means less load, or load spread more evenly.
pub fn squared_sum(loads: &[f64]) -> f64 {
    loads.iter().fold(0.0, |sum, load| sum + load * load)
}

/// The largest load, or 0 when there is none.
pub fn peak_load(loads: &[f64]) -> f64 {
    let higher = |peak: f64, &load: &f64| {
        if load > peak || load.is_nan() {
            load
        } else {
            peak
        }
    };
    loads.iter().fold(0.0, higher)
}

/// The time until the first node runs out, given each node's `(energy, drain per unit of time)`.
///
/// A node with no drain never runs out, so an idle network lives for ever.
pub fn lifetime(nodes: &[(f64, f64)]) -> f64 {
    nodes
        .iter()
        .filter(|&&(energy, drain)| drain != 0.0 || energy.is_nan())
        .map(|(energy, drain)| energy / drain)
        .fold(f64::INFINITY, |first, time| {
            if time < first || time.is_nan() {
                time
            } else {
                first
            }
        })
}
