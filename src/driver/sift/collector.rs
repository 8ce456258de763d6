//! Gathers what comes of one block: its rows to print, and its errors.

use std::ops::ControlFlow;

use crate::Error;

use super::job::Job;
use super::options::{Missing, Selection};
use super::watch::Findings;
use crate::driver::failure::Failure;
use crate::driver::table::{Broken, Layout, Row, Signature, Summary};

/// How many skipped rows are reported one by one.
pub const SHOWN_ERRORS: usize = 10;

/// What stands before each item of a JSON array. The printer drops the first comma.
pub const ITEM_SEPARATOR: &[u8] = b",\n";

/// What came of a block. Its lines count from 0.
#[derive(Default)]
pub struct Sifted {
    pub output: Vec<u8>,
    pub matches: u64,
    /// The matches of each rule, if they are counted.
    pub counts: Vec<u32>,
    /// The first few rows that were skipped for their errors, and how many there were.
    pub skipped: Vec<Broken>,
    pub skipped_count: u64,
    /// What ends the run. `output` ends before it.
    pub error: Option<Broken>,
    pub summary: Summary,
    /// One for each lane.
    pub findings: Vec<Findings>,
}

pub struct Collector {
    selection: Selection,
    skips_missing: bool,
    /// What a row without a line end gets. The items of a JSON array get none.
    line_end: Option<&'static [u8]>,
    pub sifted: Sifted,
    /// Where the kept rows lie, if that is asked for. Rows of JSON may share a line.
    pub kept_addresses: Option<Vec<usize>>,
}

impl Collector {
    pub fn new(job: &Job, layout: &Layout) -> Self {
        Self {
            selection: job.selection,
            skips_missing: job.missing == Some(Missing::Skip),
            line_end: (layout.signature() != Some(Signature::JsonArray)).then_some(layout.line_end),
            sifted: Sifted::default(),
            kept_addresses: None,
        }
    }

    #[inline]
    pub fn keep(&mut self, row: &[u8]) {
        self.sifted.matches += 1;
        if let Some(addresses) = &mut self.kept_addresses {
            addresses.push(row.as_ptr().addr());
        }
        if !self.selection.count {
            self.print(row);
        }
    }

    #[inline]
    pub fn print(&mut self, row: &[u8]) {
        let output = &mut self.sifted.output;
        match (self.line_end, row) {
            (Some(_), [.., b'\n' | b'\r']) => output.extend_from_slice(row),
            (Some(line_end), _) => output.extend(row.iter().chain(line_end)),
            (None, _) => output.extend(ITEM_SEPARATOR.iter().chain(row)),
        }
    }

    /// An evaluation has failed on a row, which may lack a value that it needs.
    pub fn fail_on(&mut self, row: &Row, error: &Error, lacks_value: bool) -> ControlFlow<()> {
        if lacks_value && self.skips_missing {
            return ControlFlow::Continue(());
        }
        let help = lacks_value.then_some("`--missing skip` leaves out the rows that lack a value");
        self.fail(false, || {
            Broken::row(row.line, help.into_iter().fold(error.clone().into(), Failure::help))
        })
    }

    /// Most rows that are skipped are not shown, and so need no message.
    pub fn fail(&mut self, is_final: bool, broken: impl FnOnce() -> Broken) -> ControlFlow<()> {
        if is_final || !self.selection.skip_errors {
            self.sifted.error = Some(broken());
            return ControlFlow::Break(());
        } else if self.sifted.skipped.len() < SHOWN_ERRORS {
            self.sifted.skipped.push(broken());
        }
        self.sifted.skipped_count += 1;
        ControlFlow::Continue(())
    }
}
