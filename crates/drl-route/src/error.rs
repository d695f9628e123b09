/// Why a model could not be trained or loaded.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting of the trainer is out of range.
    #[error("{name} is {value}, but must be from {least} to {most}")]
    #[non_exhaustive]
    Parameter {
        /// The setting.
        name: &'static str,
        /// What was given.
        value: f64,
        /// The least that is accepted.
        least: f64,
        /// The most that is accepted.
        most: f64,
    },
    /// The bytes are no model that this version can use.
    #[error("{0}")]
    Model(String),
    /// The world cannot be simulated.
    #[error(transparent)]
    Simulation(#[from] packet_sim::Error),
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
