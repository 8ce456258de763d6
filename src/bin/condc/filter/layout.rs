//! Learns from the start of an input how the rest is to be read.

use std::fmt;

use clap::ValueEnum;
use condc_vm::fault::Shown;
use memchr::{memchr, memchr2};

use super::blocks::too_long;
use super::cell::{Charset, Convention};
use super::condition::Condition;
use super::format::{self, Format, Framing, Json, Lines, Sample, header};
use super::input::{Input, is_stdin};
use super::options::{FormatName, ReadOptions};
use super::printer::placed;
use crate::failure::Outcome;

pub struct Layout {
    pub format: Format,
    pub charset: Charset,
    /// One for each field.
    pub conventions: Vec<Convention>,
    /// LF, or CR in a file that has no LF.
    pub newline: u8,
    /// What a last row gets that has no line end.
    pub line_end: &'static [u8],
    /// To be printed above the rows.
    pub header: Vec<u8>,
    /// How many lines come before the first row.
    pub lines_above: u64,
    is_empty: bool,
}

impl Layout {
    /// Reads no more of a pipe than it must, and leaves `input` at the first row.
    pub fn read(input: &mut Input, condition: &Condition, options: &ReadOptions) -> Outcome<Self> {
        loop {
            if let Some(layout) = Self::attempt(input, condition, options)? {
                return Ok(layout);
            } else if input.pending.len() > options.longest_record() {
                return Err(placed(&input.path, 1, too_long(options.longest_record())));
            }
            input.read_more()?;
        }
    }

    /// Gives nothing if it needs more of the input.
    fn attempt(
        input: &mut Input,
        condition: &Condition,
        options: &ReadOptions,
    ) -> Outcome<Option<Self>> {
        let pending = &input.pending;
        let is_mac = memchr(b'\n', pending).is_none()
            && memchr(b'\r', pending).is_some_and(|at| at + 1 < pending.len());
        let newline = if is_mac { b'\r' } else { b'\n' };
        let whole_lines = format::whole_lines(pending, newline);
        let end = if input.has_ended { pending.len() } else { whole_lines.unwrap_or(0) };
        let (text, is_whole) = (&pending[..end], input.has_ended);
        let is_empty = text.trim_ascii().is_empty();
        let charset = Charset::new(input.encoding, condition.alphabet);
        let sample = Sample { path: &input.path, text, newline, is_whole, charset };

        let extension = input.path.extension().and_then(|it| it.to_str());
        let named = options.format.or_else(|| FormatName::from_str(extension?, true).ok());
        if is_empty && !is_whole && named != Some(FormatName::Lines) {
            return Ok(None);
        }
        let name = named.unwrap_or_else(|| guess(&sample, condition, options));
        let mut layout = Self {
            format: Format::Lines(Lines::default()),
            charset,
            conventions: vec![Convention::unseen(options.decimal); condition.fields.len()],
            newline,
            line_end: line_end(text),
            header: Vec::new(),
            lines_above: 0,
            is_empty: is_empty && is_whole,
        };
        match name {
            // As for grep, an empty pipe has no match. An empty table lacks its header.
            _ if is_empty
                && named.is_none()
                && is_stdin(sample.path)
                && !wants_lines(condition) =>
            {
                input.pending.clear();
            }
            FormatName::Lines => layout.format = Format::Lines(Lines::new(&sample, condition)?),
            FormatName::Jsonl => layout.format = Format::Json(Json::new(&sample, condition)?),
            FormatName::Csv | FormatName::Tsv => {
                let Some(head) = header::find(&sample, condition, options, name)? else {
                    return Ok(None);
                };
                let mark = if input.is_marked { "\u{feff}" } else { "" };
                layout.header = [mark.as_bytes(), &text[head.bytes.clone()]].concat();
                if !layout.header.ends_with(b"\n") && !layout.header.ends_with(b"\r") {
                    layout.header.extend_from_slice(layout.line_end);
                }
                layout.conventions =
                    head.table.conventions(&text[head.bytes.end..], options.decimal);
                (layout.format, layout.lines_above) = (Format::Table(head.table), head.lines);
                input.pending.drain(..head.bytes.end);
            }
        }
        Ok(Some(layout))
    }

    pub fn framing(&self) -> Framing {
        let syntax =
            if let Format::Table(table) = &self.format { Some(table.syntax) } else { None };
        Framing { newline: self.newline, syntax }
    }

    pub fn is_json(&self) -> bool {
        matches!(self.format, Format::Json(_))
    }

    /// An empty input has none, and goes with any other.
    pub fn signature(&self) -> Option<Signature> {
        (!self.is_empty).then(|| match &self.format {
            Format::Table(table) => Signature::Table(table.syntax.delimiter, table.loose_names()),
            Format::Json(_) => Signature::Json,
            Format::Lines(_) => Signature::Lines,
        })
    }
}

/// The format of an input whose name does not tell.
fn guess(sample: &Sample, condition: &Condition, options: &ReadOptions) -> FormatName {
    let is_table = options.delimiter.is_some() || options.header_line.is_some();
    if is_table {
        FormatName::Csv
    } else if Json::starts(sample) {
        let lacks_key = wants_lines(condition) && !Json::first_has(sample, condition);
        if lacks_key { FormatName::Lines } else { FormatName::Jsonl }
    } else if wants_lines(condition) && !header::starts(sample, condition, options) {
        FormatName::Lines
    } else {
        FormatName::Csv
    }
}

fn wants_lines(condition: &Condition) -> bool {
    condition.required().next().is_some() && condition.required().all(Lines::supplies)
}

fn line_end(text: &[u8]) -> &'static [u8] {
    match memchr2(b'\n', b'\r', text).map(|at| &text[at..]) {
        Some([b'\r', b'\n', ..]) => b"\r\n",
        Some([b'\r', ..]) if memchr(b'\n', text).is_none() => b"\r",
        _ => b"\n",
    }
}

/// What inputs must share if their rows are to be printed together.
#[derive(Clone, PartialEq)]
pub enum Signature {
    Table(u8, Vec<String>),
    Json,
    Lines,
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Signature::Table(delimiter, names) if names.len() > 1 => {
                write!(
                    f,
                    "the columns {} (parted by {})",
                    format::listed(names),
                    Shown([*delimiter])
                )
            }
            Signature::Table(_, names) => write!(f, "the column {}", format::listed(names)),
            Signature::Json => f.write_str("JSON Lines"),
            Signature::Lines => f.write_str("plain lines"),
        }
    }
}
