use netmodel::LinkId;

/// Why there is no routing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is out of range.
    #[error("{name} is {value}, but must be {expected}")]
    #[non_exhaustive]
    Parameter {
        /// The parameter.
        name: String,
        /// What was given.
        value: String,
        /// What would be accepted.
        expected: String,
    },
    /// A link's traffic is at or above its capacity, so its queue has no finite mean.
    #[error("the traffic on link {} is not below its capacity", .0.index())]
    Overloaded(LinkId),
    /// The stream's ends are one node, or are not both in the mesh.
    #[error("a stream must join two different nodes of the mesh")]
    Ends,
    /// A message or a routing names a link that the node or the mesh lacks.
    #[error("link {} is not known here", .0.index())]
    UnknownLink(LinkId),
    /// Bytes are not a message.
    #[error("the message is malformed: {0}")]
    Malformed(&'static str),
    /// The rate cannot be routed without filling a link.
    #[error("{0}")]
    DoesNotFit(Shortfall),
    /// The convex solver stopped short of the optimum, with this status.
    #[error("the convex solver failed: {0}")]
    Solver(String),
}

impl Error {
    pub(crate) fn require(
        holds: bool,
        name: &'static str,
        value: f64,
        expected: &'static str,
    ) -> Result<(), Self> {
        holds.then_some(()).ok_or_else(|| Self::Parameter {
            name: name.into(),
            value: format!("{value:?}"),
            expected: expected.into(),
        })
    }

    /// The range keeps the cube of any amount finite.
    pub(crate) fn require_amount(name: &'static str, value: f64) -> Result<(), Self> {
        let holds = (1e-80..=1e80).contains(&value);
        Self::require(holds, name, value, "from 1e-80 to 1e80")
    }
}

/// What keeps a rate from fitting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// No routing at all carries the rate.
    Network,
    /// The network could, but the method found no path for an increment.
    Method,
    /// The network could, but the paths kept under the limit cannot.
    PathLimit,
}

/// A rate that does not fit, and how much would.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The rate asked for.
    pub rate: f64,
    /// Whether the network or only the method is at fault.
    pub obstacle: Obstacle,
    /// What the obstacle lets through: the maximum flow, the increments that were placed, or the
    /// rate that fills the paths that were kept.
    pub most: f64,
    /// The maximum flow. The network can carry any rate below it.
    pub network_most: f64,
    /// The links in the way. Empty if no path joins the two nodes.
    pub bottleneck: Vec<LinkId>,
}

impl std::fmt::Display for Shortfall {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a rate of {} does not fit: ", self.rate)?;
        match self.obstacle {
            Obstacle::Network => {}
            Obstacle::Method => write!(f, "the method placed {}, though ", self.most)?,
            Obstacle::PathLimit => write!(f, "the paths kept are full at {}, and ", self.most)?,
        }
        write!(f, "the network is full at {}", self.network_most)
    }
}
