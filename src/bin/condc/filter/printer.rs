//! Prints the header once, the rows in order, and what the user should know of them.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use condc_vm::fault::{Escaped, Shown};

use super::cell::Sightings;
use super::condition::Condition;
use super::input::is_stdin;
use super::layout::{Layout, Signature};
use super::options::Selection;
use super::progress::Progress;
use super::sieve::{SHOWN_ERRORS, Sifted};
use crate::failure::{Failure, Outcome, shown_path};
use crate::output::{self, counted};

pub struct Printer<'p> {
    selection: Selection,
    progress: &'p Progress,
    /// The first input that was admitted, which the others must be like.
    model: Option<(PathBuf, Signature)>,
    has_header: bool,
    matches: u64,
    skipped: u64,
    file: Current,
}

/// The input that is being read.
#[derive(Default)]
struct Current {
    path: PathBuf,
    /// The number of the next block's first line.
    line: u64,
    is_json: bool,
    /// The line of the latest row, if it looks like totals.
    totals: Option<u64>,
    sightings: Vec<Sightings>,
}

impl<'p> Printer<'p> {
    pub fn new(selection: Selection, progress: &'p Progress) -> Self {
        let file = Current::default();
        Self { selection, progress, model: None, has_header: false, matches: 0, skipped: 0, file }
    }

    /// Refuses an input whose rows would not fit under the same header as the others.
    pub fn admit(&mut self, path: &Path, layout: &Layout) -> Outcome<()> {
        let Some(signature) = layout.signature().filter(|_| !self.selection.count) else {
            return Ok(());
        };
        let (first, model) = self.model.get_or_insert_with(|| (path.into(), signature.clone()));
        if *model == signature {
            return Ok(());
        }
        let (path, first) = (shown_path(path), shown_path(first));
        Err(Failure::new(format_args!("{path} has {signature}, but {first} has {model}"))
            .help("their rows cannot stand under one header: filter them apart, or use `--count`"))
    }

    pub fn start(&mut self, path: &Path, layout: &Layout) -> Outcome<()> {
        self.admit(path, layout)?;
        let (line, is_json) = (layout.lines_above + 1, layout.is_json());
        self.file = Current { path: path.into(), line, is_json, ..Current::default() };
        if !self.selection.count && !self.has_header {
            self.has_header = !layout.header.is_empty();
            self.print(&layout.header)?;
        }
        Ok(())
    }

    pub fn take(&mut self, block: Outcome<Sifted>) -> Outcome<()> {
        let (path, first_line) = (&self.file.path, self.file.line);
        let block = block.map_err(|failure| placed(path, first_line, failure))?;
        self.file.sightings.resize_with(block.sightings.len(), Sightings::default);
        for (seen, new) in self.file.sightings.iter_mut().zip(block.sightings) {
            seen.merge(new, first_line);
            if let Some((line, failure)) = seen.conflict() {
                return Err(placed(path, line, failure));
            }
        }
        self.print(&block.output)?;
        for (index, (line, failure)) in (self.skipped..).zip(block.errors) {
            let failure = placed(path, first_line + line, failure);
            if !self.selection.skip_errors {
                return Err(failure);
            } else if index < SHOWN_ERRORS as u64 {
                self.warn(format_args!("skipped {failure}"));
            }
        }
        if let Some((line, is_total)) = block.last_row {
            self.file.totals = is_total.then_some(first_line + line);
        }
        self.skipped += block.error_count;
        self.matches += block.matches;
        self.file.line += block.lines;
        self.progress.show();
        Ok(())
    }

    /// Tells what, in the input just read, is within the rules but probably not what was meant.
    pub fn remark(&self, condition: &Condition) {
        if let Some(line) = self.file.totals {
            let place = place(&self.file.path, line);
            self.warn(format_args!(
                "{place}: this looks like a row of totals, but was filtered like any other"
            ));
        }
        for (field, seen) in condition.fields.iter().zip(&self.file.sightings) {
            let name = Shown(&field.name);
            if let Some(first) = &seen.no_number {
                let (place, cell) = (place(&self.file.path, first.line), &first.shown);
                let cells = counted(seen.no_numbers, "such cell");
                self.warn(format_args!(
                    "{place}: {cell} in {name} is no number, and was compared as text ({cells})"
                ));
            }
            if self.file.is_json && field.is_required && !seen.is_present {
                let path = shown_path(&self.file.path);
                self.warn(format_args!("no row of {path} has the key {name}, so it was unset"));
            }
        }
    }

    pub fn finish(self) -> Outcome {
        self.progress.hide();
        if self.skipped > 0 {
            self.warn(format_args!(
                "skipped {} with errors",
                counted(self.skipped as usize, "row")
            ));
        }
        let status = i32::from(self.matches == 0);
        if self.selection.count {
            return output::conclude(format_args!("{}\n", self.matches), status);
        }
        Ok(status)
    }

    fn print(&self, bytes: &[u8]) -> Outcome<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        self.progress.make_way();
        let mut out = io::stdout().lock();
        out.write_all(bytes).and_then(|()| out.flush()).map_err(Failure::writing_output)
    }

    fn warn(&self, message: impl Display) {
        self.progress.hide();
        output::warning(message);
    }
}

/// Puts the file and the line before a failure.
pub fn placed(path: &Path, line: u64, failure: Failure) -> Failure {
    Failure::new(format_args!("{}: {failure}", place(path, line)))
}

fn place(path: &Path, line: u64) -> String {
    let name = if is_stdin(path) { b"<stdin>" } else { path.as_os_str().as_encoded_bytes() };
    format!("{}:{line}", Escaped(name))
}
