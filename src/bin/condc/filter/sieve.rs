//! Runs the condition over the rows of one block.

use bumpalo::Bump;
use condc::{Column, Host, Mask, Value, Vm};

use super::cell::{Cells, Sightings};
use super::condition::{Condition, Origin};
use super::format::{Format, Row, Rows};
use super::layout::Layout;
use super::options::Selection;
use crate::failure::Failure;

/// The cells of this many rows stay in the first-level cache.
const BATCH_ROWS: usize = 512;

/// How many skipped rows are reported one by one.
pub const SHOWN_ERRORS: usize = 10;

/// What came of a block. Its lines count from 0.
#[derive(Default)]
pub struct Sifted {
    pub output: Vec<u8>,
    pub matches: u64,
    pub lines: u64,
    /// The first few. Unless errors are skipped there is one at most, and `output` ends before it.
    pub errors: Vec<(u64, Failure)>,
    pub error_count: u64,
    /// The line of the last row, and whether that looks like the totals of a table.
    pub last_row: Option<(u64, bool)>,
    /// One for each field.
    pub sightings: Vec<Sightings>,
}

/// One thread's means of sifting.
pub struct Sieve<'s> {
    condition: &'s Condition,
    layout: &'s Layout,
    selection: Selection,
    vm: Vm,
    host: Box<dyn Host>,
    mask: Mask,
    sifted: Sifted,
}

impl<'s> Sieve<'s> {
    pub fn new(condition: &'s Condition, layout: &'s Layout, selection: Selection) -> Self {
        let (vm, host) = (Vm::new(&condition.program), Box::new(condition.host()));
        Self {
            condition,
            layout,
            selection,
            vm,
            host,
            mask: Mask::new(),
            sifted: Sifted::default(),
        }
    }

    pub fn sift(&mut self, block: &[u8]) -> Sifted {
        let (arena, layout) = (Bump::new(), self.layout);
        let cells = Cells::new(self.condition, layout, &arena, block.is_ascii());
        match &layout.format {
            Format::Table(table) => self.sift_rows(table.rows(block), cells),
            Format::Json(json) => self.sift_rows(json.rows(block, layout.newline), cells),
            Format::Lines(lines) => self.sift_rows(lines.rows(block, layout.newline), cells),
        }
        if self.sifted.output.last().is_some_and(|byte| !b"\r\n".contains(byte)) {
            self.sifted.output.extend_from_slice(layout.line_end);
        }
        std::mem::take(&mut self.sifted)
    }

    fn sift_rows<'a>(&mut self, mut reader: impl Rows<'a>, mut cells: Cells<'a>) {
        let mut rows = Vec::with_capacity(BATCH_ROWS);
        let mut has_more = true;
        while has_more && !self.has_stopped() {
            let mut broken = None;
            while has_more && broken.is_none() && rows.len() < BATCH_ROWS {
                match reader.next(&mut cells) {
                    Some((row, Ok(()))) => rows.push(row),
                    Some((row, Err(failure))) => broken = Some((row, failure)),
                    None => has_more = false,
                }
            }
            self.evaluate(&rows, &cells);
            if let Some((row, failure)) = broken {
                self.fail(&row, || failure);
            }
            if let (Some(row), Format::Table(table)) = (rows.last(), &self.layout.format) {
                self.sifted.last_row = Some((row.line, table.is_total(row.text)));
            }
            rows.clear();
            cells.clear();
        }
        self.sifted.lines = reader.lines();
        self.sifted.sightings = cells.into_sightings();
    }

    fn evaluate(&mut self, rows: &[Row], cells: &Cells) {
        let origins = &self.condition.origins;
        let column = |origin| match origin {
            &Origin::Field(field) => cells.column(field, rows.len()),
            Origin::Constant(constant) => Column::repeat(constant.value(), rows.len()),
        };
        // The extra column gives the number of rows to a condition without variables.
        let counter = Column::repeat(Value::Unset, rows.len());
        let columns: Vec<_> = origins.iter().map(column).chain([counter]).collect();
        let result = self.vm.eval_batch_with(&columns, &mut self.mask, &mut *self.host);
        let sound = result.err().map_or(rows.len(), |error| error.row().unwrap_or(0));
        self.keep_masked(&rows[..sound]);

        // Starting a new batch after each failure could take quadratic time.
        let mut values = Vec::new();
        for (index, row) in rows.iter().enumerate().skip(sound) {
            values.clear();
            values.extend(origins.iter().map(|origin| match origin {
                &Origin::Field(field) => cells.value(field, index),
                Origin::Constant(constant) => constant.value(),
            }));
            match self.vm.eval_with(&values, &mut *self.host) {
                Ok(holds) if holds == self.selection.invert => {}
                Ok(_) => self.sifted.keep(row, self.selection),
                Err(error) => self.fail(row, || Failure::new(error)),
            }
            if self.has_stopped() {
                break;
            }
        }
    }

    fn keep_masked(&mut self, rows: &[Row]) {
        let flip = if self.selection.invert { u64::MAX } else { 0 };
        for (rows, word) in rows.chunks(64).zip(self.mask.words()) {
            let mut wanted = word ^ flip;
            while let Some(row) = rows.get(wanted.trailing_zeros() as usize) {
                self.sifted.keep(row, self.selection);
                wanted &= wanted - 1;
            }
        }
    }

    fn fail(&mut self, row: &Row, failure: impl FnOnce() -> Failure) {
        if !self.has_stopped() && self.sifted.errors.len() < SHOWN_ERRORS {
            self.sifted.errors.push((row.line, failure()));
        }
        self.sifted.error_count += 1;
    }

    fn has_stopped(&self) -> bool {
        self.sifted.error_count > 0 && !self.selection.skip_errors
    }
}

impl Sifted {
    fn keep(&mut self, row: &Row, selection: Selection) {
        self.matches += 1;
        if !selection.count {
            self.output.extend_from_slice(row.text);
        }
    }
}
