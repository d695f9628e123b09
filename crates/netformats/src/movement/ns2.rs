//! ns-2 movement files, as `setdest`, BonnMotion and SUMO write them.

use std::collections::BTreeMap;

use netmodel::Position;
use netmodel::mobility::Track;

use super::{coordinate, non_negative, track};
use crate::error::Result;
use crate::names::quote;
use crate::text::content_lines;
use crate::warning::Warnings;
use crate::{Error, ErrorKind, WarningKind};

#[derive(Clone, Copy)]
enum Command {
    /// Sets the x (0), y (1) or z (2) coordinate at once.
    Set(usize, f64),
    /// Heads for a destination at a speed. A speed of 0 stops the node where it is.
    Head(Position, f64),
}

struct Script {
    /// The first line that names the node.
    line: u64,
    start: [Option<f64>; 3],
    events: Vec<(f64, Command)>,
}

pub(super) fn read(text: &str, warnings: &mut Warnings) -> Result<Vec<Track>> {
    let mut scripts = BTreeMap::new();
    for (line, content) in content_lines(text).filter(|(_, content)| !content.contains("god_")) {
        let (time, node, command) = parse(content).map_err(|error| error.on(line))?;
        let script = scripts.entry(node).or_insert(Script {
            line,
            start: [None; 3],
            events: Vec::new(),
        });
        if matches!(command, Command::Set(2, height) if height != 0.0) {
            warnings.add(WarningKind::IgnoredField, || format!("Z_ on line {line}"));
        }
        match (time, command) {
            (None, Command::Set(axis, value)) => script.start[axis] = Some(value),
            _ => script.events.push((time.unwrap_or(0.0), command)),
        }
    }
    scripts
        .into_iter()
        .map(|(node, script)| play(node, script))
        .collect()
}

/// The time, if the command is scheduled, the node's number, and the command.
fn parse(line: &str) -> Result<(Option<f64>, u32, Command)> {
    let malformed = || {
        let message = format!(
            "{} is neither `$node_(N) set X_ V` nor `$ns_ at T \"$node_(N) setdest X Y SPEED\"`",
            quote(line)
        );
        Error::new(ErrorKind::Syntax, message)
    };
    let code = line.split([';', '#']).next().unwrap_or(line);
    // A line that was cut short inside its last number would otherwise pass.
    if !code.matches('"').count().is_multiple_of(2) {
        return Err(malformed());
    }
    let words: Vec<&str> = code
        .split(|c: char| c.is_whitespace() || c == '"')
        .filter(|word| !word.is_empty())
        .collect();
    let (time, words) = match &words[..] {
        ["$ns_" | "$ns", "at", time, rest @ ..] => (Some(non_negative("time", time)?), rest),
        words => (None, words),
    };
    let (node, words) = words.split_first().ok_or_else(malformed)?;
    let node = node
        .trim_start_matches('\\')
        .strip_prefix("$node_(")
        .and_then(|rest| rest.strip_suffix(')')?.parse().ok());
    let command = match *words {
        ["set", "X_", value] => Command::Set(0, coordinate(value)?),
        ["set", "Y_", value] => Command::Set(1, coordinate(value)?),
        ["set", "Z_", value] => Command::Set(2, coordinate(value)?),
        ["setdest", x, y, speed] => Command::Head(
            Position::new(coordinate(x)?, coordinate(y)?),
            non_negative("speed", speed)?,
        ),
        _ => return Err(malformed()),
    };
    Ok((time, node.ok_or_else(malformed)?, command))
}

/// Runs a node's commands in order of time, and those of one time in the file's order.
fn play(node: u32, mut script: Script) -> Result<Track> {
    let [Some(x), Some(y), _] = script.start else {
        let message = format!(
            "node {node} has no starting position: add `$node_({node}) set X_ …` and `set Y_ …`"
        );
        return Err(Error::new(ErrorKind::Field, message).on(script.line));
    };
    script.events.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut waypoints = vec![(0.0, Position::new(x, y))];
    for (time, command) in script.events {
        if let Command::Set(2, _) = command {
            continue;
        }
        let mut here = waypoints[waypoints.len() - 1].1;
        // A command ends the leg that is under way.
        if let [.., (left, from), (due, to)] = waypoints[..]
            && due > time
        {
            let share = (time - left) / (due - left);
            here = Position::new(
                from.x + share * (to.x - from.x),
                from.y + share * (to.y - from.y),
            );
            waypoints.pop();
        }
        waypoints.push((time, here));
        waypoints.extend(match command {
            Command::Set(0, x) => Some((time, Position::new(x, here.y))),
            Command::Set(_, y) => Some((time, Position::new(here.x, y))),
            Command::Head(to, speed) => {
                Some((time + here.distance(to) / speed, to)).filter(|(due, _)| due.is_finite())
            }
        });
    }
    track(waypoints, script.line)
}
