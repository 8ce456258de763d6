//! Finds a table's delimiter and header, and binds its columns to the condition's fields.

use std::ops::Range;

use condc_vm::fault::Shown;
use condc_vm::number::trim_blanks;

use super::csv::{Flaw, Scanner, Syntax};
use super::lines::Splitter;
use super::table::Table;
use super::{Sample, listed, no_column};
use crate::failure::{Failure, Outcome};
use crate::filter::cell::is_number;
use crate::filter::condition::{Condition, Field, trim_name};
use crate::filter::options::{FormatName, ReadOptions};
use crate::filter::printer::placed;

const DELIMITERS: [u8; 4] = *b",;\t|";

/// The delimiter of a table with one column, in which `2,75` is one cell: ASCII's unit separator.
const NO_DELIMITER: u8 = 0x1f;

/// How many records are searched for the header, and weighed for the delimiter.
const SEARCHED: usize = 100;

/// Of very long records, fewer are searched.
const SEARCHED_BYTES: usize = 512 << 10;

pub struct Head {
    pub table: Table,
    /// Where the header is in the sample.
    pub bytes: Range<usize>,
    /// How many lines it and those above it take.
    pub lines: u64,
}

/// What matters of a record that could be the header.
struct Record {
    bytes: Range<usize>,
    /// From 0.
    lines: Range<u64>,
    width: usize,
    /// How many cells are not empty.
    filled: usize,
    /// How many of the required fields it names.
    named: usize,
    has_number: bool,
    follows_gap: bool,
}

/// The sample as it reads under one delimiter.
struct Trial {
    syntax: Syntax,
    /// Without the blank ones.
    records: Vec<Record>,
    /// The index of the likeliest header.
    header: usize,
}

/// Gives nothing if the header may be still to come.
pub fn find(
    sample: &Sample,
    condition: &Condition,
    options: &ReadOptions,
    format: FormatName,
) -> Outcome<Option<Head>> {
    let trials = trials(sample, condition, options, format);
    let Some(best) = trials.first() else {
        let failure = match options.header_line {
            Some(line) => {
                Failure::reading(sample.path, format_args!("no header starts at line {line}"))
            }
            None => Failure::reading(sample.path, "it is empty, and so has no header"),
        };
        return if sample.is_whole { Err(failure) } else { Ok(None) };
    };
    let header = best.header();
    let is_bound = header.named == condition.required().count();
    // A title can name a column too, so a lone cell is a header only once a row follows.
    let is_likely = is_bound && (header.filled > 1 || best.records.len() > best.header + 1);
    let is_searched = best.records.len() == SEARCHED || sample.text.len() > SEARCHED_BYTES;
    let is_final = sample.is_whole || is_searched || options.header_line.is_some();
    if !is_likely && !is_final {
        return Ok(None);
    }
    let table = best.bind(sample, condition, options)?;
    let doubt = |message: String, help: String| {
        Err(placed(sample.path, header.lines.start + 1, Failure::new(message).help(help)))
    };
    if let Some(rival) = trials.get(1).filter(|it| header.width > 1 && it.merit() == best.merit())
        && !(format == FormatName::Tsv && best.syntax.delimiter == b'\t')
    {
        let [one, other] = [best, rival].map(|trial| Shown([trial.syntax.delimiter]));
        let message = format!("both {one} and {other} could be the delimiter");
        return doubt(message, "name the right one with `--delimiter`".into());
    }
    let above = &best.records[..best.header];
    if !header.follows_gap && above.iter().any(|record| record.filled >= header.filled) {
        let line = header.lines.start + 1;
        let message = format!(
            "this line names the condition's columns, but those above it may be the header ({}) and rows",
            listed(&names(&above[0], best.syntax, sample))
        );
        return doubt(message, format!("if this is the header, add `--header-line {line}`"));
    }
    Ok(Some(Head { table, bytes: header.bytes.clone(), lines: header.lines.end }))
}

/// Whether the first record is a header of several columns that has those of the condition.
pub fn starts(sample: &Sample, condition: &Condition, options: &ReadOptions) -> bool {
    trials(sample, condition, options, FormatName::Csv).first().is_some_and(|best| {
        let (header, fitting) = (best.header(), best.merit().2);
        let is_bound = header.named == condition.required().count();
        is_bound
            && header.filled > 1
            && !header.has_number
            && best.header == 0
            && 2 * fitting > best.records.len()
    })
}

/// The best comes first.
fn trials(
    sample: &Sample,
    condition: &Condition,
    options: &ReadOptions,
    format: FormatName,
) -> Vec<Trial> {
    let announced = announced_delimiter(sample);
    let first_line = options.header_line.map_or(announced.map_or(0, |_| 1), |it| u64::from(it) - 1);
    let mut delimiters = options.delimiter.or(announced).map_or(DELIMITERS.to_vec(), |it| vec![it]);
    let is_open = delimiters.len() > 1;
    if format == FormatName::Tsv {
        delimiters.sort_by_key(|&delimiter| delimiter != b'\t');
    }
    delimiters.extend(is_open.then_some(NO_DELIMITER));
    let trial = |delimiter| {
        let syntax = Syntax { delimiter, has_quotes: !options.no_quotes };
        let records = records(sample, syntax, first_line, condition);
        let header = match options.header_line {
            Some(_) => (records.first()?.lines.start == first_line).then_some(0)?,
            None => likeliest_header(&records)?,
        };
        let is_used = !is_open || delimiter == NO_DELIMITER || records[header].width > 1;
        is_used.then_some(Trial { syntax, records, header })
    };
    let mut trials: Vec<_> = delimiters.into_iter().filter_map(trial).collect();
    trials.sort_by_key(|trial| std::cmp::Reverse(trial.merit()));
    trials
}

