use netmodel::NodeId;

/// Why an input was refused. The engine or node that refused it is unchanged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Traffic has nowhere to go.
    #[error("the network has no destination")]
    NoDestination,
    /// An id is past the last node.
    #[error("there is no node {}: the network has {nodes} nodes, numbered from 0", node.index())]
    #[non_exhaustive]
    UnknownNode {
        /// The id given.
        node: NodeId,
        /// The number of nodes.
        nodes: usize,
    },
    /// A link has one node at both ends.
    #[error("node {} is linked to itself", .0.index())]
    SelfLoop(NodeId),
    /// A link that might have to be reversed has no way back.
    #[error("the link from {from:?} to {to:?} is one-way, and link reversal needs both directions")]
    #[non_exhaustive]
    OneWayLink {
        /// The name of its start.
        from: String,
        /// The name of its end.
        to: String,
    },
    /// A list does not have one value for each node.
    #[error("{found} {name} were given for {nodes} nodes")]
    #[non_exhaustive]
    WrongLength {
        /// What the list holds.
        name: &'static str,
        /// Its length.
        found: usize,
        /// The number of nodes.
        nodes: usize,
    },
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
    /// A message came over a link that is not up.
    #[error("node {} is not a neighbour: report the link before its messages", .0.index())]
    NotANeighbour(NodeId),
    /// Bytes are not a message.
    #[error("the message is malformed: {0}")]
    Malformed(&'static str),
}

impl Error {
    pub(crate) fn require(
        valid: bool,
        name: impl std::fmt::Display,
        value: f64,
        expected: &'static str,
    ) -> Result<(), Self> {
        if valid {
            return Ok(());
        }
        Err(Self::Parameter {
            name: name.to_string(),
            value: value.to_string(),
            expected: expected.into(),
        })
    }

    pub(crate) fn require_amount(name: impl std::fmt::Display, value: f64) -> Result<(), Self> {
        let valid = value.is_finite() && value >= 0.0;
        Self::require(valid, name, value, "finite and not negative")
    }

    pub(crate) fn require_length(
        name: &'static str,
        found: usize,
        nodes: usize,
    ) -> Result<(), Self> {
        if found == nodes {
            return Ok(());
        }
        Err(Self::WrongLength { name, found, nodes })
    }
}
