use rand::{Rng, RngExt, SeedableRng};

use super::{Waypoint, between};
use crate::generate::MAX_NODES;
use crate::{Error, Position, Stream};

/// The latest time, about 30 years. Up to it a leg is long enough to move the clock on.
const LATEST: f64 = 1e9;

/// The random waypoint model in a rectangle with a corner at the origin.
///
/// A node starts at a uniformly random point. It then goes straight to another at a uniformly
/// random speed, pauses for an exponentially distributed time, and so on without end. There is no
/// warm-up, so the nodes drift towards the middle during their first legs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RandomWaypoint {
    width: f64,
    height: f64,
    speed: (f64, f64),
    mean_pause: f64,
}

impl RandomWaypoint {
    /// Speeds from 2 to 5 units a second, and pauses of 5 s on average.
    pub fn new(width: f64, height: f64) -> Self {
        Self {
            width,
            height,
            speed: (2.0, 5.0),
            mean_pause: 5.0,
        }
    }

    /// Draws each leg's speed from this range.
    #[must_use]
    pub fn speed(self, min: f64, max: f64) -> Self {
        let speed = (min, max);
        Self { speed, ..self }
    }

    /// Sets the mean pause, which may be zero.
    #[must_use]
    pub fn mean_pause(self, mean_pause: f64) -> Self {
        Self { mean_pause, ..self }
    }

    /// Places `nodes` nodes at time 0.
    ///
    /// Each takes a random stream of its own from `rng`, so its path depends neither on the nodes
    /// after it nor on the times at which it is looked at.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`] for a side outside 1e-9 to 1e9, a least speed that is not positive, a
    /// top speed below it or above ten times the longer side a second, a pause that is negative or
    /// not finite, or more than 20 million nodes.
    pub fn start(&self, nodes: usize, rng: &mut impl Rng) -> Result<Walkers, Error> {
        self.validate(nodes)?;
        let walkers: Vec<_> = (0..nodes).map(|_| Walker::new(self, rng)).collect();
        Ok(Walkers {
            model: *self,
            time: 0.0,
            positions: walkers.iter().map(|walker| walker.from.1).collect(),
            walkers,
        })
    }

    fn validate(&self, nodes: usize) -> Result<(), Error> {
        let most = format!("at most {MAX_NODES}");
        Error::require(nodes <= MAX_NODES, "the number of nodes", nodes, most)?;
        for (name, side) in [("the width", self.width), ("the height", self.height)] {
            Error::require((1e-9..=1e9).contains(&side), name, side, "1e-9 to 1e9")?;
        }
        let ((min, max), limit) = (self.speed, 10.0 * self.width.max(self.height));
        Error::require(min > 0.0, "the least speed", min, "positive")?;
        let range = format!("{min} to {limit}");
        Error::require((min..=limit).contains(&max), "the top speed", max, range)?;
        let pause = self.mean_pause;
        let valid = pause >= 0.0 && pause.is_finite();
        Error::require(valid, "the mean pause", pause, "finite and not negative")
    }

    fn point(&self, rng: &mut Stream) -> Position {
        let (x, y): (f64, f64) = (rng.random(), rng.random());
        Position::new(x * self.width, y * self.height)
    }
}

/// Nodes that move by a [`RandomWaypoint`] model, in constant memory however long they go on.
#[derive(Clone, Debug)]
pub struct Walkers {
    model: RandomWaypoint,
    time: f64,
    walkers: Vec<Walker>,
    positions: Vec<Position>,
}

impl Walkers {
    /// Moves the nodes on to `time`, and gives their positions. It walks every leg on the way.
    ///
    /// # Errors
    ///
    /// [`Error::Parameter`] for a time before the last one given, or after 1e9 s.
    pub fn advance_to(&mut self, time: f64) -> Result<&[Position], Error> {
        let ahead = (self.time..=LATEST).contains(&time);
        Error::require(ahead, "the time", time, "from the last one given to 1e9")?;
        self.time = time;
        for (walker, position) in self.walkers.iter_mut().zip(&mut self.positions) {
            *position = walker.advance_to(time, &self.model);
        }
        Ok(&self.positions)
    }
}

/// One node on its present leg, and when the pause after that leg ends.
#[derive(Clone, Debug)]
struct Walker {
    rng: Stream,
    from: Waypoint,
    to: Waypoint,
    leaves: f64,
}

impl Walker {
    fn new(model: &RandomWaypoint, seeds: &mut impl Rng) -> Self {
        let mut rng = Stream::from_rng(seeds);
        let start = (0.0, model.point(&mut rng));
        Self {
            rng,
            from: start,
            to: start,
            leaves: 0.0,
        }
    }

    fn advance_to(&mut self, time: f64, model: &RandomWaypoint) -> Position {
        while self.leaves <= time {
            let (here, target) = (self.to.1, model.point(&mut self.rng));
            let (min, max) = model.speed;
            let speed = min + (max - min) * self.rng.random::<f64>();
            // By inversion, with libm's logarithm, which is the same on every platform.
            let pause = -model.mean_pause * libm::log(1.0 - self.rng.random::<f64>());
            self.from = (self.leaves, here);
            self.to = (self.leaves + here.distance(target) / speed, target);
            self.leaves = self.to.0 + pause;
        }
        if time < self.to.0 {
            between(self.from, self.to, time)
        } else {
            self.to.1
        }
    }
}
