//! Quick forms of the common tests, shared by rows and batches.
//!
//! Each answers for everyday values without a branch on the outcome, and cannot fail. For a surprise,
//! such as an unset variable, padded text or an odd number, it gives `None`, and the predicate itself
//! decides. So the rules of the dialects stand in one place, and here is only arithmetic.

mod hash;
mod range;
mod set;
mod word;

use std::sync::Arc;

pub(crate) use range::{Pair, Range};
pub(crate) use set::{NumberSet, TextSet};
pub(crate) use word::Word;

use crate::interpret::PreparedPredicate;
use crate::pattern::Anchor;
pub(crate) use crate::value::number::QuickNumbers;
use crate::value::number::{Divisor, Numbers};
use crate::value::{Constant, Fold, Relation, Tidy, Type, Value};

#[derive(Clone, Debug)]
pub(crate) enum Quick {
    Range(Range),
    Word(Word),
    Texts(Arc<TextSet>),
    Numbers(Arc<NumberSet>),
    MultipleOf(Divisor),
    /// A boolean is true.
    True,
    /// Any value passes; only an unset one is a surprise.
    Set,
    NonEmpty,
}

impl Quick {
    /// The quick form of a check if it has one, and whether its answer is the check's opposite.
    pub fn new(check: &PreparedPredicate, tidy: Tidy) -> Option<(Self, bool)> {
        let quick = match check {
            PreparedPredicate::True => Quick::True,
            PreparedPredicate::Set => Quick::Set,
            PreparedPredicate::NonEmpty if tidy == Tidy::None => Quick::NonEmpty,
            PreparedPredicate::NonEmpty => return None,
            PreparedPredicate::MultipleOf(divisor) => Quick::MultipleOf(Divisor::new(*divisor)?),
            PreparedPredicate::Between(bounds) => {
                Quick::Range(Range::new(bounds.iter().map(|(it, to)| (*it, to)))?)
            }
            PreparedPredicate::Compare(relation, side) => {
                let inverted = *relation == Relation::NotEqual;
                let relation = if inverted { Relation::Equal } else { *relation };
                let is_typed = side.rule.numbers == Numbers::Typed;
                let is_text = side.number.is_none() && relation == Relation::Equal;
                let quick = match side.constant {
                    Constant::Bool(truth) if is_typed && is_text => {
                        return Some((Quick::True, truth == inverted));
                    }
                    Constant::Text(_) if is_text && !(is_typed && side.text.contains(&0)) => {
                        let (fold, text) = (side.rule.fold, side.rule.fold.to_vec(&side.text));
                        match Word::new(Anchor::Whole, fold, &text, tidy) {
                            Some(word) => Quick::Word(word),
                            None if fold == Fold::None && text.len() > Word::LONGEST => {
                                return None;
                            }
                            None => {
                                Quick::Texts(Arc::new(TextSet::new(&[text.into()], fold, tidy)?))
                            }
                        }
                    }
                    _ => Quick::Range(Range::new([(relation, &**side)])?),
                };
                return Some((quick, inverted));
            }
            PreparedPredicate::OneOf(members) if members.texts.is_empty() => {
                Quick::Numbers(Arc::new(NumberSet::new(members)?))
            }
            PreparedPredicate::OneOf(members)
                if members.numbers.is_empty() && members.integers.is_empty() =>
            {
                Quick::Texts(Arc::new(TextSet::new(&members.texts, members.rule.fold, tidy)?))
            }
            PreparedPredicate::OneOf(_) => return None,
            PreparedPredicate::Matches(matcher) => {
                let literal = matcher.literal()?;
                Quick::Word(Word::new(literal.anchor, literal.fold, literal.text, tidy)?)
            }
        };
        Some((quick, false))
    }

    #[inline(always)]
    pub fn test(&self, value: &Value<'_>) -> Option<bool> {
        match self.numbers() {
            Some(numbers) => self.test_parsed(&numbers.number(value)?),
            None => self.test_parsed(value),
        }
    }

    /// As `test`, but where it wants a number, text is a surprise.
    #[inline(always)]
    pub fn test_parsed(&self, value: &Value<'_>) -> Option<bool> {
        match (self, value) {
            (Quick::Range(range), _) => range.test_number(value),
            (Quick::Word(word), Value::Text(text)) => word.test(text),
            (Quick::Texts(set), Value::Text(text)) => set.contains(text),
            (Quick::Numbers(set), _) => set.contains_number(value),
            (Quick::MultipleOf(divisor), Value::Int(int)) => Some(divisor.remainder(*int) == 0),
            (Quick::True, Value::Bool(truth)) => Some(*truth),
            (_, Value::Unset) => None,
            (Quick::NonEmpty, Value::Text(text)) => Some(!text.is_empty()),
            (Quick::Set | Quick::NonEmpty, _) => Some(true),
            _ => None,
        }
    }

    /// The syntax in which it reads numbers, if it does.
    #[inline(always)]
    pub fn numbers(&self) -> Option<QuickNumbers> {
        match self {
            Quick::Range(range) => Some(range.numbers),
            Quick::Numbers(set) => Some(set.numbers),
            _ => None,
        }
    }

    /// The type of every value that it answers for, if they have one.
    pub fn only_type(&self) -> Option<Type> {
        match self {
            Quick::Range(_) | Quick::Numbers(_) => self.numbers()?.only_type(),
            Quick::Word(_) | Quick::Texts(_) => Some(Type::Text),
            Quick::MultipleOf(_) => Some(Type::Int),
            Quick::True => Some(Type::Bool),
            Quick::Set | Quick::NonEmpty => None,
        }
    }
}

/// Tidying leaves a text alone if the bytes at both its ends are at least this. Squeezing looks at
/// more than the ends.
fn lowest_tidy_edge(tidy: Tidy) -> Option<u8> {
    match tidy {
        Tidy::None => Some(0),
        Tidy::Trim => Some(b' ' + 1),
        Tidy::Unquote => Some(b'"' + 1),
        Tidy::Squeeze => None,
    }
}
