//! The syntax of CSV: where its records and cells end.
//!
//! Ready-made readers take a quote that is never closed for one long cell, and so lose rows in
//! silence. Here a quote opens a cell only at its start, and must be closed at its end. Otherwise
//! that one line is broken, and the next is a new record.

use std::borrow::Cow;
use std::ops::Range;

use fearless_simd::{Level, Simd, SimdBase, SimdMask, dispatch, u8x64};
use memchr::{memchr, memchr_iter, memchr2, memchr2_iter, memrchr_iter, memrchr2};

use super::{Row, is_blank_row};

/// The delimiter of a table with one column, in which `2,75` is one cell: ASCII's unit separator.
pub const NO_DELIMITER: u8 = 0x1f;

#[derive(Clone, Copy)]
pub struct Syntax {
    pub delimiter: u8,
    pub has_quotes: bool,
    pub most_cells: usize,
}

/// What a quote turns out to be.
enum Quote {
    /// An ordinary character, as in `6" pipe`.
    Stray,
    /// The start of a cell whose closing quote is at this offset.
    Closed(usize),
    Flawed(Flaw),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Unclosed,
    TextAfterQuote,
    TooWide,
}

impl Syntax {
    /// The length of the whole records in `lines`, which ends with a line end.
    pub fn whole_records(self, lines: &[u8]) -> Option<usize> {
        if !self.has_quotes {
            return Some(lines.len());
        }
        // A lone quote after a letter or a digit opens nothing, so what follows it is outside quotes.
        // Starting there spares reading the whole block.
        let is_landmark = |&at: &usize| {
            at > 0
                && lines[at - 1].is_ascii_alphanumeric()
                && lines[at - 1] != self.delimiter
                && lines[at + 1] != b'"'
        };
        let mut quotes = memrchr_iter(b'"', lines).peekable();
        if quotes.peek().is_none() {
            return Some(lines.len());
        }
        let mut landmarks = quotes.filter(is_landmark);
        let near_end = landmarks.next().and_then(|at| self.last_record_end(lines, at + 1));
        near_end.or_else(|| self.last_record_end(lines, 0))
    }

    /// `from` is outside quotes.
    fn last_record_end(self, lines: &[u8], mut from: usize) -> Option<usize> {
        let mut end = None;
        while let Some(at) = memchr(b'"', &lines[from..]).map(|at| from + at) {
            end = memrchr2(b'\n', b'\r', &lines[from..at]).map(|it| from + it + 1).or(end);
            from = match self.quote(lines, at) {
                Quote::Stray => at + 1,
                Quote::Closed(close) => close + 1,
                Quote::Flawed(_) if closing_quote(lines, at).is_none() => return end,
                Quote::Flawed(_) => line_end(lines, at),
            };
        }
        Some(lines.len())
    }

    /// Judges the quote at `at`, which is outside quotes.
    fn quote(self, text: &[u8], at: usize) -> Quote {
        let is_padding = |&&byte: &&u8| byte != self.delimiter && matches!(byte, b' ' | b'\t');
        let is_edge = |byte: Option<&u8>| {
            byte.is_none_or(|&byte| byte == self.delimiter || matches!(byte, b'\n' | b'\r'))
        };
        if !is_edge(text[..at].iter().rev().find(|it| !is_padding(it))) {
            return Quote::Stray;
        }
        let Some(close) = closing_quote(text, at) else { return Quote::Flawed(Flaw::Unclosed) };
        if is_edge(text[close + 1..].iter().find(|it| !is_padding(it))) {
            Quote::Closed(close)
        } else if memchr2(b'\n', b'\r', &text[at..close]).is_some() {
            Quote::Flawed(Flaw::Unclosed)
        } else if self.delimiter == b'\t' && !text[at..close].contains(&b'\t') {
            // TSV is often written without any quoting.
            Quote::Stray
        } else {
            Quote::Flawed(Flaw::TextAfterQuote)
        }
    }

    /// The content of a cell without its padding, if it is in quotes. Its line ends become LF.
    #[inline]
    pub fn unquote(self, cell: &[u8]) -> Option<Cow<'_, [u8]>> {
        match cell {
            [b'"', inner @ .., b'"'] if self.has_quotes => unescape(inner),
            _ => None,
        }
    }
}

