//! An owned value whose buffer is reused, so that a warm program allocates nothing.

use crate::list;
use crate::value::Value;

/// One place on the operand stack, or one variable of a script.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    held: Held,
    bytes: Vec<u8>,
}

#[derive(Clone, Copy, Debug, Default)]
enum Held {
    #[default]
    Unset,
    Int(i64),
    Float(f64),
    Bool(bool),
    /// The bytes from this offset on. Only a list that is being walked has an offset.
    Text(usize),
}

impl Cell {
    /// With room for everyday text, so that the first evaluation is already warm.
    pub(crate) fn roomy() -> Self {
        Self { held: Held::Unset, bytes: Vec::with_capacity(128) }
    }

    #[inline]
    pub(crate) fn value(&self) -> Value<'_> {
        match self.held {
            Held::Unset => Value::Unset,
            Held::Int(number) => Value::Int(number),
            Held::Float(number) => Value::Float(number),
            Held::Bool(truth) => Value::Bool(truth),
            Held::Text(from) => Value::Text(&self.bytes[from..]),
        }
    }

    #[inline(always)]
    pub(crate) fn set<'a>(&mut self, value: impl Into<Value<'a>>) {
        match value.into() {
            Value::Unset => self.held = Held::Unset,
            Value::Int(number) => self.held = Held::Int(number),
            Value::Float(number) => self.held = Held::Float(number),
            Value::Bool(truth) => self.held = Held::Bool(truth),
            Value::Text(text) => self.set_text(text),
        }
    }

    #[inline(never)]
    fn set_text(&mut self, text: &[u8]) {
        self.write().extend_from_slice(text);
    }

    /// As `set`, but a number moves without being looked at.
    #[inline(always)]
    pub(crate) fn copy(&mut self, other: &Cell) {
        match other.held {
            Held::Text(from) => self.set(&other.bytes[from..]),
            held => self.held = held,
        }
    }

    /// Whether it holds a number or a boolean, which every way of reading leaves as it is.
    #[inline(always)]
    pub(crate) fn is_typed(&self) -> bool {
        !matches!(self.held, Held::Unset | Held::Text(_))
    }

    /// Makes the cell empty text, and gives the buffer to fill.
    #[inline]
    pub(crate) fn write(&mut self) -> &mut Vec<u8> {
        self.held = Held::Text(0);
        self.bytes.clear();
        &mut self.bytes
    }

    /// Turns the value into its text, and gives the buffer to add to.
    #[inline]
    pub(crate) fn append(&mut self) -> &mut Vec<u8> {
        let typed = match self.held {
            Held::Text(_) => return &mut self.bytes,
            Held::Unset => Value::Unset,
            Held::Int(number) => Value::Int(number),
            Held::Float(number) => Value::Float(number),
            Held::Bool(truth) => Value::Bool(truth),
        };
        self.write().extend_from_slice(&typed.text());
        &mut self.bytes
    }

    #[inline(always)]
    pub(crate) fn as_int(&self) -> Option<i64> {
        if let Held::Int(number) = self.held { Some(number) } else { None }
    }

    #[inline(always)]
    pub(crate) fn as_float(&self) -> Option<f64> {
        if let Held::Float(number) = self.held { Some(number) } else { None }
    }

    #[inline]
    pub(crate) fn text_length(&self) -> usize {
        if let Held::Text(from) = self.held { self.bytes.len() - from } else { 0 }
    }

    /// Takes the first item off the list in this cell.
    pub(crate) fn take_item(&mut self) -> Option<&[u8]> {
        let Held::Text(from) = self.held else { return None };
        let (item, rest) = list::split_first(&self.bytes[from..])?;
        self.held = Held::Text(self.bytes.len() - rest.len());
        Some(item)
    }
}

impl From<Value<'_>> for Cell {
    fn from(value: Value<'_>) -> Self {
        let mut cell = Self::default();
        cell.set(value);
        cell
    }
}
