//! Movement traces.

mod bonnmotion;
mod ns2;

use std::io::Read;

use netmodel::Position;
use netmodel::mobility::{Trace, Track};

use crate::error::Result;
use crate::names::quote;
use crate::text::{Text, content_lines};
use crate::{Error, ErrorKind, Limits, Warning};

/// Times, coordinates and speeds are no larger than this, so that their products stay finite.
const LARGEST: f64 = 1e12;

/// A trace as read, with what was left out.
#[derive(Clone, Debug)]
pub struct Movement {
    trace: Trace,
    warnings: Vec<Warning>,
}

impl Movement {
    /// One track for each node, in order of the file's node numbers or lines.
    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// The same, to keep.
    pub fn into_trace(self) -> Trace {
        self.trace
    }

    /// What was skipped or assumed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Reads an ns-2 movement file or a BonnMotion `.movements` file, gzipped or not.
///
/// ```
/// let file = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$ns_ at 1 \"$node_(0) setdest 30 40 5\"";
/// let movement = netformats::read_movement(file.as_bytes())?;
/// let halfway = movement.trace().tracks()[0].position(6.0);
/// assert_eq!((halfway.x, halfway.y), (15.0, 20.0));
/// # Ok::<(), netformats::Error>(())
/// ```
///
/// # Errors
///
/// Anything else, or a damaged line, which the error names. The default [`Limits`] apply.
pub fn read_movement(input: impl Read) -> Result<Movement> {
    let Text {
        content,
        mut warnings,
        ..
    } = Text::read(input, &Limits::default())?;
    let tracks = match content_lines(&content).next() {
        Some((_, first)) if first.starts_with(|c: char| c.is_ascii_digit()) => {
            bonnmotion::read(&content, &mut warnings)?
        }
        Some(_) if content.contains("$node_") => ns2::read(&content, &mut warnings)?,
        _ => Vec::new(),
    };
    if tracks.is_empty() {
        let (line, found) = content_lines(&content)
            .next()
            .map_or((1, "nothing".into()), |(at, line)| (at, quote(line)));
        let message = format!(
            "found {found}, but a movement trace has ns-2 lines such as `$node_(0) set X_ 5`, or \
             for each node a BonnMotion line of `time x y` triples"
        );
        return Err(Error::new(ErrorKind::Unsupported, message).on(line));
    }
    Ok(Movement {
        trace: Trace::new(tracks),
        warnings: warnings.0,
    })
}

fn coordinate(text: &str) -> Result<f64> {
    number("coordinate", text, -LARGEST)
}

fn non_negative(what: &str, text: &str) -> Result<f64> {
    number(what, text, 0.0)
}

fn number(what: &str, text: &str, least: f64) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|value| (least..=LARGEST).contains(value))
        .ok_or_else(|| {
            let least = if least == 0.0 { "0" } else { "-1e12" };
            let message = format!(
                "the {what} {} is not a number from {least} to 1e12",
                quote(text)
            );
            Error::new(ErrorKind::Value, message)
        })
}

fn track(waypoints: Vec<(f64, Position)>, line: u64) -> Result<Track> {
    Track::new(waypoints).map_err(|error| Error::new(ErrorKind::Value, error.to_string()).on(line))
}
