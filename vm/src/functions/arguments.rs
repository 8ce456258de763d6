//! What a function is given, and how it gives its result.

use std::ops::Deref;

use super::Outcome;
use crate::error::Fault;
use crate::value::{OwnedValue, Value};

/// The values given to a function. One that was left out reads as unset.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a>(&'a [OwnedValue]);

impl<'a> Arguments<'a> {
    #[inline]
    pub fn new(cells: &'a [OwnedValue]) -> Self {
        Self(cells)
    }

    pub fn count(self) -> usize {
        self.0.len()
    }

    pub fn values(self) -> impl Iterator<Item = Value<'a>> + Clone {
        self.0.iter().map(OwnedValue::value)
    }

    #[inline]
    pub fn value(self, index: usize) -> Value<'a> {
        self.0.get(index).map_or(Value::Unset, OwnedValue::value)
    }

    #[inline]
    pub fn text(self, index: usize) -> impl Deref<Target = [u8]> + AsRef<[u8]> + use<'a> {
        self.value(index).text()
    }

    /// An integer, or text that spells one.
    #[inline(always)]
    pub fn integer(self, index: usize) -> Result<i64, Fault> {
        self.0.get(index).and_then(OwnedValue::as_int).map_or_else(|| self.parse_integer(index), Ok)
    }

    #[inline(never)]
    fn parse_integer(self, index: usize) -> Result<i64, Fault> {
        let value = self.value(index);
        value.parse_integer().ok_or_else(|| value.is_not("a whole number"))
    }

    /// A float or an integer. Anything else is NaN.
    #[inline(always)]
    pub fn float(self, index: usize) -> f64 {
        let number = |cell: &OwnedValue| cell.as_float().or(cell.as_int().map(|int| int as f64));
        self.0.get(index).and_then(number).unwrap_or(f64::NAN)
    }

    pub fn is_true(self, index: usize) -> bool {
        self.value(index) == Value::Bool(true)
    }
}

impl OwnedValue {
    /// Sets a function's result.
    #[inline(always)]
    pub(super) fn give<'a>(&mut self, value: impl Into<Value<'a>>) -> Outcome {
        self.set(value);
        Ok(())
    }
}
