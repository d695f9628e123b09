use netmodel::NodeId;

use crate::Decision;

/// Why a simulation could not start or go on.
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
    /// A policy chose a packet that is not ready, or a node that is no neighbour just now.
    #[error("at node {} the policy chose {decision:?}, which is not possible there", .node.index())]
    #[non_exhaustive]
    Decision {
        /// Where.
        node: NodeId,
        /// What it chose.
        decision: Decision,
    },
}

pub(crate) fn within(name: &str, value: f64, least: f64, most: f64) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::Parameter {
        name: name.into(),
        value: value.to_string(),
        expected: format!("from {least} to {most}"),
    })
}
