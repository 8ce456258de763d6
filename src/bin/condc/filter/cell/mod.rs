//! Turns cells into the values that the condition means, and gathers them into columns.

mod charset;
mod convention;
mod number;

use std::borrow::Cow;

use bumpalo::Bump;
use condc::{Column, Type, Value};
use condc_vm::fault::{Escaped, Shown};

pub use self::charset::Charset;
pub use self::convention::{Convention, Evidence, Sightings};
use self::convention::{STATE_THE_MARK, Sighting};
pub use self::number::{Mark, has_comma_as_mark, is_number};
use self::number::{Numeral, Shape};
use super::condition::{Condition, Field, Reading};
use super::layout::Layout;
use super::usage::Usage;
use crate::failure::{Failure, Outcome};
use crate::options::variables::{convert, spelling, untyped};

/// A batch of rows, by field.
pub struct Cells<'a> {
    fields: &'a [Field],
    lanes: Vec<Lane<'a>>,
    charset: Charset,
    /// Holds the cells that are not a part of the block.
    arena: &'a Bump,
    /// The whole block is, so no cell needs decoding.
    is_ascii: bool,
}

/// The cells of one field.
struct Lane<'a> {
    field: &'a Field,
    convention: Convention,
    /// Text alone, which the VM reads fastest. The first other value moves it to `values`.
    texts: Vec<&'a [u8]>,
    values: Vec<Value<'a>>,
    sightings: Sightings,
}

impl<'a> Cells<'a> {
    pub fn new(condition: &'a Condition, layout: &Layout, arena: &'a Bump, is_ascii: bool) -> Self {
        let lane = |(field, &convention)| {
            let (texts, values, sightings) = Default::default();
            Lane { field, convention, texts, values, sightings }
        };
        let lanes = condition.fields.iter().zip(&layout.conventions).map(lane).collect();
        Self { fields: &condition.fields, lanes, charset: layout.charset, arena, is_ascii }
    }

    pub fn fields(&self) -> &'a [Field] {
        self.fields
    }

    pub fn store(&self, text: &[u8]) -> &'a [u8] {
        self.arena.alloc_slice_copy(text)
    }

    /// Decodes a whole row.
    pub fn unicode(&self, row: &'a [u8]) -> Outcome<&'a str> {
        Ok(match self.charset.decode_safely(row)? {
            Cow::Borrowed(text) => text,
            Cow::Owned(text) => self.arena.alloc_str(&text),
        })
    }

    /// It never fails, and gives what the other ways to add a cell give.
    pub fn push(&mut self, field: usize, value: Value<'a>) -> Outcome<()> {
        self.lanes[field].push(value);
        Ok(())
    }

    /// Adds a cell that is still in the input's encoding.
    #[inline]
    pub fn push_text(&mut self, field: usize, text: &'a [u8], line: u64) -> Outcome<()> {
        let text = if self.is_ascii { text } else { self.respell(text, false)? };
        self.lanes[field].read(text, line, self.arena)
    }

    /// Adds a JSON string, which is decoded already.
    pub fn push_string(&mut self, field: usize, text: &'a [u8], line: u64) -> Outcome<()> {
        let text = self.respell(text, true)?;
        self.lanes[field].read(text, line, self.arena)
    }

    /// Adds a JSON number, whose point is always a decimal point.
    pub fn push_number(&mut self, field: usize, text: &'a [u8]) -> Outcome<()> {
        let numeral = text.iter().any(u8::is_ascii_alphabetic).then(|| Numeral::parse(text));
        let plain = numeral.flatten().map_or(text, |it| self.store(&it.plain(Mark::Point)));
        let lane = &mut self.lanes[field];
        let value = match lane.field.reading {
            Reading::Loose(_) | Reading::Typed(Type::Text) => Value::Text(plain),
            Reading::Typed(ty) => lane.typed(text, plain, ty)?,
            Reading::Untyped { .. } => lane.typed(text, plain, Type::Int)?,
        };
        self.push(field, value)
    }

    pub fn mark_present(&mut self, field: usize) {
        self.lanes[field].sightings.is_present = true;
    }

    fn respell(&self, text: &'a [u8], is_decoded: bool) -> Outcome<&'a [u8]> {
        if text.is_ascii() {
            return Ok(text);
        }
        Ok(self.charset.respell(text, is_decoded)?.map_or(text, |it| self.store(it.as_bytes())))
    }

    /// The first `rows` cells: a broken row may have left one more.
    pub fn column(&self, field: usize, rows: usize) -> Column<'_> {
        let Lane { texts, values, .. } = &self.lanes[field];
        if values.is_empty() { Column::from(&texts[..rows]) } else { Column::from(&values[..rows]) }
    }

    pub fn value(&self, field: usize, row: usize) -> Value<'a> {
        let Lane { texts, values, .. } = &self.lanes[field];
        if values.is_empty() { Value::Text(texts[row]) } else { values[row] }
    }

    pub fn clear(&mut self) {
        for lane in &mut self.lanes {
            lane.texts.clear();
            lane.values.clear();
        }
    }

    pub fn into_sightings(self) -> Vec<Sightings> {
        self.lanes.into_iter().map(|lane| lane.sightings).collect()
    }
}

impl<'a> Lane<'a> {
    #[inline]
    fn push(&mut self, value: Value<'a>) {
        match value {
            Value::Text(text) if self.values.is_empty() => self.texts.push(text),
            _ => {
                if !self.texts.is_empty() {
                    self.values.extend(self.texts.drain(..).map(Value::Text));
                }
                self.values.push(value);
            }
        }
    }