/// Excel reads a first line such as `sep=;`, and pads it when it saves the file again.
fn announced_delimiter(sample: &Sample) -> Option<u8> {
    let line = Splitter::new(sample.text, sample.newline).next()?.text;
    let (key, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    let (&delimiter, rest) = rest.split_first()?;
    let is_padding = |byte: &u8| *byte == delimiter || b"\" \r\n".contains(byte);
    let is_valid = delimiter.is_ascii() && !b"\"\r\n".contains(&delimiter);
    (key.eq_ignore_ascii_case(b"sep=") && is_valid && rest.iter().all(is_padding))
        .then_some(delimiter)
}

fn records(sample: &Sample, syntax: Syntax, first_line: u64, condition: &Condition) -> Vec<Record> {
    let (mut scanner, mut records) = (Scanner::new(sample.text, syntax), Vec::new());
    let mut follows_gap = false;
    while records.len() < SEARCHED
        && let Some(row) = scanner.next()
    {
        // The rest of a quoted cell may be on its way.
        if scanner.flaw == Some(Flaw::Unclosed) && !sample.is_whole && records.is_empty() {
            break;
        } else if row.line < first_line {
            continue;
        }
        let cells = || scanner.cells().map(|cell| name(cell, syntax, sample));
        let names: Vec<_> = cells().filter(|name| !trim_name(name).is_empty()).collect();
        let is_named = |field: &&Field| names.iter().any(|name| field.answers_to(name));
        if !names.is_empty() {
            records.push(Record {
                bytes: scanner.offset - row.text.len()..scanner.offset,
                lines: row.line..scanner.lines,
                width: scanner.width(),
                filled: names.len(),
                named: condition.required().filter(is_named).count(),
                has_number: names.iter().any(|name| is_number(name.as_bytes())),
                follows_gap,
            });
        }
        follows_gap = names.is_empty();
    }
    records
}

/// The first of the records that name the most fields, unless it is a title: emptier than a later
/// one of words alone.
fn likeliest_header(records: &[Record]) -> Option<usize> {
    let most = records.iter().map(|record| record.named).max()?;
    let outranks = |later: &Record, earlier: &Record| {
        // Where no name tells, a header that leaves a column nameless must not pass for a title.
        let margin = if most == 0 { 2 * earlier.filled - 1 } else { earlier.filled };
        later.filled > margin && !later.has_number
    };
    let candidates = (0..records.len()).filter(|&index| records[index].named == most);
    candidates.reduce(|best, it| if outranks(&records[it], &records[best]) { it } else { best })
}

fn name(cell: &[u8], syntax: Syntax, sample: &Sample) -> String {
    sample.charset.decode(&syntax.unquote(trim_blanks(cell)).unwrap_or(cell.into())).into_owned()
}

fn names(record: &Record, syntax: Syntax, sample: &Sample) -> Vec<String> {
    let mut scanner = Scanner::new(&sample.text[record.bytes.clone()], syntax);
    scanner.next();
    let mut names: Vec<_> = scanner.cells().map(|cell| name(cell, syntax, sample)).collect();
    while names.pop_if(|name| trim_name(name).is_empty()).is_some() {}
    names
}

impl Trial {
    fn header(&self) -> &Record {
        &self.records[self.header]
    }

    /// The names that it finds, whether it parts cells at all, and the records that fit the header.
    fn merit(&self) -> (usize, bool, usize) {
        let header = self.header();
        let fitting = self.records[self.header..].iter().filter(|it| it.width == header.width);
        (header.named, header.width > 1, fitting.count())
    }

    fn bind(
        &self,
        sample: &Sample,
        condition: &Condition,
        options: &ReadOptions,
    ) -> Outcome<Table> {
        let (header, syntax) = (self.header(), self.syntax);
        let names = names(header, syntax, sample);
        let column = |field: &Field| match columns_named(&names, field)[..] {
            [column] => Ok(Some(column)),
            [] if !field.is_required => Ok(None),
            [] if field.name.is_ascii()
                || str::from_utf8(&sample.text[header.bytes.clone()]).is_ok() =>
            {
                Err(no_column(sample.path, field, &format!("its columns are {}", listed(&names))))
            }
            [] => {
                let offer = format!(
                    "unless `--encoding` reads them better, its columns are {}",
                    listed(&names)
                );
                Err(no_column(sample.path, field, &offer))
            }
            [one, other, ..] => {
                let (name, one, other) = (Shown(&field.name), one + 1, other + 1);
                let failure = Failure::new(format_args!(
                    "{name} is ambiguous: it could be column {one} or {other}"
                ))
                .help("spell it exactly as one of them, or rename one if they are the same");
                Err(placed(sample.path, header.lines.start + 1, failure))
            }
        };
        let columns = condition.fields.iter().map(column).collect::<Outcome<_>>()?;
        Ok(Table { syntax, names, width: header.width, columns, keeps_blanks: options.keep_blanks })
    }
}

/// Those with exactly the field's name, or else those that differ only in case and padding.
fn columns_named(names: &[String], field: &Field) -> Vec<usize> {
    let tests: [&dyn Fn(&str) -> bool; 3] =
        [&|it| it == field.name, &|it| trim_name(it) == field.name, &|it| field.answers_to(it)];
    let passing =
        |test: &dyn Fn(&str) -> bool| (0..names.len()).filter(|&it| test(&names[it])).collect();
    tests.into_iter().map(passing).find(|columns: &Vec<_>| !columns.is_empty()).unwrap_or_default()
}
