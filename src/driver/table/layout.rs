//! Learns from the start of an input how the rest is to be read.

use std::fmt;
use std::path::Path;

use clap::ValueEnum;
use condc_vm::fault::Shown;
use memchr::{memchr, memchr2};

use super::cell::Convention;
use super::charset::Charset;
use super::format::{Format, Json, Lines, Sample, header, listed};
use super::input::Input;
use super::options::{FormatName, ReadOptions};
use super::record::{Splitter, is_blank_row, too_long, whole_lines};
use super::request::Request;
use crate::driver::encoding::Named;
use crate::driver::failure::{Outcome, is_stdin};

pub struct Layout {
    pub(super) format: Format,
    pub(super) charset: Charset,
    /// One for each wanted column.
    pub(super) conventions: Vec<Convention>,
    /// LF, or CR in a file that has no LF.
    pub(super) newline: u8,
    /// What a row gets that has no line end.
    pub line_end: &'static [u8],
    /// To be printed above the rows.
    pub header: Vec<u8>,
    /// How many lines come before the first row.
    pub lines_above: u64,
    is_empty: bool,
    /// The encoding of its start, unless that is UTF-8.
    code_page: Option<Named>,
}

impl Layout {
    /// Reads no more of a pipe than it must, and leaves `input` after the header.
    pub fn read(input: &mut Input, request: &Request, options: &ReadOptions) -> Outcome<Self> {
        loop {
            if let Some(layout) = Self::attempt(input, request, options)? {
                return Ok(layout);
            } else if input.pending.len() > options.longest_record() {
                return Err(too_long(options.longest_record()).at(&input.path, 1));
            }
            input.read_more()?;
        }
    }

    /// Waits for a table's first row, and learns what is usual from those that have arrived.
    pub(super) fn learn(&mut self, input: &mut Input, options: &ReadOptions) {
        let Format::Table(table) = &mut self.format else { return };
        let (syntax, newline) = (table.notation.syntax, self.newline);
        let mut may_be_ruled = true;
        let end = loop {
            let lines = whole_lines(&input.pending, newline);
            let end =
                lines.and_then(|end| syntax.whole_records(&input.pending[..end])).unwrap_or(0);
            let end = if input.has_ended { input.pending.len() } else { end };
            if let Some(first) = Splitter::new(&input.pending[..end], newline).next()
                && std::mem::take(&mut may_be_ruled)
                && table.is_ruler(first.text)
            {
                input.pending.drain(..first.text.len());
                self.lines_above += 1;
            } else if !is_blank_row(&input.pending[..end], syntax.delimiter)
                || !input.gather(options.longest_record())
            {
                break end;
            }
        };
        self.conventions = table.learn(&input.pending[..end], options.decimal);
    }

    /// Gives nothing if it needs more of the input.
    fn attempt(
        input: &mut Input,
        request: &Request,
        options: &ReadOptions,
    ) -> Outcome<Option<Self>> {
        let (arrived, is_whole) = (&input.pending[..], input.has_ended);
        let is_mac = memchr(b'\n', arrived).is_none()
            && memchr(b'\r', arrived).is_some_and(|at| at + 1 < arrived.len());
        let newline = if is_mac { b'\r' } else { b'\n' };
        let text =
            if is_whole { arrived } else { &arrived[..whole_lines(arrived, newline).unwrap_or(0)] };
        let charset = Charset::new(input.encoding, request.alphabet);
        let sample =
            Sample { path: &input.path, text, arrived, newline, is_whole, charset, request };

        let named = options.format.or_else(|| format_of(sample.path));
        let Some(name) = named.or_else(|| guess(&sample, options)) else { return Ok(None) };
        let mut layout = Self {
            format: Format::Lines(Lines::default()),
            charset,
            conventions: vec![Convention::unseen(options.decimal); request.wanted.len()],
            newline,
            line_end: line_end(text),
            header: Vec::new(),
            lines_above: 0,
            is_empty: is_whole && text.trim_ascii().is_empty(),
            code_page: match input.encoding {
                None => charset.must_guess(text).then_some(Named::WESTERN),
                known => known.filter(|it| !it.is_utf8()),
            },
        };
        let mut above = 0;
        match name {
            // As for grep, an empty pipe has no match. An empty table lacks its header.
            _ if layout.is_empty
                && named.is_none()
                && is_stdin(sample.path)
                && !wants_lines(request) =>
            {
                above = text.len()
            }
            FormatName::Lines => layout.format = Format::Lines(Lines::new(&sample)?),
            FormatName::Jsonl => {
                let Some(json) = Json::new(&sample) else { return Ok(None) };
                (layout.format, (above, layout.lines_above)) =
                    (Format::Json(json), Json::comments(&sample));
            }
            FormatName::Csv | FormatName::Tsv => {
                let Some(head) = header::find(&sample, options, name == FormatName::Tsv)? else {
                    return Ok(None);
                };
                let (mark, header) =
                    (if input.is_marked { "\u{feff}" } else { "" }, &text[head.bytes.clone()]);
                let is_ended = header.last().is_none_or(|last| b"\r\n".contains(last));
                layout.header =
                    [mark.as_bytes(), header, if is_ended { b"" } else { layout.line_end }]
                        .concat();
                (layout.format, layout.lines_above) =
                    (Format::Table(Box::new(head.table)), head.lines);
                above = head.bytes.end;
            }
        }
        input.pending.drain(..above);
        Ok(Some(layout))
    }

