//! Turns one block after another into batches of rows and cells.

use std::ops::ControlFlow;

use bumpalo::Bump;

use super::cell::{Cells, Sightings};
use super::format::{Format, Keys, Rows};
use super::layout::Layout;
use super::record::{Broken, Row};
use super::request::Request;

/// The cells of this many rows stay in the first-level cache.
const BATCH_ROWS: usize = 512;

/// One thread's means of reading.
pub struct Reader<'t> {
    layout: &'t Layout,
    request: &'t Request,
    keys: Keys<'t>,
}

pub struct Batch<'a> {
    pub rows: Vec<Row<'a>>,
    pub cells: Cells<'a>,
    /// The record that follows the rows, if it ended the batch.
    pub broken: Option<Broken>,
}

/// What a whole block has shown. Its lines count from 0.
#[derive(Default)]
pub struct Summary {
    pub lines: u64,
    /// The line of the last row, and whether that looks like the totals of a table.
    pub last_row: Option<(u64, bool)>,
    /// One for each wanted column.
    pub sightings: Vec<Sightings>,
}

type Taker<'t> = dyn FnMut(&mut Batch) -> ControlFlow<()> + 't;

impl<'t> Reader<'t> {
    pub fn new(layout: &'t Layout, request: &'t Request) -> Self {
        Self { layout, request, keys: Keys::new(request, layout.charset) }
    }

    pub fn read(&mut self, block: &[u8], take: &mut Taker) -> Summary {
        let (arena, layout) = (Bump::new(), self.layout);
        let lanes = (&self.request.wanted[..], &layout.conventions[..]);
        let cells = Cells::new(lanes, layout.charset, &arena, block.is_ascii());
        match &layout.format {
            Format::Table(table) => {
                batches(table.rows(block), cells, &|row| table.is_total(row), take)
            }
            Format::Json(json) => {
                batches(json.rows(block, layout.newline, &mut self.keys), cells, &|_| false, take)
            }
            Format::Lines(lines) => {
                batches(lines.rows(block, layout.newline), cells, &|_| false, take)
            }
        }
    }
}

fn batches<'a>(
    mut rows: impl Rows<'a>,
    cells: Cells<'a>,
    is_total: &dyn Fn(&[u8]) -> bool,
    take: &mut Taker,
) -> Summary {
    let mut batch = Batch { rows: Vec::with_capacity(BATCH_ROWS), cells, broken: None };
    let (mut has_more, mut last_row) = (true, None);
    while has_more {
        while has_more && batch.broken.is_none() && batch.rows.len() < BATCH_ROWS {
            rows.run(BATCH_ROWS - 1 - batch.rows.len(), &mut batch.rows, &mut batch.cells);
            match rows.next(&mut batch.cells) {
                Some(Ok(row)) => batch.rows.push(row),
                Some(Err(broken)) => batch.broken = Some(broken),
                None => has_more = false,
            }
        }
        // A broken row may have left some cells.
        batch.cells.truncate(batch.rows.len());
        last_row = batch.rows.last().copied().or(last_row);
        has_more &= take(&mut batch).is_continue();
        batch.rows.clear();
        batch.cells.truncate(0);
        batch.broken = None;
    }
    let last_row = last_row.map(|row| (row.line, is_total(row.text)));
    Summary { lines: rows.lines(), last_row, sightings: batch.cells.into_sightings() }
}

impl Batch<'_> {
    /// Keeps the rows for which `is_kept` is true.
    pub fn retain(&mut self, is_kept: &[bool]) {
        let mut verdicts = is_kept.iter();
        self.rows.retain(|_| verdicts.next() == Some(&true));
        self.cells.retain(is_kept);
    }
}
