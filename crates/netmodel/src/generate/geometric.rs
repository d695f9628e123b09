use std::f64::consts::PI;

use petgraph::unionfind::UnionFind;
use rand::{Rng, RngExt};

use super::{MAX_LINKS, MAX_NODES};
use crate::spatial::pairs_within;
use crate::{Cost, Error, Link, Network, Node, NodeId, Position};

/// Where the sinks stand in the unit square.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SinkPlacement {
    /// This many, at the centres of equal cells: one in the middle, four in the quadrants. A count
    /// that is no square is spread over rows as evenly as it goes.
    Grid(usize),
    /// This many, uniformly at random.
    Random(usize),
    /// At these points.
    At(Vec<Position>),
}

impl SinkPlacement {
    /// The number of sinks.
    pub fn count(&self) -> usize {
        match self {
            Self::Grid(count) | Self::Random(count) => *count,
            Self::At(points) => points.len(),
        }
    }

    fn place(&self, points: &mut Vec<Position>, rng: &mut impl Rng) {
        match *self {
            Self::Grid(count) => {
                let rows = (count as f64).sqrt().round() as usize;
                let centre = |index, of| (index as f64 + 0.5) / of as f64;
                for row in 0..rows {
                    let columns = count * (row + 1) / rows - count * row / rows;
                    let y = centre(row, rows);
                    points.extend((0..columns).map(|c| Position::new(centre(c, columns), y)));
                }
            }
            Self::Random(count) => points.extend((0..count).map(|_| uniform(rng))),
            Self::At(ref given) => points.extend(given),
        }
    }
}

fn uniform(rng: &mut impl Rng) -> Position {
    Position::new(rng.random(), rng.random())
}

/// A random geometric graph: nodes uniform in the unit square, joined both ways when in range.
///
/// A draw takes time near-linear in its nodes and links. Sinks are numbered after the other nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct Geometric {
    nodes: usize,
    sinks: SinkPlacement,
    radius: f64,
    connected: bool,
    attempts: u32,
}

impl Geometric {
    /// `nodes` relays and no sink, connected, with the radius √(2 ln n / πn).
    pub fn new(nodes: usize) -> Self {
        let n = nodes.max(2) as f64;
        let radius = (2.0 * libm::log(n) / (PI * n)).sqrt();
        Self {
            nodes,
            sinks: SinkPlacement::Grid(0),
            radius,
            connected: true,
            attempts: 1000,
        }
    }

    /// Adds sinks, beyond the `nodes` relays.
    #[must_use]
    pub fn sinks(self, sinks: SinkPlacement) -> Self {
        Self { sinks, ..self }
    }

    /// Joins nodes that are closer than `radius`.
    #[must_use]
    pub fn radius(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// Whether to discard draws that are not connected, sinks included. The default is to.
    #[must_use]
    pub fn connected(self, connected: bool) -> Self {
        Self { connected, ..self }
    }

    /// The most draws before giving up: 1,000 by default. Large graphs get fewer, so that all
    /// draws together place at most 20 million nodes.
    #[must_use]
    pub fn attempts(self, attempts: u32) -> Self {
        Self { attempts, ..self }
    }

    /// Draws a network.
    ///
    /// # Errors
    ///
    /// [`Error::NotConnected`] when the attempts run out, and [`Error::Parameter`] for no nodes,
    /// a radius that is not positive, a sink outside the square, or more than 20 million nodes or
    /// 400 million expected links.
    pub fn generate(&self, rng: &mut impl Rng) -> Result<Network, Error> {
        let total = self.validate()?;
        let attempts = self.attempts.min((MAX_NODES / total) as u32).max(1);
        let mut largest = 0;
        for _ in 0..attempts {
            let mut points: Vec<Position> = (0..self.nodes).map(|_| uniform(rng)).collect();
            self.sinks.place(&mut points, rng);
            let mut pairs = Vec::new();
            pairs_within(&points, self.radius, |i, j| {
                pairs.push((i as u32, j as u32))
            });
            largest = largest.max(largest_part(total, &pairs));
            if largest == total || !self.connected {
                return self.build(&points, &pairs);
            }
        }
        Err(Error::NotConnected {
            attempts,
            radius: self.radius,
            largest,
            nodes: total,
        })
    }

    /// Returns the number of nodes, sinks included.
    fn validate(&self) -> Result<usize, Error> {
        let total = self.nodes.saturating_add(self.sinks.count());
        let sized = self.nodes > 0 && total <= MAX_NODES;
        Error::require(
            sized,
            "the number of nodes",
            self.nodes,
            format!("1 to {MAX_NODES}"),
        )?;
        let positive = self.radius > 0.0 && self.radius.is_finite();
        Error::require(positive, "the radius", self.radius, "positive and finite")?;
        let links = (total as f64).powi(2) * (PI * self.radius * self.radius).min(1.0);
        let expected = format!("small enough for at most {MAX_LINKS} links");
        Error::require(
            links <= MAX_LINKS as f64,
            "the radius",
            self.radius,
            expected,
        )?;
        if let SinkPlacement::At(points) = &self.sinks {
            for Position { x, y } in points {
                let inside = (0.0..=1.0).contains(x) && (0.0..=1.0).contains(y);
                let value = format_args!("({x}, {y})");
                Error::require(inside, "a sink's position", value, "in the unit square")?;
            }
        }
        Ok(total)
    }

    fn build(&self, points: &[Position], pairs: &[(u32, u32)]) -> Result<Network, Error> {
        let mut network = Network::new();
        for (index, &point) in points.iter().enumerate() {
            let node = match index.checked_sub(self.nodes) {
                None => Node::relay(format!("n{index}")),
                Some(sink) => Node::sink(format!("sink{sink}")),
            };
            network.add_node(node.at(point))?;
        }
        for &(a, b) in pairs {
            network.add_link_pair(NodeId::from(a), NodeId::from(b), Link::new(Cost::ONE))?;
        }
        Ok(network)
    }
}

fn largest_part(nodes: usize, pairs: &[(u32, u32)]) -> usize {
    let mut parts = UnionFind::<u32>::new(nodes);
    for &(a, b) in pairs {
        parts.union(a, b);
    }
    let mut sizes = vec![0; nodes];
    for part in parts.into_labeling() {
        sizes[part as usize] += 1;
    }
    sizes.into_iter().max().unwrap_or(0)
}
