//! The cells of one wanted column.

use crate::{Type, Value};
use bumpalo::Bump;
use condc_vm::fault::{Escaped, Shown};

use super::convention::{Convention, STATE_THE_MARK, Sighting, Sightings};
use super::number::{Mark, Numeral, Shape, count_points, is_number};
use crate::driver::failure::{Failure, Outcome};
use crate::driver::table::request::{Reading, Truths, Wanted};
use crate::driver::types::{spelling, untyped};

pub struct Lane<'a> {
    /// Text alone, which the VM reads fastest. The first other value moves it to `values`.
    pub texts: Vec<&'a [u8]>,
    pub values: Vec<Value<'a>>,
    pub non_numbers: Vec<usize>,
    pub sightings: Sightings,
    wanted: &'a Wanted,
    shortcut: Shortcut,
    convention: Convention,
    arena: &'a Bump,
}

/// The cells that are taken as they stand.
#[derive(Clone, Copy, PartialEq)]
enum Shortcut {
    All,
    PlainNumbers,
    PlainUnlessPadded,
    None,
}

impl<'a> Lane<'a> {
    pub fn new(wanted: &'a Wanted, convention: Convention, arena: &'a Bump) -> Self {
        let shortcut = match wanted.reading {
            _ if wanted.truths == Truths::AllDigits => Shortcut::None,
            Reading::Text | Reading::Typed { ty: Type::Text | Type::Id, .. } => Shortcut::All,
            Reading::Number { drops_zeros: false, .. } => Shortcut::PlainNumbers,
            Reading::Number { .. } => Shortcut::PlainUnlessPadded,
            _ => Shortcut::None,
        };
        let (texts, values, non_numbers, sightings) = Default::default();
        Self { texts, values, non_numbers, sightings, wanted, shortcut, convention, arena }
    }

    pub fn truncate(&mut self, rows: usize) {
        self.texts.truncate(rows);
        self.values.truncate(rows);
        while self.non_numbers.pop_if(|row| *row >= rows).is_some() {}
    }

    pub fn retain(&mut self, is_kept: &[bool]) {
        let mut verdicts = is_kept.iter();
        self.texts.retain(|_| verdicts.next() == Some(&true));
        self.values.retain(|_| verdicts.next() == Some(&true));
        let (mut from, mut kept) = (0, 0);
        self.non_numbers.retain_mut(|row| {
            kept += is_kept[from..*row].iter().filter(|&&it| it).count();
            from = std::mem::replace(row, kept);
            is_kept[from]
        });
    }

    #[inline(always)]
    fn push(&mut self, value: Value<'a>) {
        match value {
            Value::Text(text) if self.values.is_empty() => self.texts.push(text),
            _ => self.push_any(value),
        }
    }

    #[inline(never)]
    fn push_any(&mut self, value: Value<'a>) {
        if !self.texts.is_empty() {
            self.values.extend(self.texts.drain(..).map(Value::Text));
        }
        self.values.push(value);
    }

    /// Of the cell that is about to be added.
    fn note_non_number(&mut self) {
        self.non_numbers.push(self.texts.len() + self.values.len());
    }

    pub fn push_unset(&mut self) {
        self.note_non_number();
        self.push(Value::Unset);
    }

    /// As `read`, for as long as that would only add the text.
    #[inline(always)]
    pub fn push_standing(&mut self, texts: impl Iterator<Item = &'a [u8]>) -> usize {
        let most_points =
            u32::from(self.convention.trusts_points() && !self.convention.is_presumed);
        let is_plain = |text: &&[u8]| {
            count_points(text).is_some_and(|it| it <= most_points && text.len() > it as usize)
        };
        // A vector of its own can stay in registers.
        let (before, mut own) = (self.texts.len(), std::mem::take(&mut self.texts));
        match self.shortcut {
            _ if !self.values.is_empty() => {}
            Shortcut::All => texts.for_each(|text| own.push(text)),
            Shortcut::PlainNumbers => texts.take_while(is_plain).for_each(|text| own.push(text)),
            Shortcut::PlainUnlessPadded | Shortcut::None => {}
        }
        self.texts = own;
        self.texts.len() - before
    }

