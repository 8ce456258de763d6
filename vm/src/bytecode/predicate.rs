//! Constants, and the questions that can be asked of one value.

use std::hash::{Hash, Hasher};
use std::num::NonZeroI64;

use serde::{Deserialize, Serialize};

use crate::pattern::Pattern;
use crate::value::{Relation, Rule, Value};

/// An owned [`Value`].
#[derive(Clone, Debug, Serialize, Deserialize)]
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

/// A question about one value, in which all else is constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Predicate {
    /// It is the boolean `true`.
    True,
    /// It is not unset.
    Set,
    /// It is neither unset nor empty text.
    NonEmpty,
    /// It stands in this relation to the constant.
    Compare(Rule, Relation, Constant),
    /// It meets a lower and an upper bound.
    Between(Rule, [(Relation, Constant); 2]),
    /// It equals one of the constants. Under a typed rule they are all integers, or all text
    /// without NUL.
    OneOf(Rule, Vec<Constant>),
    Matches(Pattern),
    /// It is an integer, and this divides it.
    MultipleOf(NonZeroI64),
}
