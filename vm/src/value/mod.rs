//! The values that a program reads, and their spelling as text.

pub(crate) mod bitset;
pub(crate) mod characters;
#[doc(hidden)]
pub mod compare;
mod constant;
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

pub(crate) use self::compare::{Comparand, Number, Relation, Rule, order_floats};
pub(crate) use self::fold::Fold;
use self::number::{plain_integer, trim_blanks};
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
/// ```
/// use condc_vm::Value;
///
/// assert_eq!(Value::from("ore"), Value::Text(b"ore"));
/// assert_eq!(Value::from(None::<i64>), Value::Unset);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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

macro_rules! value_from {
    ($($source:ty => |$it:ident| $value:expr;)*) => {$(
        impl<'a> From<$source> for Value<'a> {
            #[inline]
            fn from($it: $source) -> Self {
                $value
            }
        }
    )*};
}

value_from! {
    i64 => |number| Value::Int(number);
    f64 => |number| Value::Float(number);
    bool => |truth| Value::Bool(truth);
    &'a str => |text| Value::Text(text.as_bytes());
    &'a String => |text| Value::Text(text.as_bytes());
    &'a [u8] => |text| Value::Text(text);
}

impl<'a, const N: usize> From<&'a [u8; N]> for Value<'a> {
    #[inline]
    fn from(text: &'a [u8; N]) -> Self {
        Value::Text(text)
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Value::Unset, Into::into)
    }
}
