//! CSV and its kin: tables with a header and a delimiter.

mod bind;

pub mod header;
mod lookout;
mod notation;
mod rows;
mod survey;
mod trial;

use std::borrow::Cow;

use self::lookout::Lookout;
use self::notation::Notation;
use self::rows::TableRows;
use self::survey::Survey;
use super::sample::Rows;
use crate::driver::table::cell::{Convention, Mark};
use crate::driver::table::record::csv::Scanner;
use crate::driver::table::request::loose_name;

const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub struct Table {
    pub notation: Notation,
    /// Without the nameless columns that trailing delimiters make.
    pub names: Vec<String>,
    /// With them.
    pub header_width: usize,
    /// What most rows have, with their own trailing delimiters.
    row_width: usize,
    /// The place of each wanted column.
    columns: Vec<Option<usize>>,
    /// A table without a header has none.
    lookout: Option<Lookout>,
    keeps_blanks: bool,
    is_ragged: bool,
}

impl Table {
    pub fn rows<'a>(&'a self, block: &'a [u8]) -> impl Rows<'a> {
        TableRows::new(self, block)
    }

    /// One for each name, without its padding and its quotes.
    pub fn cells<'a>(&self, row: &'a [u8]) -> Vec<Cow<'a, [u8]>> {
        let mut scanner = Scanner::new(row, self.notation.syntax);
        self.notation.next(&mut scanner, Some(self.row_width));
        (0..self.names.len()).map(|column| self.notation.content(scanner.cell(column))).collect()
    }

    pub fn loose_names(&self) -> Vec<String> {
        self.names.iter().map(|name| loose_name(name)).collect()
    }

    /// Whether a row starts as a spreadsheet's row of sums does.
    pub fn is_total(&self, row: &[u8]) -> bool {
        let syntax = self.notation.syntax;
        let mut cells = row.split(|&byte| byte == syntax.delimiter).map(<[u8]>::trim_ascii);
        let first = cells.find(|cell| !cell.is_empty()).unwrap_or_default();
        let first = syntax.unquote(first).unwrap_or(first.into());
        let label = first.strip_suffix(b":").unwrap_or(&first);
        TOTALS.iter().any(|total| label.eq_ignore_ascii_case(total.as_bytes()))
    }

    /// Whether a line only underlines the header, as in `|---|:--:|`.
    pub fn is_ruler(&self, line: &[u8]) -> bool {
        let is_mark =
            |byte: &u8| *byte == self.notation.syntax.delimiter || b"-=+: \t\r\n".contains(byte);
        self.lookout.is_some()
            && line.iter().all(is_mark)
            && line.windows(3).any(|it| it == b"---" || it == b"===")
    }

    /// Learns what is usual from the first rows, and gives how each wanted column writes its numbers.
    pub fn learn(&mut self, rows: &[u8], stated: Option<Mark>) -> Vec<Convention> {
        let survey = Survey::of(rows, self.notation, (self.names.len(), self.header_width));
        self.row_width = survey.usual_width.unwrap_or(self.header_width);
        let delimiter = self.notation.syntax.delimiter;
        let conventions =
            self.columns.iter().map(|&it| survey.convention(it, stated, delimiter)).collect();
        if let Some(lookout) = &mut self.lookout {
            (lookout.holds_numbers, lookout.gaps_are_rare) =
                (survey.holds_numbers, survey.gaps_are_rare);
        }
        conventions
    }
}
