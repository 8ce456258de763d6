//! Runs the condition over the rows of one block.

use std::ops::ControlFlow;

use condc::{Column, Error, Host, Mask, Value, Vm};
use condc_vm::fault::Fault;

use super::condition::{Condition, Origin};
use super::options::{Missing, Selection};
use super::watch::Findings;
use crate::failure::Failure;
use crate::table::{Batch, Broken, Layout, Reader, Row, Signature, Summary};

/// How many skipped rows are reported one by one.
pub const SHOWN_ERRORS: usize = 10;

/// What stands before each item of a JSON array. The printer drops the first comma.
pub const ITEM_SEPARATOR: &[u8] = b",\n";

/// What came of a block. Its lines count from 0.
#[derive(Default)]
pub struct Sifted {
    pub output: Vec<u8>,
    pub matches: u64,
    /// The first few rows that were skipped for their errors, and how many there were.
    pub skipped: Vec<Broken>,
    pub skipped_count: u64,
    /// What ends the run. `output` ends before it.
    pub error: Option<Broken>,
    pub summary: Summary,
    /// One for each lane.
    pub findings: Vec<Findings>,
}

/// One thread's means of sifting.
pub struct Sieve<'s> {
    reader: Reader<'s>,
    judge: Judge<'s>,
}

struct Judge<'s> {
    condition: &'s Condition,
    selection: Selection,
    /// What a row without a line end gets. The items of a JSON array get none.
    line_end: Option<&'s [u8]>,
    vm: Vm,
    host: Box<dyn Host>,
    mask: Mask,
    /// For each row of the batch, whether it has every value.
    is_whole: Vec<bool>,
    sifted: Sifted,
}

impl<'s> Sieve<'s> {
    pub fn new(condition: &'s Condition, layout: &'s Layout, selection: Selection) -> Self {
        let judge = Judge {
            condition,
            selection,
            line_end: (layout.signature() != Some(Signature::JsonArray)).then_some(layout.line_end),
            vm: Vm::new(&condition.program),
            host: Box::new(condition.host()),
            mask: Mask::new(),
            is_whole: Vec::new(),
            sifted: Sifted::default(),
        };
        Self { reader: Reader::new(layout, &condition.request), judge }
    }

    pub fn sift(&mut self, block: &[u8]) -> Sifted {
        let judge = &mut self.judge;
        judge.sifted.findings.resize_with(judge.condition.watches.len(), Findings::default);
        let summary = self.reader.read(block, &mut |batch| judge.take(batch));
        Sifted { summary, ..std::mem::take(&mut judge.sifted) }
    }
}

impl Judge<'_> {
    fn take(&mut self, batch: &mut Batch) -> ControlFlow<()> {
        self.is_whole.clear();
        self.is_whole.resize(batch.rows.len(), true);
        for (lane, (watch, found)) in
            self.condition.watches.iter().zip(&mut self.sifted.findings).enumerate()
        {
            watch.inspect(batch, lane, found, &mut |row| self.is_whole[row] = false);
        }
        if self.condition.missing == Some(Missing::Skip) && self.is_whole.contains(&false) {
            batch.retain(&self.is_whole);
            self.is_whole.fill(true);
        }
        self.evaluate(batch)?;
        batch
            .broken
            .take()
            .map_or(ControlFlow::Continue(()), |broken| self.fail(broken.is_final, || broken))
    }

    fn evaluate(&mut self, batch: &Batch) -> ControlFlow<()> {
        let (Batch { rows, cells, .. }, origins) = (batch, &self.condition.origins);
        let column = |origin| match origin {
            &Origin::Lane(lane) => cells.column(lane),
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
                &Origin::Lane(lane) => cells.value(lane, index),
                Origin::Constant(constant) => constant.value(),
            }));
            match self.vm.eval_with(&values, &mut *self.host) {
                Ok(holds) if holds == self.selection.invert => {}
                Ok(_) => self.keep(row),
                Err(error) if self.is_whole[index] && !self.blames_unset(&error, &values) => {
                    self.fail(false, || Broken::row(row.line, error.into()))?;
                }
                Err(_) if self.condition.missing == Some(Missing::Skip) => {}
                Err(error) => {
                    let help = "`--missing skip` leaves out the rows that lack a value";
                    self.fail(false, || Broken::row(row.line, Failure::from(error).help(help)))?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether the error is that a cell has no value.
    fn blames_unset(&self, error: &Error, values: &[Value]) -> bool {
        let Condition { program, origins, .. } = self.condition;
        program.variables().iter().zip(origins).zip(values).any(|((variable, origin), value)| {
            matches!((origin, value), (Origin::Lane(_), Value::Unset))
                && error.message() == Fault::undefined(variable.name()).message()
        })
    }

    fn keep_masked(&mut self, rows: &[Row]) {
        let flip = if self.selection.invert { u64::MAX } else { 0 };
        for (number, rows) in rows.chunks(64).enumerate() {
            let mut wanted = self.mask.words()[number] ^ flip;
            while let Some(row) = rows.get(wanted.trailing_zeros() as usize) {
                self.keep(row);
                wanted &= wanted - 1;
            }
        }
    }

    #[inline]
    fn keep(&mut self, row: &Row) {
        self.sifted.matches += 1;
        let output = &mut self.sifted.output;
        match (self.line_end, row.text) {
            _ if self.selection.count => {}
            (Some(_), [.., b'\n' | b'\r']) => output.extend_from_slice(row.text),
            (Some(line_end), _) => output.extend(row.text.iter().chain(line_end)),
            (None, _) => output.extend(ITEM_SEPARATOR.iter().chain(row.text)),
        }
    }

    /// Most rows that are skipped are not shown, and so need no message.
    fn fail(&mut self, is_final: bool, broken: impl FnOnce() -> Broken) -> ControlFlow<()> {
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
