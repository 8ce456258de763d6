//! Which texts are numbers, and how numbers are written.

mod decimal;
mod digits;
mod divisor;
mod float;
mod fraction;

use serde::{Deserialize, Serialize};

pub use decimal::Decimal;
pub(crate) use digits::{QuickNumbers, plain_float, plain_integer};
pub(crate) use divisor::Divisor;
pub use float::write_general;
pub(crate) use fraction::Fraction;

use crate::value::Value;

/// A syntax for numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Numbers {
    /// Everything is text.
    Never,
    /// Exact decimals of any length, whose whole part may hold commas: `-1,000.5`.
    Grouped,
    /// Floats with an optional exponent, between optional blanks: ` -1.5e3 `.
    Plain,
    /// Finite floats, or `0x` and hex digits, with no blanks.
    Hex,
    /// As `Plain`, or `0x` and hex digits, or `0` and octal digits.
    Octal,
    /// No text is a number, and a value only compares with one of its own type.
    Typed,
}

impl Numbers {
    /// Whether numbers of this syntax are 64-bit floats.
    #[inline]
    pub fn are_floats(self) -> bool {
        matches!(self, Numbers::Plain | Numbers::Hex | Numbers::Octal)
    }

    /// The value as a float, if this is a syntax of floats and the value is a number in it.
    #[inline]
    pub fn float(self, value: Value<'_>) -> Option<f64> {
        if !self.are_floats() {
            return None;
        }
        match value {
            Value::Unset => None,
            Value::Int(number) => Some(number as f64),
            Value::Float(number) => number.is_finite().then_some(number),
            Value::Bool(truth) => Some(f64::from(truth)),
            Value::Text(text) => {
                QuickNumbers::new(self)?.parse(text).or_else(|| float::parse(text, self))
            }
        }
    }

    /// Whether text is a number in this syntax.
    pub fn accepts(self, text: &[u8]) -> bool {
        match self {
            Numbers::Grouped => Decimal::parse(text).is_some(),
            _ => self.float(Value::Text(text)).is_some(),
        }
    }
}

/// A space or a tab.
#[inline]
pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// Without the spaces and tabs at its ends.
#[inline]
pub fn trim_blanks(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t', rest @ ..] | [rest @ .., b' ' | b'\t'] = text {
        text = rest;
    }
    text
}

/// Whether the text starts with a minus, and what follows its sign.
#[inline]
pub fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}