fn unescape(inner: &[u8]) -> Option<Cow<'_, [u8]>> {
    if memchr2(b'"', b'\r', inner).is_none() {
        return Some(Cow::Borrowed(inner));
    }
    let (mut text, mut bytes) = (Vec::with_capacity(inner.len()), inner.iter().peekable());
    while let Some(&byte) = bytes.next() {
        if byte == b'"' {
            bytes.next_if_eq(&&b'"')?;
        } else if byte == b'\r' {
            bytes.next_if_eq(&&b'\n');
        }
        text.push(if byte == b'\r' { b'\n' } else { byte });
    }
    Some(Cow::Owned(text))
}

/// The first quote after `open` that is not doubled.
fn closing_quote(text: &[u8], open: usize) -> Option<usize> {
    let mut quotes = memchr_iter(b'"', &text[open + 1..]).map(|at| open + 1 + at);
    loop {
        let at = quotes.next()?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        quotes.next();
    }
}

fn line_end(text: &[u8], from: usize) -> usize {
    memchr2(b'\n', b'\r', &text[from..]).map_or(text.len(), |at| from + at)
}

/// Reads records one by one, and knows the cells of the latest.
pub struct Scanner<'a> {
    text: &'a [u8],
    syntax: Syntax,
    level: Level,
    /// Where each cell starts, and where one after the last would.
    starts: Vec<u32>,
    pub flaw: Option<Flaw>,
    pub offset: usize,
    pub lines: u64,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], syntax: Syntax) -> Self {
        let level = Level::new();
        Self { text, syntax, level, starts: Vec::new(), flaw: None, offset: 0, lines: 0 }
    }

    #[inline]
    pub fn next(&mut self) -> Option<Row<'a>> {
        self.starts.clear();
        dispatch!(self.level, simd => self.add_record(simd))
    }

    /// Adds up to `most` records to `rows`, while they are sound, have `width` cells, are not blank
    /// and end by `until`.
    pub fn run(&mut self, width: usize, most: usize, until: usize, rows: &mut Vec<Row<'a>>) {
        self.starts.clear();
        dispatch!(self.level, simd => for count in 1..=most {
            let Some(row) = self.add_record(simd) else { return };
            let is_usual = self.flaw.is_none() && self.starts.len() == count * (width + 1);
            if !is_usual || self.offset > until || is_blank_row(row.text, self.syntax.delimiter) {
                return self.rewind(row);
            }
            rows.push(row);
        })
    }

    /// One column of some rows of the latest run, as it is written.
    #[inline(always)]
    pub fn column(
        &self,
        column: usize,
        width: usize,
        rows: Range<usize>,
    ) -> impl Iterator<Item = &'a [u8]> {
        let starts = &self.starts[rows.start * (width + 1)..rows.end * (width + 1)];
        let (text, records) = (self.text, starts.chunks_exact(width + 1));
        records.map(move |starts| &text[starts[column] as usize..starts[column + 1] as usize - 1])
    }

    /// Goes back to the start of a record that it has given.
    pub fn rewind(&mut self, row: Row) {
        (self.offset, self.lines) =
            (row.text.as_ptr().addr() - self.text.as_ptr().addr(), row.line);
    }

    #[inline(always)]
    fn add_record<S: Simd>(&mut self, simd: S) -> Option<Row<'a>> {
        let (start, line) = (self.offset, self.lines);
        if start == self.text.len() {
            return None;
        }
        self.flaw = None;
        self.starts.push(start as u32);
        let end = self.split(simd, start);
        self.starts.push(end as u32 + 1);
        self.offset = match self.text[end..] {
            [b'\r', b'\n', ..] => end + 2,
            [] => end,
            _ => end + 1,
        };
        self.lines += 1;
        Some(Row { text: &self.text[start..self.offset], line })
    }

    /// Notes the cells of the record at `from`, 64 bytes at a time, and gives its end.
    #[inline(always)]
    fn split<S: Simd>(&mut self, simd: S, mut from: usize) -> usize {
        loop {
            let rest = &self.text[from..];
            let bytes = match rest.first_chunk::<64>() {
                Some(chunk) => u8x64::from_slice(simd, chunk),
                None => u8x64::from_slice(simd, &padded(rest)),
            };
            let quote = if self.syntax.has_quotes { b'"' } else { b'\n' };
            let stops =
                (bytes.simd_eq(b'\n') | bytes.simd_eq(b'\r') | bytes.simd_eq(quote)).to_bitmask();
            let before_stop = stops.wrapping_sub(1) & !stops;
            let mut delimiters = bytes.simd_eq(self.syntax.delimiter).to_bitmask() & before_stop;
            self.starts.extend((0..delimiters.count_ones()).map(|_| {
                let start = from as u32 + delimiters.trailing_zeros() + 1;
                delimiters &= delimiters.wrapping_sub(1);
                start
            }));
            if self.starts.len() > self.syntax.most_cells {
                self.starts.truncate(self.syntax.most_cells);
                self.flaw = Some(Flaw::TooWide);
            }
            from += stops.trailing_zeros() as usize;
            if stops != 0 {
                if self.text.get(from) != Some(&b'"') {
                    return from;
                }
                from = self.pass_quote(from);
            }
        }
    }

    fn pass_quote(&mut self, at: usize) -> usize {
        match self.syntax.quote(self.text, at) {
            Quote::Stray => at + 1,
            Quote::Closed(close) => {
                let cell = &self.text[at..=close];
                let ends_line = |&it: &usize| !cell[it..].starts_with(b"\r\n");
                self.lines += memchr2_iter(b'\n', b'\r', cell).filter(ends_line).count() as u64;
                close + 1
            }
            Quote::Flawed(flaw) => {
                self.flaw = Some(flaw);
                line_end(self.text, at)
            }
        }
    }

    /// Makes each run of delimiters one, and drops those at the record's ends. They must be blanks,
    /// which then pad the cells.
    pub fn squeeze(&mut self) {
        let mut kept = 0;
        for column in 0..self.width() {
            if self.starts[column + 1] - self.starts[column] > 1 {
                self.starts[kept] = self.starts[column];
                kept += 1;
            }
        }
        self.starts.drain(kept..self.starts.len() - 1);
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.starts.len() - 1
    }

    /// As it is written, with its quotes and padding. One that the record lacks is empty.
    #[inline]
    pub fn cell(&self, column: usize) -> &'a [u8] {
        match self.starts.get(column..column + 2) {
            Some(&[start, next]) => &self.text[start as usize..next as usize - 1],
            _ => &[],
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.width()).map(|column| self.cell(column))
    }
}

