//! Results on standard output, and messages on standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use clap::builder::styling::{AnsiColor, Style};
use condc::driver::failure::{Failure, Outcome};

/// Prints a result, which brings its own line ends.
pub fn print(text: impl Display) -> Outcome<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    write!(out, "{text}").and_then(|()| out.flush()).map_err(Failure::writing_output)
}

/// Prints a result that the exit status repeats, so the status stands even if nobody reads it.
pub fn conclude(text: impl Display, status: i32) -> Outcome {
    match print(text) {
        Ok(()) | Err(Failure::ClosedOutput) => Ok(status),
        Err(failure) => Err(failure),
    }
}

pub fn error(message: impl Display) {
    report("error", AnsiColor::Red, message);
}

pub fn warning(message: impl Display) {
    report("warning", AnsiColor::Yellow, message);
}

fn report(label: &str, colour: AnsiColor, message: impl Display) {
    let style = if has_colour() { colour.on_default().bold() } else { Style::new() };
    let text = format!("{style}{label}:{style:#} {message}\n");
    // There is nowhere left to report that this failed.
    let _ = anstream::AutoStream::always(io::stderr()).write_all(text.as_bytes());
}

fn has_colour() -> bool {
    anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never
}
