//! The rows of a table whose header is known.

use std::borrow::Cow;

use condc::Value;
use condc_vm::number::trim_blanks;

use super::csv::{Flaw, MOST_CELLS, Scanner, Syntax};
use super::{Row, Rows, is_blank_row};
use crate::failure::{Failure, Outcome};
use crate::filter::cell::{Cells, Convention, Evidence, Mark};
use crate::filter::condition::loose_name;
use crate::output::counted;

const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub struct Table {
    pub syntax: Syntax,
    /// Without the nameless columns that trailing delimiters make.
    pub names: Vec<String>,
    /// With them.
    pub width: usize,
    /// The column of each field.
    pub columns: Vec<Option<usize>>,
    pub keeps_blanks: bool,
}

impl Table {
    pub fn rows<'a>(&'a self, block: &'a [u8]) -> impl Rows<'a> {
        TableRows { table: self, scanner: Scanner::new(block, self.syntax) }
    }

    pub fn loose_names(&self) -> Vec<String> {
        self.names.iter().map(|name| loose_name(name)).collect()
    }

    /// Whether a row starts as a spreadsheet's row of sums does.
    pub fn is_total(&self, row: &[u8]) -> bool {
        let mut cells = row.split(|&byte| byte == self.syntax.delimiter).map(<[u8]>::trim_ascii);
        let first = cells.find(|cell| !cell.is_empty()).unwrap_or_default();
        let first = self.syntax.unquote(first).unwrap_or(first.into());
        let label = first.strip_suffix(b":").unwrap_or(&first);
        TOTALS.iter().any(|total| label.eq_ignore_ascii_case(total.as_bytes()))
    }

    /// How each field's numbers are written, as far as the first rows show.
    pub fn conventions(&self, rows: &[u8], stated: Option<Mark>) -> Vec<Convention> {
        let mut columns = vec![Evidence::default(); self.names.len()];
        let mut scanner = Scanner::new(rows, self.syntax);
        while scanner.next().is_some() {
            for (evidence, cell) in columns.iter_mut().zip(scanner.cells().map(trim_blanks)) {
                evidence.add(&self.syntax.unquote(cell).unwrap_or(cell.into()));
            }
        }
        let file = columns.iter().fold(Evidence::default(), |all, one| all.join(*one));
        let convention = |column: &Option<usize>| {
            let own = column.map(|column| columns[column]).unwrap_or_default();
            Convention::new(stated, own, file, self.syntax.delimiter)
        };
        self.columns.iter().map(convention).collect()
    }
}

struct TableRows<'a> {
    table: &'a Table,
    scanner: Scanner<'a>,
}

impl<'a> Rows<'a> for TableRows<'a> {
    #[inline]
    fn next(&mut self, cells: &mut Cells<'a>) -> Option<(Row<'a>, Outcome<()>)> {
        loop {
            let row = self.scanner.next()?;
            if !is_blank_row(row.text, self.table.syntax.delimiter) {
                return Some((row, self.read(row, cells)));
            }
        }
    }

    fn lines(&self) -> u64 {
        self.scanner.lines
    }
}

impl<'a> TableRows<'a> {
    #[inline]
    fn read(&self, row: Row<'a>, cells: &mut Cells<'a>) -> Outcome<()> {
        if self.scanner.flaw.is_some() || self.scanner.width() != self.table.width {
            self.check_shape()?;
        }
        for (field, column) in self.table.columns.iter().enumerate() {
            let Some(column) = *column else {
                cells.push(field, Value::Unset)?;
                continue;
            };
            let written = self.scanner.cell(column);
            let is_bare = |edge: Option<&u8>| edge.is_none_or(|&byte| byte > b'"' && byte < 0x80);
            let is_bare = is_bare(written.first()) && is_bare(written.last());
            let text = if is_bare { written } else { self.content(written, cells) };
            cells.push_text(field, text, row.line)?;
        }
        Ok(())
    }

    fn content(&self, written: &'a [u8], cells: &Cells<'a>) -> &'a [u8] {
        match self.table.syntax.unquote(trim_blanks(written)) {
            Some(Cow::Borrowed(text)) => text,
            Some(Cow::Owned(text)) => cells.store(&text),
            None if self.table.keeps_blanks => written,
            None => trim_padding(written),
        }
    }

    /// Lets pass a row that differs from the header only in trailing delimiters.
    fn check_shape(&self) -> Outcome<()> {
        let (width, table) = (self.scanner.width(), self.table);
        let mut surplus = self.scanner.cells().skip(table.width.min(table.names.len()));
        let (message, help) = match self.scanner.flaw {
            Some(Flaw::Unclosed) => (
                format!("the quote that opens cell {width} is never closed"),
                "close it, or add `--no-quotes` if quotes are ordinary characters here",
            ),
            Some(Flaw::TextAfterQuote) => (
                format!("text follows the closing quote of cell {width}"),
                "double each quote inside the cell, or add `--no-quotes` if quotes are ordinary here",
            ),
            Some(Flaw::TooWide) => (
                format!("the row has more than {MOST_CELLS} cells"),
                "check the delimiter and the line ends",
            ),
            None if width >= table.names.len() && surplus.all(|it| trim_blanks(it).is_empty()) => {
                return Ok(());
            }
            None => (
                format!(
                    "the row has {}, but the header has {}",
                    counted(width, "cell"),
                    table.width
                ),
                if width > table.width {
                    "quote a cell that holds the delimiter, as in \"2,75\"; `--skip-errors` goes on"
                } else {
                    "give each row a cell for every column; `--skip-errors` goes on"
                },
            ),
        };
        Err(Failure::new(message).help(help))
    }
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
