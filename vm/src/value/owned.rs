//! An owned value whose buffer is reused, so that a warm program allocates nothing.

use crate::value::{Value, list};

/// One place on the operand stack, or one variable of a script.
#[derive(Clone, Debug, Default)]
pub struct OwnedValue {
    // Not one enum: that is written in two parts and then copied whole, which stalls the processor.
    kind: Tag,
    /// The number or the boolean. For text, where it starts: only a list that is being walked has
    /// bytes before that.
    bits: u64,
    bytes: Vec<u8>,
    /// Whether the text is known to have no blank.
    is_squeezed: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tag {
    #[default]
    Unset,
    Int,
    Float,
    Bool,
    Text,
}

impl OwnedValue {
    /// With room for everyday text, so that the first evaluation is already warm.
    pub(crate) fn roomy() -> Self {
        Self { bytes: Vec::with_capacity(128), ..Self::default() }
    }

    #[inline]
    pub(crate) fn value(&self) -> Value<'_> {
        match self.kind {
            Tag::Unset => Value::Unset,
            Tag::Int => Value::Int(self.bits as i64),
            Tag::Float => Value::Float(f64::from_bits(self.bits)),
            Tag::Bool => Value::Bool(self.bits != 0),
            Tag::Text => Value::Text(self.text()),
        }
    }

    #[inline(always)]
    fn text(&self) -> &[u8] {
        &self.bytes[self.bits as usize..]
    }

    #[inline(always)]
    pub(crate) fn set<'a>(&mut self, value: impl Into<Value<'a>>) {
        (self.kind, self.bits) = match value.into() {
            Value::Unset => (Tag::Unset, 0),
            Value::Int(number) => (Tag::Int, number as u64),
            Value::Float(number) => (Tag::Float, number.to_bits()),
            Value::Bool(truth) => (Tag::Bool, u64::from(truth)),
            Value::Text(text) => return self.set_text(text),
        }
    }

    #[inline(never)]
    fn set_text(&mut self, text: &[u8]) {
        self.write().extend_from_slice(text);
    }

    /// As `set`, but a number moves without being looked at.
    #[inline(always)]
    pub(crate) fn copy(&mut self, other: &OwnedValue) {
        match other.kind {
            Tag::Text => self.set_text(other.text()),
            kind => (self.kind, self.bits) = (kind, other.bits),
        }
    }

    /// Whether it holds a number or a boolean, which every way of reading leaves as it is.
    #[inline(always)]
    pub(crate) fn is_typed(&self) -> bool {
        !matches!(self.kind, Tag::Unset | Tag::Text)
    }

    /// Makes the cell empty text, and gives the buffer to fill.
    #[inline]
    pub(crate) fn write(&mut self) -> &mut Vec<u8> {
        (self.kind, self.bits) = (Tag::Text, 0);
        self.bytes.clear();
        self.is_squeezed = false;
        &mut self.bytes
    }

    /// Turns the value into its text, and gives the buffer to add to.
    #[inline]
    pub(crate) fn append(&mut self) -> &mut Vec<u8> {
        if self.kind != Tag::Text {
            let typed = Self { kind: self.kind, bits: self.bits, ..Self::default() };
            self.set_text(&typed.value().text());
        }
        self.is_squeezed = false;
        &mut self.bytes
    }

    /// Whether it is text without a blank. That takes no search after [`Self::replace_end`].
    pub(crate) fn has_no_blank(&self) -> bool {
        self.kind == Tag::Text
            && (self.is_squeezed || memchr::memchr2(b' ', b'\t', self.text()).is_none())
    }

    /// Replaces the text from `start` on. `is_squeezed` says that there is no blank before that.
    pub(crate) fn replace_end(&mut self, start: usize, end: &[u8], is_squeezed: bool) {
        let start = self.bits as usize + start;
        self.append().splice(start.., end.iter().copied());
        self.is_squeezed = is_squeezed && memchr::memchr2(b' ', b'\t', end).is_none();
    }

    #[inline(always)]
    pub(crate) fn as_int(&self) -> Option<i64> {
        (self.kind == Tag::Int).then_some(self.bits as i64)
    }

    #[inline(always)]
    pub(crate) fn as_float(&self) -> Option<f64> {
        (self.kind == Tag::Float).then_some(f64::from_bits(self.bits))
    }

    #[inline]
    pub(crate) fn text_length(&self) -> usize {
        if self.kind == Tag::Text { self.bytes.len() - self.bits as usize } else { 0 }
    }

    /// Takes the first item off the list in this cell.
    pub(crate) fn take_item(&mut self) -> Option<&[u8]> {
        let list = (self.kind == Tag::Text).then(|| &self.bytes[self.bits as usize..])?;
        let (item, rest) = list::split_first(list)?;
        self.bits = (self.bytes.len() - rest.len()) as u64;
        Some(item)
    }
}

impl From<Value<'_>> for OwnedValue {
    fn from(value: Value<'_>) -> Self {
        let mut cell = Self::default();
        cell.set(value);
        cell
    }
}
