//! Turns the records of a table into cells.

use std::borrow::Cow;

use condc_vm::number::trim_blanks;
use memchr::memmem;

use super::Table;
use super::lookout::Verdict;
use crate::driver::failure::{Failure, Outcome, counted};
use crate::driver::table::cell::Cells;
use crate::driver::table::format::sample::Rows;
use crate::driver::table::record::csv::{Flaw, Scanner};
use crate::driver::table::record::{Broken, CODE_FENCE, Row, code_fence, is_blank_row};

pub struct TableRows<'a> {
    table: &'a Table,
    scanner: Scanner<'a>,
    /// The offsets at which a header may lie, the nearest last.
    suspects: Vec<usize>,
    /// The nearest of them.
    suspect: usize,
    /// Where the latest blank row ended.
    gap_end: Option<usize>,
    /// The most rows in the next run. It shrinks after a bad cell, whose run must be read again.
    pace: usize,
}

/// The starts of so many cells stay in the first-level cache.
const RUN_CELLS: usize = 4096;

impl<'a> Rows<'a> for TableRows<'a> {
    /// It goes a column at a time, which keeps each loop short.
    fn run(&mut self, most: usize, rows: &mut Vec<Row<'a>>, cells: &mut Cells<'a>) {
        let Table { notation, header_width, row_width: width, .. } = *self.table;
        if width != header_width || notation.syntax.delimiter == b' ' {
            return;
        }
        let first = rows.len();
        self.scanner.run(width, most.min(self.pace).min(RUN_CELLS / width + 1), self.suspect, rows);
        self.pace = RUN_CELLS.min(2 * self.pace);
        for (lane, column) in self.table.columns.iter().enumerate() {
            let Some(column) = *column else {
                (first..rows.len()).for_each(|_| cells.push_unset(lane));
                continue;
            };
            if let Err(bad) = self.read_column(lane, column, &rows[first..], cells) {
                self.scanner.rewind(rows[first + bad]);
                rows.truncate(first + bad);
                self.pace = 1;
            }
        }
        cells.truncate(rows.len());
    }

    #[inline]
    fn next(&mut self, cells: &mut Cells<'a>) -> Option<Result<Row<'a>, Broken>> {
        let Table { notation, header_width, row_width, .. } = *self.table;
        loop {
            let row = notation.next(&mut self.scanner, Some(row_width))?;
            if is_blank_row(row.text, notation.syntax.delimiter) {
                self.gap_end = Some(self.scanner.offset);
                continue;
            }
            let is_odd = self.scanner.flaw.is_some() || self.scanner.width() != row_width;
            if is_odd || row_width > header_width || self.suspect < self.scanner.offset {
                match self.inspect(row) {
                    Ok(Verdict::Row) => {}
                    Ok(_) => continue,
                    Err(broken) => return Some(Err(broken)),
                }
            }
            return Some(
                self.read(row, cells).map(|()| row).map_err(|it| Broken::row(row.line, it)),
            );
        }
    }

    fn lines(&self) -> u64 {
        self.scanner.lines
    }
}

impl<'a> TableRows<'a> {
    pub fn new(table: &'a Table, block: &'a [u8]) -> Self {
        let suspects = table.lookout.as_ref().map(|it| it.suspects(block)).unwrap_or_default();
        let suspect = suspects.last().copied().unwrap_or(usize::MAX);
        Self {
            table,
            scanner: Scanner::new(block, table.notation.syntax),
            suspects,
            suspect,
            gap_end: None,
            pace: RUN_CELLS,
        }
    }

    #[inline]
    fn read(&self, row: Row<'a>, cells: &mut Cells<'a>) -> Outcome<()> {
        for (lane, column) in self.table.columns.iter().enumerate() {
            let Some(column) = *column else {
                cells.push_unset(lane);
                continue;
            };
            cells.push_text(lane, self.content(self.scanner.cell(column), cells), row.line)?;
        }
        Ok(())
    }

    /// Fails with the index of the first row whose cell is bad.
    #[inline(never)]
    fn read_column(
        &self,
        lane: usize,
        column: usize,
        rows: &[Row],
        cells: &mut Cells<'a>,
    ) -> Result<(), usize> {
        let from =
            |index: usize| self.scanner.column(column, self.table.row_width, index..rows.len());
        let mut index = 0;
        loop {
            index += cells.push_standing(lane, from(index).take_while(|it| is_bare(it)));
            let Some(written) = from(index).next() else { return Ok(()) };
            cells
                .push_text(lane, self.content(written, cells), rows[index].line)
                .map_err(|_| index)?;
            index += 1;
        }
    }