/// The end of the text acts as a line end.
#[cold]
fn padded(rest: &[u8]) -> [u8; 64] {
    let mut chunk = [b'\n'; 64];
    chunk[..rest.len()].copy_from_slice(rest);
    chunk
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::whole_lines;
    use super::*;

    type Record = (Vec<Vec<u8>>, Option<Flaw>, u64);

    fn records(text: &[u8], syntax: Syntax) -> Vec<Record> {
        let mut scanner = Scanner::new(text, syntax);
        let record = || {
            let line = scanner.next()?.line;
            Some((scanner.cells().map(Vec::from).collect(), scanner.flaw, scanner.lines - line))
        };
        std::iter::from_fn(record).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 600,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn cutting_a_block_changes_no_record(
            text in "([a\" ,\t\n]|\r\n|\r|,\"a|a\",|a{70}){0,24}",
            arrived in 0..200_usize,
            delimiter in prop::sample::select(&b",\t"[..]),
        ) {
            let (text, syntax) = (text.as_bytes(), Syntax { delimiter, has_quotes: true, most_cells: 99 });
            let lines = whole_lines(&text[..arrived.min(text.len())], b'\n');
            let end = lines.and_then(|end| syntax.whole_records(&text[..end])).unwrap_or(0);
            let apart = [records(&text[..end], syntax), records(&text[end..], syntax)].concat();
            prop_assert_eq!(apart, records(text, syntax));
        }
    }
}
