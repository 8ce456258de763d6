//! JSON objects one after another: each on a line of its own, or pretty-printed over several.

use memchr::{memchr, memchr_iter, memmem, memrchr};

use super::json::{Expected, Scanned, Scanner, last_line_width};
use super::{Broken, CODE_FENCE, Row};
use crate::driver::failure::Failure;

const ONE_A_LINE: &str = "write one whole JSON object on each line, as `jq -c` does";

pub struct Objects<'a> {
    scanner: Scanner<'a>,
    newline: u8,
    /// They are the items of an array, whose own syntax has been checked and blanked out.
    are_items: bool,
    /// The latest record may go on past the end of the text.
    is_open: bool,
}

impl<'a> Objects<'a> {
    pub fn new(text: &'a [u8], newline: u8, are_items: bool) -> Self {
        Self {
            scanner: Scanner::new(text, newline, !are_items),
            newline,
            are_items,
            is_open: false,
        }
    }

    pub fn text(&self) -> &'a [u8] {
        self.scanner.text
    }

    pub fn lines(&self) -> u64 {
        self.scanner.lines
    }

    /// That of an offset in a row, from 1, if the row has a line to itself and is there.
    pub fn column(&self, row: Row, offset: usize) -> Option<usize> {
        let before = &row.text[..offset];
        (!self.are_items && !before.contains(&self.newline))
            .then(|| last_line_width(before, self.newline) + 1)
    }

    /// Has `read` pass the next object. A broken record comes with its text.
    #[inline]
    pub fn next(
        &mut self,
        read: impl FnOnce(&mut Scanner<'a>) -> Scanned,
    ) -> Option<Result<Row<'a>, (Broken, &'a [u8])>> {
        let start = self.pass_blank_lines()?;
        let line = self.scanner.lines;
        let outcome = if self.scanner.byte() == b'{' {
            read(&mut self.scanner)
        } else {
            Err(Expected::Value)
        };
        if outcome.is_ok() && (self.are_items || self.pass_line_end(line)) {
            return Some(Ok(Row { text: &self.scanner.text[start..self.scanner.at], line }));
        }
        let broken = self.diagnose(start, line, outcome.err());
        self.recover(start, line);
        Some(Err((broken, &self.scanner.text[start..self.scanner.at])))
    }

    /// Gives where the record starts, with its indentation.
    #[inline]
    fn pass_blank_lines(&mut self) -> Option<usize> {
        let scanner = &mut self.scanner;
        let mut start = scanner.at;
        loop {
            match *scanner.rest() {
                [] => return None,
                [byte, ..] if byte == self.newline => {
                    (scanner.at, scanner.lines) = (scanner.at + 1, scanner.lines + 1);
                    start = scanner.at;
                }
                [b' ' | b'\t' | b'\r' | b'\n', ..] => scanner.at += 1,
                // Files that were joined keep their byte-order marks.
                [0xef, 0xbb, 0xbf, ..] => scanner.at += 3,
                _ if self.are_items && scanner.text[..start].last() != Some(&self.newline) => {
                    return Some(scanner.at);
                }
                _ => return Some(start),
            }
        }
    }

    /// Whether nothing but the next record follows the object that started on `line`.
    #[inline]
    fn pass_line_end(&mut self, line: u64) -> bool {
        let scanner = &mut self.scanner;
        loop {
            match scanner.byte() {
                byte if byte == self.newline => {
                    (scanner.at, scanner.lines) = (scanner.at + 1, scanner.lines + 1);
                    return true;
                }
                b' ' | b'\t' | b'\r' => scanner.at += 1,
                // Python's `json.dump` ends a pretty object without a line break.
                b'{' => return scanner.lines > line,
                _ => return scanner.rest().is_empty(),
            }
        }
    }

    /// Without `expected` the object was whole, and something follows it.
    #[cold]
    fn diagnose(&mut self, start: usize, line: u64, expected: Option<Expected>) -> Broken {
        let (scanner, newline) = (&self.scanner, self.newline);
        let (read, rest) = (&scanner.text[start..scanner.at], scanner.rest());
        let column = last_line_width(&scanner.text[..scanner.at], newline) + 1;
        let is_one_line = !read.trim_ascii_end().contains(&newline);
        let is_named = rest.starts_with(b"/") || rest.starts_with(CODE_FENCE);
        self.is_open = rest.is_empty();
        let (line, failure) = match expected {
            _ if !read.contains(&b'{') && !is_named => {
                (line, Failure::new("the row is no JSON object"))
            }
            Some(_)
                if is_one_line
                    && (scanner.lines > line || rest.is_empty() || scanner.is_at_margin()) =>
            {
                (line, Failure::new("the JSON object does not end on its line"))
            }
            Some(_) if rest.is_empty() || scanner.is_at_margin() => {
                (line, Failure::new("the JSON object that starts here never ends"))
            }
            None if !is_named => {
                let message = format!("invalid JSON at column {column}: trailing characters");
                (scanner.lines, Failure::new(message))
            }
            _ => (scanner.lines, scanner.fault(expected.unwrap_or(Expected::Value), column)),
        };
        Broken::row(line, failure)
    }

    /// Moves on to where the next record is likely to start.
    fn recover(&mut self, start: usize, line: u64) {
        let (scanner, newline) = (&mut self.scanner, self.newline);
        if self.are_items {
            // The item is valid, though no object.
            self.is_open = scanner.value().is_err();
            scanner.at = if self.is_open { scanner.text.len() } else { scanner.at };
            return;
        }
        let text = &scanner.text[start..];
        let first_line = memchr(newline, text).map_or(text.len(), |at| at + 1);
        let is_pretty = text[..first_line].trim_ascii() == b"{"
            || text
                .get(first_line..scanner.at - start)
                .is_some_and(|read| !read.trim_ascii().is_empty());
        let length = if is_pretty {
            let next = memmem::find(scanner.rest(), &[newline, b'{']);
            self.is_open = next.is_none();
            next.map_or(text.len(), |at| scanner.at - start + at + 1)
        } else {
            first_line
        };
        scanner.lines = line + memchr_iter(newline, &text[..length]).count() as u64;
        scanner.at = start + length;
    }
}

/// The length of the records that `text` holds whole, whatever may follow it.
pub fn whole_records(text: &[u8], newline: u8) -> Option<usize> {
    let lines = &text[..memrchr(newline, text)? + 1];
    let from = memmem::rfind(lines, &[newline, b'{']).map_or(0, |at| at + 1);
    let (mut objects, mut end) = (Objects::new(&lines[from..], newline, false), from);
    while objects.next(Scanner::value).is_some() {
        if objects.is_open {
            return (end > 0).then_some(end);
        }
        end = from + objects.scanner.at;
    }
    Some(lines.len())
}

/// What to say of a broken record, if nothing better is known.
pub fn advice(record: &[u8]) -> Option<&'static str> {
    let is_one_line = !record.trim_ascii().iter().any(|byte| b"\r\n".contains(byte));
    (is_one_line && !record.trim_ascii_start().starts_with(CODE_FENCE)).then_some(ONE_A_LINE)
}