    #[inline(always)]
    fn content(&self, written: &'a [u8], cells: &Cells<'a>) -> &'a [u8] {
        if is_bare(written) { written } else { self.unwrapped(written, cells) }
    }

    #[inline(never)]
    fn unwrapped(&self, written: &'a [u8], cells: &Cells<'a>) -> &'a [u8] {
        let syntax = self.table.notation.syntax;
        match syntax.unquote(trim_blanks(written)) {
            Some(Cow::Borrowed(text)) => text,
            Some(Cow::Owned(text)) => cells.store(&text),
            None if self.table.keeps_blanks && syntax.delimiter != b' ' => written,
            None => trim_padding(written),
        }
    }

    /// Looks closely at a record that may be a header, or has another shape than is usual.
    #[inline(never)]
    fn inspect(&mut self, row: Row) -> Result<Verdict, Broken> {
        let (end, is_suspect) = (self.scanner.offset, self.suspect < self.scanner.offset);
        while self.suspects.pop_if(|at| *at < end).is_some() {}
        self.suspect = self.suspects.last().copied().unwrap_or(usize::MAX);
        let shape = self.check_shape(row);
        let lookout = self.table.lookout.as_ref().filter(|_| is_suspect || shape.is_err());
        let follows_gap = self.gap_end == Some(end - row.text.len());
        match lookout.map_or(Verdict::Row, |lookout| lookout.judge(&self.scanner, follows_gap)) {
            Verdict::OtherHeader => {
                let failure = Failure::new("this is another header, so the rows under it would be misread")
                    .help("keep each table in a file of its own, or read only the last with `--header-line`");
                Err(Broken::rest(row.line, failure))
            }
            Verdict::Row => shape.map(|()| Verdict::Row).map_err(|it| Broken::row(row.line, it)),
            same => Ok(same),
        }
    }

    fn check_shape(&self, row: Row) -> Outcome<()> {
        let (width, table) = (self.scanner.width(), self.table);
        let Table { header_width, row_width, .. } = *table;
        let has_surplus =
            || self.scanner.cells().skip(table.names.len()).any(|it| !trim_blanks(it).is_empty());
        // Nameless columns may be there or not. A further delimiter is in order only if every row has it.
        let fits = width == row_width && (width <= header_width || !has_surplus())
            || row_width == header_width && (table.names.len()..header_width).contains(&width)
            || table.is_ragged && width < row_width && (width <= header_width || !has_surplus());
        let (message, help) = match self.scanner.flaw {
            _ if row.text.starts_with(CODE_FENCE) => return Err(code_fence()),
            Some(flaw) => return Err(self.flawed(flaw)),
            None if fits => return Ok(()),
            None if (table.names.len()..row_width).contains(&width) && !has_surplus() => (
                "the row lacks the last delimiter that the others have, so they may have a cell too many".into(),
                "end every row alike; `--ragged` reads the row as it is",
            ),
            None => {
                let model = if table.lookout.is_some() { "header" } else { "first row" };
                let message = format!("the row has {}, but the {model} has {header_width}", counted(width, "cell"));
                let help = match (width > header_width, table.notation.syntax.delimiter) {
                    (true, b' ') => "quote a cell that holds a blank; `--skip-errors` goes on",
                    (true, _) => "quote a cell that holds the delimiter, as in \"2,75\"; `--skip-errors` goes on",
                    (false, _) => "`--ragged` reads a short row as if its last cells were empty; `--skip-errors` goes on",
                };
                (message, help)
            }
        };
        Err(Failure::new(message).help(help))
    }

    fn flawed(&self, flaw: Flaw) -> Failure {
        let width = self.scanner.width();
        let (message, help) = match flaw {
            Flaw::TooWide => (
                format!("the row has more than {} cells", self.table.notation.syntax.most_cells),
                "check the delimiter and the line ends; a higher `--max-record` allows more",
            ),
            _ if memmem::find(self.scanner.cell(width - 1), b"\\\"").is_some() => (
                format!(
                    "cell {width} escapes a quote with a backslash (`\\\"`), which CSV does not"
                ),
                "write each quote inside a cell twice, as in \"6\"\" pipe\"",
            ),
            Flaw::Unclosed => (
                format!("the quote that opens cell {width} is never closed"),
                "close it, or add `--no-quotes` if quotes are ordinary characters here",
            ),
            Flaw::TextAfterQuote => (
                format!("text follows the closing quote of cell {width}"),
                "double each quote inside the cell, or add `--no-quotes` if quotes are ordinary here",
            ),
        };
        Failure::new(message).help(help)
    }
}

/// Whether a cell surely has no quotes and no padding.
#[inline(always)]
fn is_bare(cell: &[u8]) -> bool {
    let is_plain = |edge: Option<&u8>| edge.is_none_or(|&byte| byte > b'"' && byte < 0x80);
    is_plain(cell.first()) && is_plain(cell.last())
}

/// Without the blanks at its ends, no-break spaces among them.
fn trim_padding(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t', rest @ ..]
    | [rest @ .., b' ' | b'\t']
    | [0xc2, 0xa0, rest @ ..]
    | [rest @ .., 0xc2, 0xa0] = text
    {
        text = rest;
    }
    text
}
