//! How one table parts its cells.

use std::borrow::Cow;

use condc_vm::number::trim_blanks;

use crate::driver::table::record::Row;
use crate::driver::table::record::csv::{Scanner, Syntax};

#[derive(Clone, Copy)]
pub struct Notation {
    pub syntax: Syntax,
    /// Runs of blanks line the columns up, so no cell is empty.
    pub is_aligned: bool,
}

impl Notation {
    /// Reads the next record. With `width`, a table that single blanks delimit may have aligned rows too.
    #[inline]
    pub fn next<'a>(self, scanner: &mut Scanner<'a>, width: Option<usize>) -> Option<Row<'a>> {
        let row = scanner.next()?;
        if self.syntax.delimiter == b' '
            && (self.is_aligned || width.is_some_and(|it| it != scanner.width()))
        {
            scanner.squeeze();
        }
        Some(row)
    }

    /// A cell without its padding and its quotes.
    pub fn content(self, cell: &[u8]) -> Cow<'_, [u8]> {
        let cell = trim_blanks(cell);
        self.syntax.unquote(cell).unwrap_or(cell.into())
    }
}
