//! Nodes that move: recorded paths, the random waypoint model, and who is in range of whom.
//!
//! Times are in seconds, and lengths in any one unit.
//!
//! ```
//! use netmodel::Streams;
//! use netmodel::mobility::{RandomWaypoint, pairs_in_range};
//!
//! let model = RandomWaypoint::new(1000.0, 1000.0);
//! let mut walkers = model.start(50, &mut Streams::new(7).rng(0, "movement"))?;
//! let before = pairs_in_range(walkers.advance_to(0.0)?, 280.0);
//! let after = pairs_in_range(walkers.advance_to(60.0)?, 280.0);
//! assert_ne!(before, after);
//! # Ok::<(), netmodel::Error>(())
//! ```

mod track;
mod waypoint;

pub use track::{Trace, Track};
pub use waypoint::{RandomWaypoint, Walkers};

use crate::Position;
use crate::spatial::pairs_within;

/// Every pair `(i, j)` with `i < j` of points closer than `radius`, in order of `i`.
///
/// It takes time near-linear in the points and pairs. A radius that is not positive gives none.
pub fn pairs_in_range(points: &[Position], radius: f64) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    if radius > 0.0 {
        pairs_within(points, radius, |i, j| pairs.push((i, j)));
    }
    pairs
}

/// A time and a place.
type Waypoint = (f64, Position);

/// The place at `time` on the straight way between two waypoints, for `start <= time < end`.
fn between((start, from): Waypoint, (end, to): Waypoint, time: f64) -> Position {
    let share = (time - start) / (end - start);
    Position::new(
        from.x + share * (to.x - from.x),
        from.y + share * (to.y - from.y),
    )
}
