//! Plain text, in which each line is the variable `line`.

use condc::Value;
use memchr::memchr;

use super::{Row, Rows, Sample, no_column};
use crate::failure::Outcome;
use crate::filter::cell::Cells;
use crate::filter::condition::{Condition, Field};

#[derive(Default)]
pub struct Lines {
    /// Whether each field is the line.
    supplied: Vec<bool>,
}

impl Lines {
    pub fn new(sample: &Sample, condition: &Condition) -> Outcome<Self> {
        match condition.required().find(|field| !Self::supplies(field)) {
            Some(field) => Err(no_column(sample.path, field, "plain text has only `line`")),
            None => Ok(Self { supplied: condition.fields.iter().map(Self::supplies).collect() }),
        }
    }

    pub fn supplies(field: &Field) -> bool {
        field.answers_to("line")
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
    fn next(&mut self, cells: &mut Cells<'a>) -> Option<(Row<'a>, Outcome<()>)> {
        let row = self.lines.next()?;
        let text = row.text.strip_suffix(b"\n").unwrap_or(row.text);
        let text = text.strip_suffix(b"\r").unwrap_or(text);
        let read = self.supplied.iter().enumerate().try_for_each(|(field, &is_line)| {
            if is_line {
                cells.push_text(field, text, row.line)
            } else {
                cells.push(field, Value::Unset)
            }
        });
        Some((row, read))
    }

    fn lines(&self) -> u64 {
        self.lines.count
    }
}

/// Gives each line as a row.
pub struct Splitter<'a> {
    rest: &'a [u8],
    newline: u8,
    pub count: u64,
}

impl<'a> Splitter<'a> {
    pub fn new(text: &'a [u8], newline: u8) -> Self {
        Self { rest: text, newline, count: 0 }
    }
}

impl<'a> Iterator for Splitter<'a> {
    type Item = Row<'a>;

    #[inline]
    fn next(&mut self) -> Option<Row<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let end = memchr(self.newline, self.rest).map_or(self.rest.len(), |at| at + 1);
        let row = Row { text: self.rest.split_off(..end)?, line: self.count };
        self.count += 1;
        Some(row)
    }
}
