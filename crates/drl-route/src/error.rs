/// Why a model could not be trained or loaded.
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
    /// The bytes are no model that this version can use.
    #[error("{0}")]
    Model(String),
    /// The world cannot be simulated.
    #[error(transparent)]
    Simulation(#[from] packet_sim::Error),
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
