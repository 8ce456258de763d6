//! Plain text, in which each line is the column `line`.

use super::sample::{Rows, Sample};
use crate::driver::failure::Outcome;
use crate::driver::table::cell::Cells;
use crate::driver::table::record::{Broken, Row, Splitter};
use crate::driver::table::request::{Wanted, loose_name};

#[derive(Default)]
pub struct Lines {
    /// Whether each wanted column is the line.
    supplied: Vec<bool>,
}

impl Lines {
    pub const COLUMN: &str = "line";

    pub fn new(sample: &Sample) -> Outcome<Self> {
        let wanted = &sample.request.wanted;
        match wanted.iter().find(|it| it.is_required && !Self::supplies(it)) {
            Some(it) => Err(sample.no_column(
                it,
                "plain text has only `line`",
                "`--format csv` reads a table",
            )),
            None => Ok(Self { supplied: wanted.iter().map(Self::supplies).collect() }),
        }
    }

    pub fn supplies(wanted: &Wanted) -> bool {
        loose_name(&wanted.name) == Self::COLUMN
    }

    pub fn rows<'a>(&'a self, block: &'a [u8], newline: u8) -> impl Rows<'a> {
        LineRows { supplied: &self.supplied, lines: Splitter::new(block, newline) }
    }
}

struct LineRows<'a> {
    supplied: &'a [bool],
    lines: Splitter<'a>,
}

impl<'a> Rows<'a> for LineRows<'a> {
    fn next(&mut self, cells: &mut Cells<'a>) -> Option<Result<Row<'a>, Broken>> {
        let row = self.lines.next()?;
        let text = row.text.strip_suffix(b"\n").unwrap_or(row.text);
        let text = text.strip_suffix(b"\r").unwrap_or(text);
        for (lane, &is_line) in self.supplied.iter().enumerate() {
            if !is_line {
                cells.push_unset(lane);
            } else if let Err(failure) = cells.push_text(lane, text, row.line) {
                return Some(Err(Broken::row(row.line, failure)));
            }
        }
        Some(Ok(row))
    }

    fn lines(&self) -> u64 {
        self.lines.count
    }
}
