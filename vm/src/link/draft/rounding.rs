//! Tests of floats. A result that is rounded to 12 digits only to be compared need not be rounded.

use std::cmp::Ordering;

use super::sketch::{Ask, Sketch};
use crate::bytecode::{Predicate, PredicateId};
use crate::functions::numerals;
use crate::link::expression::{Expression, ExpressionId, Sort};
use crate::value::number::{Numbers, write_general};
use crate::value::{Constant, Fold, Relation, Rule, Value};

const FLOATS: Rule = Rule::new(Numbers::Plain, Fold::None);

impl Sketch<'_> {
    pub fn finite(&mut self, subject: ExpressionId, relation: Relation, bound: f64) -> Option<Ask> {
        let predicate = Predicate::Compare(FLOATS, relation, Constant::Float(bound));
        Some(Ask::Finite(subject, self.add_predicate(predicate)?))
    }

    fn unrounded(&self, id: ExpressionId) -> Option<ExpressionId> {
        Some(self.expressions.arguments(id, &numerals::ROUNDED)?[0])
    }

    /// The bounds moved to the floats that round into them, and whether that asks the opposite.
    pub fn widened(
        &mut self,
        subject: ExpressionId,
        predicate: PredicateId,
    ) -> Option<(Ask, bool)> {
        let subject = self.unrounded(subject)?;
        let (rule, bounds) = match self.predicate(predicate) {
            Predicate::Compare(rule, relation, constant) => (rule, vec![(*relation, constant)]),
            Predicate::Between(rule, [low, high]) => {
                (rule, vec![(low.0, &low.1), (high.0, &high.1)])
            }
            _ => return None,
        };
        let is_negated = matches!(bounds[..], [(Relation::NotEqual, _)]);
        let (mut lowest, mut past) = (f64::MIN, f64::INFINITY);
        for (relation, constant) in bounds {
            let relation = if is_negated { Relation::Equal } else { relation };
            let bound =
                rule.numbers.float(constant.value()).filter(|_| relation != Relation::NotEqual)?;
            let is_included = relation.holds(Ordering::Equal);
            if !relation.holds(Ordering::Less) {
                lowest = lowest.max(first_to_reach(bound, !is_included)?);
            }
            if !relation.holds(Ordering::Greater) {
                past = past.min(first_to_reach(bound, is_included)?);
            }
        }
        let range = [(Relation::GreaterEqual, lowest), (Relation::LessEqual, past.next_down())];
        let ask = match range {
            [(_, f64::MIN), (relation, bound)] | [(relation, bound), (_, f64::MAX)] => {
                self.finite(subject, relation, bound)?
            }
            _ => {
                let range = range.map(|(relation, bound)| (relation, Constant::Float(bound)));
                Ask::Finite(subject, self.add_predicate(Predicate::Between(FLOATS, range))?)
            }
        };
        Some((ask, is_negated))
    }

    /// A test that answers where the sides are too far apart for rounding to matter.
    pub fn roughly(
        &mut self,
        sides: [ExpressionId; 2],
        relation: Relation,
        rule: Rule,
    ) -> Option<Ask> {
        if rule.numbers != Numbers::Plain
            || sides.iter().all(|&side| self.unrounded(side).is_none())
        {
            return None;
        }
        let [left, right] = sides
            .map(|side| self.unrounded(side).or_else(|| self.apply(&numerals::DECIMAL, &[side])));
        let gap = self.expressions.add(Expression::Gap([left?, right?]), Sort::Float)?;
        self.finite(gap, relation, 0.0)
    }
}

/// The least float that rounds to the bound or more, or with `must_pass` to more.
fn first_to_reach(bound: f64, must_pass: bool) -> Option<f64> {
    let mut text = Vec::new();
    let mut reaches = |float: f64| {
        text.clear();
        write_general(float, 12, &mut text);
        let rounded = Numbers::Plain.float(Value::Text(&text))?;
        Some(if must_pass { rounded > bound } else { rounded >= bound })
    };
    let reach = bound.abs() * 1e-11;
    let (mut short, mut enough) = ((bound - reach).next_down(), (bound + reach).next_up());
    if reaches(short)? || !reaches(enough)? {
        return None;
    }
    while short.next_up() < enough {
        let middle = short.midpoint(enough).clamp(short.next_up(), enough.next_down());
        *(if reaches(middle)? { &mut enough } else { &mut short }) = middle;
    }
    Some(enough)
}
