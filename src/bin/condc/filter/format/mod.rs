//! The formats, each of which turns a block into rows and cells.

mod csv;
pub mod header;
mod json;
mod lines;
mod table;

use std::path::Path;

use condc_vm::fault::{Escaped, Shown};
use memchr::{memrchr, memrchr2};

use self::csv::Syntax;
pub use self::json::Json;
pub use self::lines::Lines;
use self::table::Table;
use super::cell::{Cells, Charset};
use super::condition::Field;
use crate::failure::{Failure, Outcome, shown_path};

pub enum Format {
    Table(Table),
    Json(Json),
    Lines(Lines),
}

/// The first lines of an input.
pub struct Sample<'a> {
    pub path: &'a Path,
    pub text: &'a [u8],
    pub newline: u8,
    /// No more will come.
    pub is_whole: bool,
    pub charset: Charset,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// With its line end.
    pub text: &'a [u8],
    /// Where it starts, in lines from the start of the block.
    pub line: u64,
}

/// Reads one block.
pub trait Rows<'a> {
    /// Adds one cell for each field, unless the row is broken.
    fn next(&mut self, cells: &mut Cells<'a>) -> Option<(Row<'a>, Outcome<()>)>;

    /// How many lines have been read.
    fn lines(&self) -> u64;
}

/// What ends a record.
#[derive(Clone, Copy)]
pub struct Framing {
    pub newline: u8,
    /// In a table any line end does, unless it is in quotes.
    pub syntax: Option<Syntax>,
}

impl Framing {
    /// The length of the records that `text` holds whole, whatever may follow it.
    pub fn whole_records(self, text: &[u8]) -> Option<usize> {
        let Some(syntax) = self.syntax else { return Some(memrchr(self.newline, text)? + 1) };
        syntax.whole_records(&text[..whole_lines(text, self.newline)?])
    }
}

/// The length of `text` up to its last line end of any kind.
pub fn whole_lines(text: &[u8], newline: u8) -> Option<usize> {
    // A last CR may be the first half of one.
    let text = text.strip_suffix(b"\r").filter(|_| newline == b'\n').unwrap_or(text);
    Some(memrchr2(b'\n', b'\r', text)? + 1)
}

/// Names for a message.
pub fn listed(names: &[String]) -> String {
    const MOST: usize = 200;
    let mut shown: Vec<_> = names.iter().take(MOST).map(|name| Shown(name).to_string()).collect();
    if names.len() > MOST {
        shown.push(format!("and {} more", names.len() - MOST));
    }
    shown.join(", ")
}

/// `offer` says what the input has instead.
fn no_column(path: &Path, field: &Field, offer: &str) -> Failure {
    let (path, name) = (shown_path(path), Shown(&field.name));
    let constant = format!("`-v {}=VALUE` gives a constant", Escaped(field.variable.as_bytes()));
    let failure = Failure::new(format_args!("{path} has no column {name}; {offer}"));
    if Lines::supplies(field) {
        failure.help(format_args!("`--format lines` reads whole lines, and {constant}"))
    } else {
        failure.help(format_args!("`--header-line` and `--delimiter` find the header; {constant}"))
    }
}

/// Whether a row holds nothing but blanks and `filler`.
#[inline]
fn is_blank_row(text: &[u8], filler: u8) -> bool {
    text.iter().all(|&byte| byte == filler || matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))
}
