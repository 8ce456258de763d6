//! The questions that can be asked of one value.

use std::num::NonZeroI64;

use serde::{Deserialize, Serialize};

use crate::pattern::Pattern;
use crate::value::{Constant, Relation, Rule};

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
