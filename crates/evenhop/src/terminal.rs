//! Results go to standard output, and all else to standard error.

use std::io::{self, BufWriter, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use report::printable;

/// Lets `write` fill standard output. A reader that has gone, such as `head`, is not an error.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// Prints lines of a result.
pub fn print(text: &str) -> io::Result<()> {
    stream(|out| write_lines(out, text))
}

/// Prints a warning or an error. If that fails there is nobody left to tell.
pub fn tell(text: &str) {
    let _ = write_lines(&mut io::stderr().lock(), text);
}

/// It draws on standard error, only when that is a terminal, and is gone once dropped.
pub fn progress_bar(length: u64, unit: &str) -> ProgressBar {
    let template = format!("{{wide_bar}} {{pos}}/{{len}} {unit}, {{elapsed}} {{msg}}");
    let style = ProgressStyle::with_template(&template).expect("a valid template");
    let bar = ProgressBar::new(length).with_style(style);
    bar.with_finish(ProgressFinish::AndClear)
}

fn write_lines(out: &mut dyn Write, text: &str) -> io::Result<()> {
    text.split('\n')
        .try_for_each(|line| writeln!(out, "{}", printable(line)))
}
