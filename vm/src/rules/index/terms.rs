//! Reads a test as comparisons that an axis can answer.

use super::axis::Scale;
use crate::bytecode::Predicate;
use crate::link::Sort;
use crate::value::number::Numbers;
use crate::value::{Constant, Fold, Relation, Rule};

pub struct AxisTerm<'a> {
    pub scale: Scale,
    pub relation: Relation,
    pub constant: &'a Constant,
}

/// Also says whether all must hold, or else any. None of them can fail for a subject of this sort.
pub fn terms(predicate: &Predicate, sort: Sort) -> Option<(Vec<AxisTerm<'_>>, bool)> {
    let term = |rule: &Rule, relation, constant| {
        Some(AxisTerm { scale: scale(*rule, relation, constant, sort)?, relation, constant })
    };
    Some(match predicate {
        Predicate::Compare(rule, relation, constant) => {
            (vec![term(rule, *relation, constant)?], true)
        }
        Predicate::Between(rule, bounds) => (
            bounds
                .iter()
                .map(|(relation, bound)| term(rule, *relation, bound))
                .collect::<Option<_>>()?,
            true,
        ),
        Predicate::OneOf(rule, members) if !members.is_empty() => (
            members.iter().map(|it| term(rule, Relation::Equal, it)).collect::<Option<_>>()?,
            false,
        ),
        _ => return None,
    })
}

fn scale(
    Rule { numbers, fold }: Rule,
    relation: Relation,
    constant: &Constant,
    sort: Sort,
) -> Option<Scale> {
    let is_typed = numbers == Numbers::Typed;
    let is_number = match (constant, sort) {
        _ if numbers.are_floats() => numbers.float(constant.value()).is_some(),
        _ if !is_typed => numbers.accepts(&constant.value().text()),
        // Integers compare as exact decimals do.
        (Constant::Int(_), Sort::Int) => {
            return Some(Scale::Numbers(Rule::new(Numbers::Grouped, Fold::None)));
        }
        (Constant::Text(text), Sort::Text) if !text.contains(&0) && !fold.is_unicode() => false,
        _ => return None,
    };
    Some(match (is_number, relation.is_equality()) {
        (true, _) => Scale::Numbers(Rule::new(numbers, fold)),
        (false, true) => Scale::Words(fold),
        (false, false) => Scale::Alphabet { fold, is_typed },
    })
}