    #[inline]
    fn read(&mut self, text: &'a [u8], line: u64, arena: &'a Bump) -> Outcome<()> {
        let value = match self.field.reading {
            Reading::Loose(Usage::Text) | Reading::Typed(Type::Text) => Value::Text(text),
            Reading::Loose(_) if self.is_plain(text) => Value::Text(text),
            _ => self.interpret(text, line, arena)?,
        };
        self.push(value);
        Ok(())
    }

    /// Whether every dialect reads the cell as it is meant. Most cells take only this test.
    #[inline]
    fn is_plain(&self, text: &[u8]) -> bool {
        let digits = text.strip_prefix(b"-").unwrap_or(text);
        let weight = |&byte: &u8| usize::from(!byte.is_ascii_digit()) << u8::from(byte != b'.');
        match digits.iter().map(weight).sum() {
            0_usize => true,
            1 if !self.convention.trusts_points() => false,
            1 => {
                !self.convention.is_presumed
                    || self.sightings.presumed_point.is_some()
                    || !matches!(digits, [.., b'.', _, _, _])
            }
            _ => false,
        }
    }

    fn interpret(&mut self, text: &'a [u8], line: u64, arena: &'a Bump) -> Outcome<Value<'a>> {
        match self.field.reading {
            Reading::Loose(usage) => Ok(Value::Text(self.number(text, usage, line, arena)?)),
            // No number and no truth, but an error only if a test reaches it.
            Reading::Typed(_) if text.is_empty() => Ok(Value::Unset),
            Reading::Typed(ty) if self.is_plain(text) => self.typed(text, text, ty),
            Reading::Typed(ty) => {
                let plain = self.number(text, Usage::Number, line, arena)?;
                self.typed(text, plain, ty)
            }
            Reading::Untyped { is_ordered: true } if is_number(text) => {
                Err(untyped(&self.field.variable))
            }
            Reading::Untyped { .. } => Ok(Value::Text(text)),
        }
    }

    /// The cell as every dialect reads it, if it is a number.
    fn number(
        &mut self,
        text: &'a [u8],
        usage: Usage,
        line: u64,
        arena: &'a Bump,
    ) -> Outcome<&'a [u8]> {
        let Some(numeral) = Numeral::parse(text) else {
            if usage == Usage::Quantity && !is_hex(text) {
                self.sightings.no_number.get_or_insert_with(|| Sighting::new(line, text));
                self.sightings.no_numbers += 1;
            }
            return Ok(text);
        };
        let convention = self.convention;
        // Unless they are compared as numbers, these may be codes, addresses and lists.
        let may_be_code = match numeral.shape {
            Shape::Whole | Shape::Spaced | Shape::Malformed => true,
            Shape::Grouped(Mark::Point) => convention.with_comma != Some(Mark::Comma),
            _ => false,
        };
        if usage == Usage::Unknown && may_be_code {
            return Ok(text);
        }
        let decimal = match numeral.shape {
            Shape::Whole | Shape::Spaced => convention.stated.unwrap_or(Mark::Point),
            Shape::Decimal { mark, .. } => mark,
            Shape::Grouped(mark) => mark.other(),
            Shape::Either(mark) => {
                let settled =
                    if mark == Mark::Point { convention.with_point } else { convention.with_comma };
                let cause = "is ambiguous: it could have decimals or thousands";
                settled.ok_or_else(|| self.fault(text, cause).help(STATE_THE_MARK))?
            }
            Shape::Malformed => {
                let name = Escaped(self.field.variable.as_bytes());
                return Err(self
                    .fault(text, "is compared as a number, but its commas fit none")
                    .help(format_args!(
                        "mend it, or add `--type {name}=text` to take it as it is"
                    )));
            }
        };
        if convention.stated.is_some_and(|stated| stated != decimal) {
            return Err(self.fault(text, "does not have the decimal mark that `--decimal` names"));
        } else if convention.is_presumed && numeral.shape == Shape::Either(Mark::Point) {
            self.sightings.presumed_point.get_or_insert_with(|| Sighting::new(line, text));
        } else if convention.is_presumed && decimal == Mark::Comma {
            self.sightings.decimal_comma.get_or_insert_with(|| Sighting::new(line, text));
        }
        Ok(arena.alloc_slice_copy(&numeral.plain(decimal)))
    }

    /// `12.0` is a whole number too.
    fn typed(&self, written: &[u8], plain: &'a [u8], ty: Type) -> Outcome<Value<'a>> {
        let whole = || {
            let (whole, fraction) = plain.split_at(plain.iter().position(|&byte| byte == b'.')?);
            fraction[1..].iter().all(|&digit| digit == b'0').then(|| convert(whole, ty))?
        };
        convert(plain, ty).or_else(whole).ok_or_else(|| {
            self.fault(written, &format!("is not of type {ty}"))
                .help(format_args!("the condition needs {}", spelling(ty)))
        })
    }

    #[cold]
    fn fault(&self, cell: &[u8], cause: &str) -> Failure {
        Failure::new(format_args!("{} in {} {cause}", Shown(cell), Shown(&self.field.name)))
    }
}

/// Some dialects read these as numbers.
fn is_hex(text: &[u8]) -> bool {
    matches!(text, [b'0', b'x' | b'X', digits @ ..] if digits.iter().all(u8::is_ascii_hexdigit))
}
