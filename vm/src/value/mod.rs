//! The values that a program reads, and their spelling as text.

pub(crate) mod bitset;
pub(crate) mod characters;
#[doc(hidden)]
pub mod compare;
mod constant;
mod convert;
#[doc(hidden)]
pub mod fold;
pub(crate) mod list;
#[doc(hidden)]
pub mod number;
mod owned;
pub(crate) mod scan;
mod tidy;
mod types;

use std::fmt::{self, Write};
use std::ops::Deref;

use smallvec::SmallVec;

pub(crate) use self::compare::{Comparand, Number, Relation, Rule};
#[cfg(feature = "arrow")]
pub(crate) use self::convert::widen;
pub(crate) use self::fold::Fold;
use self::number::{Numbers, plain_integer, trim_blanks};
pub(crate) use self::owned::OwnedValue;
pub use self::types::Type;
#[doc(hidden)]
pub use self::{constant::Constant, tidy::Tidy};
use crate::error::{ErrorKind, Fault, Shown};

/// The value of a variable. It borrows its text.
///
/// Except in Golf, a typed value gives the same answers as its text: `5` as `"5"`, a float as its
/// shortest plain decimal spelling, and a boolean as `1` or `0`.
///
/// It comes `From` an `i64`, a float, a `bool`, borrowed text, an `Option` of those, and a reference
/// to any of those or to any other integer. An integer past `i64` becomes the nearest float.
///
/// ```
/// use condc_vm::Value;
///
/// assert_eq!(Value::from("ore"), Value::Text(b"ore"));
/// assert_eq!(Value::from(None::<i64>), Value::Unset);
/// assert_eq!(Value::from(&"ore".len()), Value::Int(3));
/// assert_eq!(Value::from(0.1_f32), Value::Float(0.1));
/// ```
#[derive(Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
#[repr(u8)]
pub enum Value<'a> {
    /// No value. Each dialect has its own rule for reading such a variable.
    #[default]
    Unset,
    /// A whole number.
    Int(i64),
    /// A floating-point number. NaN and the infinities are the texts `NaN`, `inf` and `-inf`.
    Float(f64),
    /// A truth value.
    Bool(bool),
    /// Bytes, usually but not always UTF-8.
    Text(&'a [u8]),
}

impl<'a> Value<'a> {
    /// The value's type, unless it is unset.
    #[inline]
    pub fn ty(self) -> Option<Type> {
        match self {
            Value::Unset => None,
            Value::Int(_) => Some(Type::Int),
            Value::Float(_) => Some(Type::Float),
            Value::Bool(_) => Some(Type::Bool),
            Value::Text(_) => Some(Type::Text),
        }
    }

    /// The text that the value behaves like. An unset value gives empty text.
    #[inline]
    pub fn text(self) -> impl Deref<Target = [u8]> + AsRef<[u8]> + use<'a> {
        match self {
            Value::Text(text) => Spelling::Borrowed(text),
            Value::Unset => Spelling::Borrowed(b""),
            Value::Bool(truth) => Spelling::Borrowed(if truth { b"1" } else { b"0" }),
            Value::Int(number) => Spelling::Written(Digits::of_int(number)),
            Value::Float(number) => Spelling::Written(Digits::of_float(number)),
        }
    }

    /// The integer that its text spells, with an optional sign and blanks.
    pub fn to_int(self) -> Option<i64> {
        self.parse_integer()
    }

    /// The finite decimal number that its text spells, with an optional sign, exponent and blanks.
    pub fn to_float(self) -> Option<f64> {
        Numbers::Plain.float(self).filter(|number| number.is_finite())
    }

    /// Whether a variable of this type may hold the value.
    #[inline]
    pub(crate) fn fits(self, ty: Type) -> bool {
        self.ty().is_none_or(|own| ty.holds(own))
    }

    /// The value, which must be an integer already.
    #[inline]
    pub(crate) fn integer(self) -> Result<i64, Fault> {
        match self {
            Value::Int(number) => Ok(number),
            _ => Err(self.is_not("a whole number")),
        }
    }

    /// The value as an integer, if its text is one: a sign and digits, between blanks.
    #[inline]
    pub(crate) fn parse_integer(self) -> Option<i64> {
        match self {
            Value::Int(number) => Some(number),
            Value::Text(text) => plain_integer(text).or_else(|| self.parse_any_integer()),
            _ => self.parse_any_integer(),
        }
    }

    #[inline(never)]
    fn parse_any_integer(self) -> Option<i64> {
        str::from_utf8(trim_blanks(&self.text())).ok()?.parse().ok()
    }

    #[cold]
    pub(crate) fn is_not(self, wanted: &str) -> Fault {
        Fault::new(ErrorKind::Type, format!("expected {wanted}, found {}", self.describe()))
    }

    /// Names the value for a message, as in "the int `5`".
    pub(crate) fn describe(self) -> String {
        match (self, self.ty()) {
            (Value::Bool(truth), _) => format!("the bool `{truth}`"),
            (_, Some(ty)) => format!("the {ty} {}", Shown(self.text())),
            (_, None) => "an unset value".to_owned(),
        }
    }
}

/// Text shows as it is, with `�` for what is not UTF-8. An unset value shows as nothing.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Unset => f.pad(""),
            Value::Int(number) => number.fmt(f),
            Value::Float(number) => number.fmt(f),
            Value::Bool(truth) => truth.fmt(f),
            Value::Text(text) => f.pad(&String::from_utf8_lossy(text)),
        }
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Unset => f.write_str("Unset"),
            Value::Int(number) => write!(f, "Int({number})"),
            Value::Float(number) => write!(f, "Float({number:?})"),
            Value::Bool(truth) => write!(f, "Bool({truth})"),
            Value::Text(text) => match str::from_utf8(text) {
                Ok(text) => write!(f, "Text({text:?})"),
                Err(_) => write!(f, "Text(b\"{}\")", text.escape_ascii()),
            },
        }
    }
}

enum Spelling<'a> {
    Borrowed(&'a [u8]),
    Written(Digits),
}

impl Deref for Spelling<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Spelling::Borrowed(text) => text,
            Spelling::Written(digits) => &digits.0,
        }
    }
}

impl AsRef<[u8]> for Spelling<'_> {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// Only a float past 10^40, or as near to zero, spills to the heap.
#[derive(Default)]
struct Digits(SmallVec<[u8; 48]>);

impl Digits {
    fn of_int(number: i64) -> Self {
        Self(SmallVec::from_slice(itoa::Buffer::new().format(number).as_bytes()))
    }

    fn of_float(number: f64) -> Self {
        let mut digits = Self::default();
        // Writing to memory cannot fail.
        let _ = write!(digits, "{number}");
        digits
    }
}

impl Write for Digits {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.extend_from_slice(text.as_bytes());
        Ok(())
    }
}
