use crate::NodeId;

/// Why a network could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two nodes share this name.
    #[error("two nodes are named {0:?}")]
    DuplicateName(String),
    /// The id belongs to another network.
    #[error("this network has no node number {}", .0.index())]
    UnknownNode(NodeId),
    /// A link joins the named node to itself.
    #[error("a link leads from {0:?} to itself")]
    SelfLoop(String),
    /// The ids ran out.
    #[error("a network holds fewer than 2^32 nodes and links")]
    TooLarge,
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
    /// Every draw of a random graph fell apart.
    #[error(
        "no connected graph in {attempts} draws at radius {radius}: at best {largest} of {nodes} \
         nodes were joined; raise the radius"
    )]
    #[non_exhaustive]
    NotConnected {
        /// Graphs drawn.
        attempts: u32,
        /// The radio range.
        radius: f64,
        /// The largest connected part of any draw.
        largest: usize,
        /// Nodes in a draw, sinks included.
        nodes: usize,
    },
}

impl Error {
    /// Passes if `holds`, and otherwise names the parameter.
    pub(crate) fn require(
        holds: bool,
        name: &'static str,
        value: impl ToString,
        expected: impl Into<String>,
    ) -> Result<(), Self> {
        if holds {
            return Ok(());
        }
        Err(Self::Parameter {
            name: name.into(),
            value: value.to_string(),
            expected: expected.into(),
        })
    }
}