    /// The columns, or the keys of the first rows.
    pub fn names(&self) -> Vec<&str> {
        match &self.format {
            Format::Table(table) => table.names.iter().map(String::as_str).collect(),
            Format::Json(json) => json.names.iter().map(String::as_str).collect(),
            Format::Lines(_) => vec![Lines::COLUMN],
        }
    }

    /// The names above [`cells`](Self::cells). JSON has none.
    pub fn headings(&self) -> Vec<&str> {
        if matches!(self.format, Format::Json(_)) { Vec::new() } else { self.names() }
    }

    /// A row for display: the cells of a table, and else the whole text.
    pub fn cells(&self, row: &[u8]) -> Vec<String> {
        let decoded = |text: &[u8]| self.charset.decode(text).into_owned();
        match &self.format {
            Format::Table(table) => table.cells(row).iter().map(|it| decoded(it)).collect(),
            _ => vec![decoded(row.trim_ascii_end())],
        }
    }

    /// Text as the input would have it, if it can.
    pub(super) fn encode(&self, text: &str) -> Option<Vec<u8>> {
        self.code_page.map_or(Some(text.into()), |page| page.encode_by_bytes(text))
    }

    /// An empty input has none, and goes with any other.
    pub fn signature(&self) -> Option<Signature> {
        (!self.is_empty).then(|| match &self.format {
            Format::Table(table) => {
                Signature::Table(table.notation.syntax.delimiter, table.loose_names())
            }
            Format::Json(json) if json.is_array => Signature::JsonArray,
            Format::Json(_) => Signature::JsonLines,
            Format::Lines(_) => Signature::Lines,
        })
    }
}

fn format_of(path: &Path) -> Option<FormatName> {
    let is_packed = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz"));
    let name = if is_packed { Path::new(path.file_stem()?) } else { path };
    FormatName::from_str(name.extension()?.to_str()?, true).ok()
}

/// The format of an input whose name does not tell, unless it is too soon to say.
fn guess(sample: &Sample, options: &ReadOptions) -> Option<FormatName> {
    let wants_lines = wants_lines(sample.request);
    Some(if options.delimiter.is_some() || options.header_line.is_some() || options.no_header {
        FormatName::Csv
    } else if Json::starts(sample)? {
        if wants_lines && !Json::new(sample)?.first_fits {
            FormatName::Lines
        } else {
            FormatName::Jsonl
        }
    } else if sample.text.trim_ascii().is_empty() && !sample.is_whole {
        return None;
    } else if wants_lines && !header::starts(sample, options) {
        FormatName::Lines
    } else {
        FormatName::Csv
    })
}

fn wants_lines(request: &Request) -> bool {
    let mut required = request.wanted.iter().filter(|wanted| wanted.is_required).peekable();
    required.peek().is_some() && required.all(Lines::supplies)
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
    JsonLines,
    JsonArray,
    Lines,
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Signature::Table(delimiter, names) if names.len() > 1 => {
                write!(f, "the columns {} (parted by {})", listed(names), Shown([*delimiter]))
            }
            Signature::Table(_, names) => write!(f, "the column {}", listed(names)),
            Signature::JsonLines => f.write_str("JSON Lines"),
            Signature::JsonArray => f.write_str("a JSON array"),
            Signature::Lines => f.write_str("plain lines"),
        }
    }
}
