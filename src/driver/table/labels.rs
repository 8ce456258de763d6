//! Adds a last column or key to the rows of an input, which lists some of a number of names.

use condc_vm::fault::Shown;
use foldhash::HashSet;

use super::format::Format;
use super::layout::Layout;
use super::record::csv::{NO_DELIMITER, Scanner, Syntax};
use super::request::loose_name;
use crate::driver::failure::{Failure, Outcome};

/// In a cell or a line, names are parted by the first of these that none of them holds.
const SEPARATORS: &[u8] = b";|,/+";

pub struct Labels {
    /// The layout's, with the new column.
    pub header: Vec<u8>,
    /// In the output's encoding. In JSON, each is a string.
    names: Vec<Vec<u8>>,
    separator: u8,
    style: Style,
}

enum Style {
    /// It follows so many cells.
    Cell(Syntax, usize),
    /// The table has one column, and so gets a delimiter.
    SecondCell(Syntax),
    /// The key, with its quotes.
    Member(String),
    Line,
}

impl Labels {
    /// The column is called `title`, unless the input has one of that name.
    pub fn new(layout: &Layout, title: &str, names: &[&str]) -> Outcome<Self> {
        let taken: HashSet<_> = layout.names().into_iter().map(loose_name).collect();
        let mut titles =
            (1..).map(|it| if it == 1 { title.to_owned() } else { format!("{title}_{it}") });
        let title = titles.find(|it| !taken.contains(it)).unwrap_or_default();
        let style = match &layout.format {
            Format::Table(table) if table.notation.syntax.delimiter == NO_DELIMITER => {
                let syntax = table.notation.syntax;
                Style::SecondCell(Syntax {
                    delimiter: if syntax.has_quotes { b',' } else { b'\t' },
                    ..syntax
                })
            }
            Format::Table(table) => Style::Cell(table.notation.syntax, table.header_width),
            Format::Json(_) => Style::Member(json_string(&title)),
            Format::Lines(_) => Style::Line,
        };
        let bare_delimiter = match style {
            Style::Cell(syntax, _) if !syntax.has_quotes => Some(syntax.delimiter),
            _ => None,
        };
        let is_free = |&byte: &u8| {
            Some(byte) != bare_delimiter && names.iter().all(|it| !it.as_bytes().contains(&byte))
        };
        let separator = SEPARATORS.iter().copied().find(is_free).unwrap_or(b'\x1f');
        let encode = |name: &&str| {
            let refusal = |why| {
                Failure::new(format_args!(
                    "the name {} cannot be written, since {why}",
                    Shown(name)
                ))
            };
            let bytes = match style {
                Style::Member(_) => json_string(name).into_bytes(),
                _ => layout
                    .encode(name)
                    .ok_or_else(|| refusal("the input's encoding lacks some of its letters"))?,
            };
            match bare_delimiter.is_some_and(|it| bytes.contains(&it)) {
                true => Err(refusal("it holds the delimiter, and `--no-quotes` allows no quotes")),
                false => Ok(bytes),
            }
        };
        let mut labels = Self {
            header: Vec::new(),
            names: names.iter().map(encode).collect::<Outcome<_>>()?,
            separator,
            style,
        };
        let (mark, header) = layout
            .header
            .split_at(if layout.header.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 });
        let mut extended = Vec::new();
        if !header.is_empty() {
            labels.add(header, [title.as_bytes()].into_iter(), &mut extended);
        }
        labels.header = [mark, &extended].concat();
        Ok(labels)
    }

    /// Sets `out` to the row with the names of these numbers.
    pub fn append(&self, row: &[u8], numbers: &[usize], out: &mut Vec<u8>) {
        out.clear();
        self.add(row, numbers.iter().map(|&it| &self.names[it][..]), out);
    }

    fn add<'a>(&self, row: &[u8], names: impl Iterator<Item = &'a [u8]>, out: &mut Vec<u8>) {
        let list = |separator: u8, out: &mut Vec<u8>| {
            for (index, name) in names.enumerate() {
                out.extend((index > 0).then_some(separator));
                out.extend_from_slice(name);
            }
        };
        let line = row.strip_suffix(b"\n").unwrap_or(row);
        let (line, mut rest) = row.split_at(line.strip_suffix(b"\r").unwrap_or(line).len());
        match &self.style {
            Style::Line => {
                out.extend(line.iter().chain(b"\t"));
                list(self.separator, out);
            }
            Style::Member(key) => {
                let members =
                    row.trim_ascii_end().strip_suffix(b"}").unwrap_or(row).trim_ascii_end();
                let comma: &[u8] = if members.ends_with(b"{") { b"" } else { b"," };
                [members, comma, key.as_bytes(), b":["]
                    .iter()
                    .for_each(|it| out.extend_from_slice(it));
                list(b',', out);
                out.push(b']');
                rest = &row[members.len()..];
            }
            Style::Cell(syntax, _) | Style::SecondCell(syntax) => {
                match self.style {
                    Style::Cell(_, width) => fit_to_width(line, *syntax, width, out),
                    _ => write_first(line, *syntax, out),
                }
                let start = out.len();
                list(self.separator, out);
                quote_if_needed(*syntax, start, out);
            }
        }
        out.extend_from_slice(rest);
    }
}

/// Writes so many cells, each with its delimiter. Any further ones are empty.
fn fit_to_width(line: &[u8], syntax: Syntax, width: usize, out: &mut Vec<u8>) {
    let mut scanner = Scanner::new(line, syntax);
    if scanner.next().is_none() {
        return out.extend(std::iter::repeat_n(syntax.delimiter, width));
    }
    if syntax.delimiter == b' ' && scanner.width() != width {
        scanner.squeeze();
        out.extend(line.trim_ascii_end().iter().chain(b" "));
        return (scanner.width()..width).for_each(|_| out.extend(b"\"\" "));
    }
    (0..width)
        .for_each(|column| out.extend(scanner.cell(column).iter().chain([&syntax.delimiter])));
}

/// Writes a row's only cell, which may hold the new delimiter, and then that.
fn write_first(cell: &[u8], syntax: Syntax, out: &mut Vec<u8>) {
    let start = out.len();
    out.extend_from_slice(cell);
    if syntax.unquote(cell.trim_ascii()).is_none() {
        quote_if_needed(syntax, start, out);
    }
    out.push(syntax.delimiter);
}

/// The cell lies in `out` from `start` on.
fn quote_if_needed(syntax: Syntax, start: usize, out: &mut Vec<u8>) {
    let cell = &out[start..];
    let is_special = |byte: &u8| [syntax.delimiter, b'"'].contains(byte);
    let is_lost = cell.is_empty() && syntax.delimiter == b' ';
    if syntax.has_quotes && (is_lost || cell.iter().any(is_special)) {
        let cell = out.split_off(start);
        out.push(b'"');
        cell.iter()
            .for_each(|&byte| out.extend(std::iter::repeat_n(byte, 1 + usize::from(byte == b'"'))));
        out.push(b'"');
    }
}

/// It is all ASCII, and so suits any encoding.
fn json_string(text: &str) -> String {
    let quoted = serde_json::Value::from(text).to_string();
    let escaped = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ ..0x80) => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    quoted.encode_utf16().map(escaped).collect()
}