    #[inline(always)]
    pub fn read(&mut self, text: &'a [u8], line: u64) -> Outcome<()> {
        let stands = match self.shortcut {
            Shortcut::All => true,
            Shortcut::PlainNumbers => self.is_plain(text),
            Shortcut::PlainUnlessPadded => self.is_plain(text) && unpadded(text).is_none(),
            Shortcut::None => false,
        };
        if !stands {
            return self.interpret(text, line).map(|value| self.push(value));
        }
        self.push(Value::Text(text));
        Ok(())
    }

    #[inline]
    pub fn read_number(&mut self, text: &'a [u8]) -> Outcome<()> {
        if matches!(self.wanted.reading, Reading::Number { .. }) && count_points(text).is_some() {
            self.push(Value::Text(text));
            return Ok(());
        }
        self.read_any_number(text)
    }

    #[inline(never)]
    fn read_any_number(&mut self, text: &'a [u8]) -> Outcome<()> {
        let is_finite = text.last().is_some_and(u8::is_ascii_digit);
        let has_exponent =
            is_finite && count_points(text.strip_prefix(b"-").unwrap_or(text)).is_none();
        let numeral = if has_exponent { Numeral::parse(text) } else { None };
        let plain = numeral.map_or(text, |it| self.arena.alloc_slice_copy(&it.plain(Mark::Point)));
        if !is_finite {
            self.note_non_number();
        }
        let value = match self.wanted.reading {
            Reading::Text | Reading::Typed { ty: Type::Id, .. } => Value::Text(text),
            Reading::Number { .. } => Value::Text(plain),
            Reading::Typed { ty, .. } => self.typed(text, is_finite.then_some(plain), ty)?,
            Reading::Untyped { .. } if !is_finite => Value::Text(text),
            Reading::Untyped { .. } => self.typed(text, Some(plain), Type::Int)?,
        };
        self.push(value);
        Ok(())
    }

    pub fn read_truth(&mut self, truth: bool) {
        self.push(match self.wanted.reading {
            Reading::Typed { ty: Type::Bool, .. } | Reading::Untyped { .. } => Value::Bool(truth),
            Reading::Typed { ty: Type::Int | Type::Float, .. } => Value::Int(truth.into()),
            _ => self.wanted.truths.spell(truth).into(),
        });
    }

