//! Reads the start of a table under each delimiter that it may have.

use std::cmp::Reverse;
use std::ops::Range;

use super::notation::Notation;
use crate::driver::table::cell::is_number;
use crate::driver::table::format::sample::Sample;
use crate::driver::table::options::ReadOptions;
use crate::driver::table::record::csv::{Flaw, NO_DELIMITER, Scanner, Syntax};
use crate::driver::table::request::{Fit, trim_name};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// How many records are searched for the header, and weighed for the delimiter.
pub const SEARCHED: usize = 100;

/// Where the search starts.
#[derive(Clone, Copy, Default)]
pub struct Start {
    pub offset: usize,
    /// From 0.
    pub line: u64,
}

/// What matters of a record that could be the header.
pub struct Record {
    pub bytes: Range<usize>,
    /// From 0.
    pub lines: Range<u64>,
    pub width: usize,
    /// How many cells are not empty.
    pub filled: usize,
    /// How many of the required columns it names, and how many of them by more than a slug.
    pub named: (usize, usize),
    pub has_number: bool,
    pub follows_gap: bool,
}

/// The sample as it reads under one delimiter.
pub struct Trial {
    pub notation: Notation,
    /// Without the blank ones.
    pub records: Vec<Record>,
    /// The index of the likeliest header, or of the first row if there is no header.
    pub header: usize,
}

impl Trial {
    /// The best comes first.
    pub fn all(
        sample: &Sample,
        options: &ReadOptions,
        prefers_tabs: bool,
        start: Start,
    ) -> Vec<Self> {
        let announced = announced_delimiter(sample);
        let first_line =
            options.header_line.map_or(announced.map_or(0, |_| 1), |it| u64::from(it) - 1);
        let mut delimiters =
            options.delimiter.or(announced).map_or(DELIMITERS.to_vec(), |it| vec![it]);
        let is_open = delimiters.len() > 1;
        delimiters.sort_by_key(|&delimiter| prefers_tabs && delimiter != b'\t');
        delimiters.extend(is_open.then_some(NO_DELIMITER));
        let notations = |delimiter| {
            let syntax = Syntax {
                delimiter,
                has_quotes: !options.no_quotes,
                most_cells: options.most_cells(),
            };
            let alignments = [(delimiter == b' ').then_some(true), Some(false)];
            alignments.into_iter().flatten().map(move |is_aligned| Notation { syntax, is_aligned })
        };
        let trial = |notation: Notation| {
            let records = records(sample, notation, start, first_line, !options.no_header);
            let header = match options.header_line {
                Some(_) => (records.first()?.lines.start == first_line).then_some(0)?,
                None if options.no_header => records.first().map(|_| 0)?,
                None => likeliest_header(&records)?,
            };
            let is_used =
                !is_open || notation.syntax.delimiter == NO_DELIMITER || records[header].width > 1;
            is_used.then_some(Trial { notation, records, header })
        };
        let mut trials: Vec<_> =
            delimiters.into_iter().flat_map(notations).filter_map(trial).collect();
        if let [aligned, single] = &trials[..]
            && aligned.notation.is_aligned
        {
            // Under a header that single blanks part, two in a row may enclose an empty cell.
            let is_single =
                single.header().width == aligned.header().width || single.merit() > aligned.merit();
            trials.remove(usize::from(!is_single));
        }
        trials.sort_by_key(|trial| Reverse(trial.merit()));
        trials
    }

    pub fn header(&self) -> &Record {
        &self.records[self.header]
    }

    /// The names that it finds, whether it parts cells at all, and the records that fit the header.
    pub fn merit(&self) -> ((usize, usize), bool, usize) {
        let header = self.header();
        let fitting = self.records[self.header..].iter().filter(|it| it.width == header.width);
        (header.named, header.width > 1, fitting.count())
    }

    /// The record's cells as they are written, without quotes and padding.
    pub fn cells(&self, record: &Record, sample: &Sample) -> Vec<Vec<u8>> {
        let mut scanner = Scanner::new(&sample.text[record.bytes.clone()], self.notation.syntax);
        self.notation.next(&mut scanner, None);
        scanner.cells().map(|cell| self.notation.content(cell).into_owned()).collect()
    }

    /// Without the empty ones at the end.
    pub fn names(&self, record: &Record, sample: &Sample) -> Vec<String> {
        let name = |cell: Vec<u8>| sample.charset.decode(&cell).into_owned();
        let mut names: Vec<_> = self.cells(record, sample).into_iter().map(name).collect();
        while names.pop_if(|name| trim_name(name).is_empty()).is_some() {}
        names
    }
}

/// Excel reads a first line such as `sep=;`, and pads it when it saves the file again.
fn announced_delimiter(sample: &Sample) -> Option<u8> {
    let line = sample.lines().next()?.text;
    let (key, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    let (&delimiter, rest) = rest.split_first()?;
    let is_padding = |byte: &u8| *byte == delimiter || b"\" \r\n".contains(byte);
    let is_valid = delimiter.is_ascii() && !b"\"\r\n".contains(&delimiter);
    (key.eq_ignore_ascii_case(b"sep=") && is_valid && rest.iter().all(is_padding))
        .then_some(delimiter)
}

fn records(
    sample: &Sample,
    notation: Notation,
    start: Start,
    first_line: u64,
    has_names: bool,
) -> Vec<Record> {
    let mut scanner = Scanner::new(sample.text, notation.syntax);
    (scanner.offset, scanner.lines) = (start.offset, start.line);
    let (mut records, mut follows_gap) = (Vec::new(), false);
    while records.len() < SEARCHED
        && let Some(row) = notation.next(&mut scanner, None)
    {
        // The rest of a quoted cell may be on its way.
        if scanner.flaw == Some(Flaw::Unclosed) && !sample.is_whole && records.is_empty() {
            break;
        } else if row.line < first_line {
            continue;
        }
        let names =
            scanner.cells().map(|it| sample.charset.decode(&notation.content(it)).into_owned());
        let names: Vec<_> = names.filter(|name| !trim_name(name).is_empty()).collect();
        if !names.is_empty() {
            records.push(Record {
                bytes: scanner.offset - row.text.len()..scanner.offset,
                lines: row.line..scanner.lines,
                width: scanner.width(),
                filled: names.len(),
                named: if has_names { count_named(&names, sample) } else { (0, 0) },
                has_number: names.iter().any(|name| is_number(name.as_bytes())),
                follows_gap,
            });
        }
        follows_gap = names.is_empty();
    }
    records
}

fn count_named(names: &[String], sample: &Sample) -> (usize, usize) {
    let mut fits: Vec<_> = names.iter().flat_map(|name| sample.request.fits(name)).collect();
    fits.retain(|&(wanted, _)| sample.request.wanted[wanted].must_be_named());
    fits.sort_unstable();
    fits.dedup_by_key(|(wanted, _)| *wanted);
    (fits.len(), fits.iter().filter(|(_, fit)| *fit != Fit::Slug).count())
}

/// The first of the records that name the most columns, unless it is a title: emptier than a later
/// one of words alone.
fn likeliest_header(records: &[Record]) -> Option<usize> {
    let most = records.iter().map(|record| record.named).max()?;
    let outranks = |later: &Record, earlier: &Record| {
        // Where no name tells, a header that leaves a column nameless must not pass for a title.
        let margin = if most.0 == 0 { 2 * earlier.filled - 1 } else { earlier.filled };
        later.filled > margin && !later.has_number
    };
    let candidates = (0..records.len()).filter(|&index| records[index].named == most);
    candidates.reduce(|best, it| if outranks(&records[it], &records[best]) { it } else { best })
}
