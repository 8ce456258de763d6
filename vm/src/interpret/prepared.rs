//! A predicate made ready to run: constants parsed, members sorted, its pattern compiled.

use std::sync::Arc;

use crate::bytecode::{Constant, Predicate};
use crate::error::{Fault, Limits};
use crate::pattern::{CompiledPattern, Pattern, Scratch};
use crate::value::number::Numbers;
use crate::value::{Comparand, Relation, Rule, Type, Value};

#[derive(Clone, Debug)]
pub(crate) enum PreparedPredicate {
    True,
    Set,
    NonEmpty,
    Compare(Relation, Arc<Comparand>),
    Between(Arc<[(Relation, Comparand); 2]>),
    OneOf(Arc<Members>),
    Matches(Arc<CompiledPattern>),
    MultipleOf(i64),
}

impl PreparedPredicate {
    pub fn new(
        predicate: &Predicate,
        matcher: impl FnOnce(&Pattern) -> Result<Arc<CompiledPattern>, Fault>,
    ) -> Result<Self, Fault> {
        Ok(match predicate {
            Predicate::True => PreparedPredicate::True,
            Predicate::Set => PreparedPredicate::Set,
            Predicate::NonEmpty => PreparedPredicate::NonEmpty,
            Predicate::Compare(rule, relation, constant) => {
                PreparedPredicate::Compare(*relation, Arc::new(Comparand::new(*rule, constant)))
            }
            Predicate::Between(rule, bounds) => {
                let ready = |(relation, constant): &(Relation, Constant)| {
                    (*relation, Comparand::new(*rule, constant))
                };
                PreparedPredicate::Between(Arc::new(bounds.each_ref().map(ready)))
            }
            Predicate::OneOf(rule, constants) => {
                PreparedPredicate::OneOf(Arc::new(Members::new(*rule, constants)))
            }
            Predicate::Matches(pattern) => PreparedPredicate::Matches(matcher(pattern)?),
            Predicate::MultipleOf(divisor) => PreparedPredicate::MultipleOf(divisor.get()),
        })
    }

    /// Whether it has a faster way for text than for other values.
    pub fn is_about_text(&self) -> bool {
        match self {
            PreparedPredicate::Matches(_) => true,
            PreparedPredicate::Compare(_, side) => {
                side.number.is_none() && side.constant.value().ty() == Some(Type::Text)
            }
            _ => false,
        }
    }

    /// How it matches, if it is a pattern.
    pub fn method(&self) -> Option<&'static str> {
        if let PreparedPredicate::Matches(matcher) = self { Some(matcher.method()) } else { None }
    }

    pub fn test(
        &self,
        value: Value,
        scratch: &mut Scratch,
        limits: &Limits,
    ) -> Result<bool, Fault> {
        match self {
            PreparedPredicate::True => Ok(value == Value::Bool(true)),
            PreparedPredicate::Set => Ok(!matches!(value, Value::Unset)),
            PreparedPredicate::NonEmpty => Ok(!matches!(value, Value::Unset | Value::Text([]))),
            PreparedPredicate::Compare(relation, constant) => constant.test(value, *relation),
            PreparedPredicate::Between(bounds) => {
                let [(first, low), (second, high)] = &**bounds;
                Ok(low.test(value, *first)? && high.test(value, *second)?)
            }
            PreparedPredicate::OneOf(members) => members.contain(value),
            PreparedPredicate::Matches(matcher) => matcher.is_match(&value.text(), scratch, limits),
            PreparedPredicate::MultipleOf(divisor) => {
                Ok(value.integer()?.wrapping_rem(*divisor) == 0)
            }
        }
    }
}

impl Predicate {
    /// The answer for one value, outside any program.
    pub fn holds_for(&self, value: Value, limits: &Limits) -> Result<bool, Fault> {
        let check = PreparedPredicate::new(self, |pattern| {
            CompiledPattern::new(pattern, limits).map(Arc::new)
        })?;
        check.test(value, &mut Scratch::default(), limits)
    }
}

/// The members of a set, sorted for a binary search.
///
/// A number never equals a text that is no number, so the two kinds are searched apart.
#[derive(Debug)]
pub(crate) struct Members {
    pub rule: Rule,
    pub numbers: Box<[Comparand]>,
    /// The integers of a typed rule.
    pub integers: Box<[i64]>,
    /// Folded.
    pub texts: Box<[Box<[u8]>]>,
    /// A value of another type than this one fails, as it would in the first of the equalities.
    first: Option<Constant>,
}

impl Members {
    fn new(rule: Rule, constants: &[Constant]) -> Self {
        let (mut numbers, mut integers, mut texts) = (Vec::new(), Vec::new(), Vec::new());
        for constant in constants {
            match (Comparand::new(rule, constant), constant) {
                (_, Constant::Int(int)) if rule.numbers == Numbers::Typed => integers.push(*int),
                (member @ Comparand { number: Some(_), .. }, _) => numbers.push(member),
                (member, _) => texts.push(rule.fold.to_vec(&member.text).into_boxed_slice()),
            }
        }
        numbers.sort_unstable_by(Comparand::order_numbers);
        integers.sort_unstable();
        integers.dedup();
        texts.sort_unstable();
        texts.dedup();
        let first = constants.first().cloned();
        Self {
            rule,
            numbers: numbers.into(),
            integers: integers.into(),
            texts: texts.into(),
            first,
        }
    }

    fn contain(&self, value: Value) -> Result<bool, Fault> {
        if let (Numbers::Typed, Some(first)) = (self.rule.numbers, &self.first) {
            match value {
                _ if value.ty() != first.value().ty() => {
                    return self.rule.test(value, Relation::Equal, first.value());
                }
                Value::Int(int) => return Ok(self.integers.binary_search(&int).is_ok()),
                _ => {}
            }
        }
        let text = value.text();
        Ok(if self.rule.numbers.accepts(&text) {
            self.numbers.binary_search_by(|member| member.order(value).reverse()).is_ok()
        } else {
            self.texts.binary_search_by(|member| self.rule.fold.compare(member, &text)).is_ok()
        })
    }
}
