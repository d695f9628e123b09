use netmodel::NodeId;

use crate::Decision;

/// Why a simulation could not start or go on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is out of range.
    #[error("{name} is {value}, but must be from {least} to {most}")]
    #[non_exhaustive]
    Parameter {
        /// The parameter.
        name: &'static str,
        /// What was given.
        value: f64,
        /// The least that is accepted.
        least: f64,
        /// The most that is accepted.
        most: f64,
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

pub(crate) fn within(name: &'static str, value: f64, least: f64, most: f64) -> Result<(), Error> {
    (least..=most)
        .contains(&value)
        .then_some(())
        .ok_or(Error::Parameter {
            name,
            value,
            least,
            most,
        })
}
