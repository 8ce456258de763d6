//! A value that a program holds.

use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use super::Value;

/// An owned [`Value`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[doc(hidden)]
pub enum Constant {
    Unset,
    Int(i64),
    Float(f64),
    Bool(bool),
    Text(Vec<u8>),
}

impl Constant {
    #[inline]
    pub fn value(&self) -> Value<'_> {
        match self {
            Constant::Unset => Value::Unset,
            Constant::Int(number) => Value::Int(*number),
            Constant::Float(number) => Value::Float(*number),
            Constant::Bool(truth) => Value::Bool(*truth),
            Constant::Text(text) => Value::Text(text),
        }
    }

    /// Floats count by their bits, so that a pool keeps `0` apart from `-0` and finds NaN again.
    fn identity(&self) -> (u8, u64, &[u8]) {
        match self {
            Constant::Unset => (0, 0, &[]),
            Constant::Int(number) => (1, *number as u64, &[]),
            Constant::Float(number) => (2, number.to_bits(), &[]),
            Constant::Bool(truth) => (3, u64::from(*truth), &[]),
            Constant::Text(text) => (4, 0, text),
        }
    }
}

impl From<Value<'_>> for Constant {
    fn from(value: Value<'_>) -> Self {
        match value {
            Value::Unset => Constant::Unset,
            Value::Int(number) => Constant::Int(number),
            Value::Float(number) => Constant::Float(number),
            Value::Bool(truth) => Constant::Bool(truth),
            Value::Text(text) => Constant::Text(text.to_vec()),
        }
    }
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Constant {}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
