//! Which points lie within range of each other, in time near-linear in points and pairs.

use crate::Position;

/// Calls `pair(i, j)` once for each `i < j` closer than `radius`, in order of `i`.
///
/// Points are sorted into square cells no narrower than the radius, so that only the nine cells
/// around a point need a look.
pub(crate) fn pairs_within(points: &[Position], radius: f64, mut pair: impl FnMut(usize, usize)) {
    let span = |axis: fn(&Position) -> f64| {
        let low = points.iter().map(axis).fold(f64::INFINITY, f64::min);
        (low, points.iter().map(axis).fold(low, f64::max) - low)
    };
    let ((left, width), (bottom, height)) = (span(|p| p.x), span(|p| p.y));
    // With a tiny radius, more cells than points would only waste memory.
    let most = points.len().isqrt() + 1;
    let side = radius.max(width.max(height) / most as f64);
    let step = |offset: f64| ((offset / side) as usize).min(most);
    let (columns, rows) = (step(width) + 1, step(height) + 1);
    let cell_of = |p: &Position| (step(p.x - left), step(p.y - bottom));

    let mut start = vec![0; columns * rows + 1];
    for (column, row) in points.iter().map(cell_of) {
        start[row * columns + column] += 1;
    }
    for cell in 1..start.len() {
        start[cell] += start[cell - 1];
    }
    let mut sorted = vec![(0, Position::default()); points.len()];
    for (index, point) in points.iter().enumerate().rev() {
        let (column, row) = cell_of(point);
        start[row * columns + column] -= 1;
        sorted[start[row * columns + column]] = (index, *point);
    }

    for (i, point) in points.iter().enumerate() {
        let (column, row) = cell_of(point);
        let (first, end) = (column.saturating_sub(1), (column + 2).min(columns));
        for row in row.saturating_sub(1)..(row + 2).min(rows) {
            for &(j, other) in &sorted[start[row * columns + first]..start[row * columns + end]] {
                if i < j && point.distance_squared(other) < radius * radius {
                    pair(i, j);
                }
            }
        }
    }
}