    /// Whether it is a number that every dialect reads as it is meant. Most cells take only this test.
    #[inline(always)]
    fn is_plain(&self, text: &[u8]) -> bool {
        let digits = text.strip_prefix(b"-").unwrap_or(text);
        match count_points(digits) {
            Some(0) => !digits.is_empty(),
            Some(1) if !self.convention.trusts_points() || digits.len() == 1 => false,
            Some(1) => {
                !self.convention.is_presumed
                    || self.sightings.presumed_point.is_some()
                    || !matches!(digits, [.., b'.', _, _, _])
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn interpret(&mut self, mut text: &'a [u8], line: u64) -> Outcome<Value<'a>> {
        if self.wanted.truths == Truths::AllDigits
            && let Some(Value::Bool(truth)) = Type::Bool.read(text)
        {
            text = Truths::Digits.spell(truth).as_bytes();
        }
        Ok(match self.wanted.reading {
            Reading::Text | Reading::Typed { ty: Type::Text | Type::Id, .. } => Value::Text(text),
            Reading::Number { is_certain, drops_zeros } => {
                let plain = self.number(text, is_certain, line)?;
                let plain = plain.map(|it| if drops_zeros { self.without_zeros(it) } else { it });
                Value::Text(plain.unwrap_or(text))
            }
            Reading::Typed { ty, .. } => {
                let plain = self.number(text, true, line)?;
                self.typed(text, plain, ty)?
            }
            Reading::Untyped { needs_type: true } if is_number(text) => {
                return Err(untyped(&self.wanted.variable));
            }
            Reading::Untyped { .. } => Value::Text(text),
        })
    }

    /// The cell as every dialect reads it, if it is a number.
    fn number(&mut self, text: &'a [u8], is_certain: bool, line: u64) -> Outcome<Option<&'a [u8]>> {
        if self.is_plain(text) {
            return Ok(Some(text));
        }
        let Some(numeral) = Numeral::parse(text) else {
            if !is_hex(text) {
                self.note_non_number();
            }
            return Ok(None);
        };
        let convention = self.convention;
        // Unless they are compared as numbers, these may be codes, addresses and lists.
        let may_be_code = match numeral.shape {
            Shape::Whole | Shape::Spaced | Shape::Malformed => true,
            Shape::Grouped(Mark::Point) => convention.with_comma != Some(Mark::Comma),
            _ => false,
        };
        if !is_certain && may_be_code {
            return Ok(None);
        }
        let decimal = self.decimal_mark(text, numeral.shape)?;
        if convention.stated.is_some_and(|stated| stated != decimal) {
            return Err(self.fault(text, "does not have the decimal mark that `--decimal` names"));
        } else if convention.is_presumed && numeral.shape == Shape::Either(Mark::Point) {
            self.sightings.presumed_point.get_or_insert_with(|| Sighting::new(line, text));
        } else if convention.is_presumed && decimal == Mark::Comma {
            self.sightings.decimal_comma.get_or_insert_with(|| Sighting::new(line, text));
        }
        Ok(Some(self.arena.alloc_slice_copy(&numeral.plain(decimal))))
    }

    fn decimal_mark(&self, text: &[u8], shape: Shape) -> Outcome<Mark> {
        let Convention { stated, with_point, with_comma, .. } = self.convention;
        match shape {
            Shape::Whole | Shape::Spaced => Ok(stated.unwrap_or(Mark::Point)),
            Shape::Decimal { mark, .. } => Ok(mark),
            Shape::Grouped(mark) => Ok(mark.other()),
            Shape::Either(mark) => {
                let settled = if mark == Mark::Point { with_point } else { with_comma };
                let cause = "is ambiguous: it could have decimals or thousands";
                settled.ok_or_else(|| self.fault(text, cause).help(STATE_THE_MARK))
            }
            Shape::Malformed => {
                let name = Escaped(self.wanted.variable.as_bytes());
                let help = format!("mend it, or add `--type {name}=text` to take it as it is");
                Err(self.fault(text, "is compared as a number, but its commas fit none").help(help))
            }
        }
    }

    fn without_zeros(&self, plain: &'a [u8]) -> &'a [u8] {
        match unpadded(plain) {
            Some(digits) if plain[0] == b'-' => {
                self.arena.alloc_slice_copy(&[b"-", digits].concat())
            }
            digits => digits.unwrap_or(plain),
        }
    }

    /// `plain` is the cell as a number, if it is one. `12.0` is a whole number too.
    fn typed(&self, written: &'a [u8], plain: Option<&'a [u8]>, ty: Type) -> Outcome<Value<'a>> {
        let whole = |plain: &'a [u8]| {
            let (whole, fraction) = plain.split_at(plain.iter().position(|&byte| byte == b'.')?);
            fraction[1..].iter().all(|&digit| digit == b'0').then(|| ty.read(whole))?
        };
        if let Some(value) = ty.read(plain.unwrap_or(written)).or_else(|| whole(plain?)) {
            return Ok(value);
        }
        let is_lenient = matches!(self.wanted.reading, Reading::Typed { is_lenient: true, .. });
        // An empty cell is an error only if a test reaches it.
        if plain.is_none() && (is_lenient || written.is_empty()) {
            return Ok(Value::Unset);
        }
        let way_out = if plain.is_none() { "; `--missing skip` leaves such rows out" } else { "" };
        Err(self
            .fault(written, &format!("is not of type {ty}"))
            .help(format_args!("the condition needs {}{way_out}", spelling(ty))))
    }

    #[cold]
    fn fault(&self, cell: &[u8], cause: &str) -> Failure {
        Failure::new(format_args!("{} in {} {cause}", Shown(cell), Shown(&self.wanted.name)))
    }
}

/// A plain number without its sign and its leading zeros, if it has such zeros.
#[inline]
fn unpadded(plain: &[u8]) -> Option<&[u8]> {
    let digits = plain.strip_prefix(b"-").unwrap_or(plain);
    let is_idle = |pair: &&[u8]| pair[0] == b'0' && pair[1].is_ascii_digit();
    Some(digits.windows(2).take_while(is_idle).count()).filter(|&it| it > 0).map(|it| &digits[it..])
}

/// Some dialects read these as numbers.
fn is_hex(text: &[u8]) -> bool {
    matches!(text, [b'0', b'x' | b'X', digits @ ..] if digits.iter().all(u8::is_ascii_hexdigit))
}
