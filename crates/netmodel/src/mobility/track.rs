use super::between;
use crate::{Error, Position};

/// Times and coordinates stay below this, so that their differences and squares are finite.
const LARGEST: f64 = 1e150;

/// One node's path: straight lines at constant speed from each waypoint to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    waypoints: Vec<(f64, Position)>,
}

impl Track {
    /// The path through these times and places. Two waypoints at one time make a jump.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`] for no waypoints, a time before the previous one, or a number that is
    /// not finite or exceeds 1e150 in size.
    pub fn new(waypoints: Vec<(f64, Position)>) -> Result<Self, Error> {
        let any = !waypoints.is_empty();
        Error::require(any, "the number of waypoints", 0, "at least 1")?;
        let mut previous = f64::NEG_INFINITY;
        for &(time, Position { x, y }) in &waypoints {
            for (name, value) in [
                ("a waypoint's time", time),
                ("a waypoint's x", x),
                ("a waypoint's y", y),
            ] {
                let finite = value.abs() <= LARGEST;
                let value = format_args!("{value:e}");
                Error::require(finite, name, value, "finite, and at most 1e150 in size")?;
            }
            if time < previous {
                let expected = format!("no earlier than the one before it, {previous}");
                Error::require(false, "a waypoint's time", time, expected)?;
            }
            previous = time;
        }
        Ok(Self { waypoints })
    }

    /// The times and places, in order of time. There is at least one.
    pub fn waypoints(&self) -> &[(f64, Position)] {
        &self.waypoints
    }

    /// Where the node is at `time`. It holds still before its first waypoint and past its last.
    pub fn position(&self, time: f64) -> Position {
        let passed = self.waypoints.partition_point(|&(at, _)| at <= time);
        match self.waypoints.split_at(passed) {
            ([.., from], [to, ..]) => between(*from, *to, time),
            _ => self.waypoints[passed.saturating_sub(1)].1,
        }
    }
}

/// The recorded movement of several nodes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    tracks: Vec<Track>,
}

impl Trace {
    /// Node `i` follows `tracks[i]`.
    pub fn new(tracks: Vec<Track>) -> Self {
        Self { tracks }
    }

    /// Each node's path.
    pub fn tracks(&self) -> &[Track] {
        &self.tracks
    }

    /// Where each node is at `time`.
    pub fn positions(&self, time: f64) -> impl ExactSizeIterator<Item = Position> {
        self.tracks.iter().map(move |track| track.position(time))
    }

    /// The time of the last waypoint, after which nothing moves, or 0 if that is later.
    pub fn end(&self) -> f64 {
        let last = self.tracks.iter().filter_map(|t| t.waypoints.last());
        last.map(|&(time, _)| time).fold(0.0, f64::max)
    }
}
