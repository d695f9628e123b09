/// Why a stream could not be simulated or judged.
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
    /// No frame can be decoded by itself.
    #[error("the video has no key frame")]
    NoKeyFrame,
}

/// Passes if `holds`, and otherwise names the parameter.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    expected: &str,
) -> Result<(), Error> {
    holds.then_some(()).ok_or_else(|| Error::Parameter {
        name: name.into(),
        value: value.to_string(),
        expected: expected.into(),
    })
}

pub(crate) fn positive(name: &'static str, value: f64) -> Result<(), Error> {
    require(
        value > 0.0 && value.is_finite(),
        name,
        value,
        "positive and finite",
    )
}
