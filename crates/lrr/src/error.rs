use netmodel::NodeId;

/// Why an input was refused. The engine or node that refused it is unchanged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Traffic has nowhere to go.
    #[error("the network has no destination")]
    NoDestination,
    /// An id is past the last node.
    #[error("there is no node {}: the network has {count} nodes, numbered from 0", node.index())]
    UnknownNode {
        /// The id given.
        node: NodeId,
        /// The number of nodes.
        count: usize,
    },
    /// A link has one node at both ends.
    #[error("node {} is linked to itself", .0.index())]
    SelfLink(NodeId),
    /// A link that might have to be reversed has no way back.
    #[error("the link from {from:?} to {to:?} is one-way, and link reversal needs both directions")]
    OneWayLink {
        /// The name of its start.
        from: String,
        /// The name of its end.
        to: String,
    },
    /// A list does not have one value for each node.
    #[error("{found} {what} were given for {nodes} nodes")]
    WrongLength {
        /// What the list holds.
        what: &'static str,
        /// Its length.
        found: usize,
        /// The number of nodes.
        nodes: usize,
    },
    /// A number is outside its range.
    #[error("{what} is {value}, and must be {expected}")]
    OutOfRange {
        /// What the number is.
        what: String,
        /// The value given.
        value: f64,
        /// The values allowed.
        expected: &'static str,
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
        what: impl std::fmt::Display,
        value: f64,
        expected: &'static str,
    ) -> Result<(), Self> {
        if valid {
            return Ok(());
        }
        Err(Self::OutOfRange {
            what: what.to_string(),
            value,
            expected,
        })
    }

    pub(crate) fn require_amount(what: impl std::fmt::Display, value: f64) -> Result<(), Self> {
        let valid = value.is_finite() && value >= 0.0;
        Self::require(valid, what, value, "finite and not negative")
    }

    pub(crate) fn require_length(
        what: &'static str,
        found: usize,
        nodes: usize,
    ) -> Result<(), Self> {
        if found == nodes {
            return Ok(());
        }
        Err(Self::WrongLength { what, found, nodes })
    }
}
