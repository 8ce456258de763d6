//! Comparisons, and the `and` or `or` between them.

use std::num::NonZeroI64;

use condc_vm::Type;
use condc_vm::fold::Fold;
use condc_vm::functions::{bytes, integer, typed};
use condc_vm::number::Numbers;
use condc_vm::pattern::{Style, Syntax};

use super::types::Typed;
use super::{Pair, Reader, Rule};
use crate::ir::{self, Condition, Connective, Constant, Fault, Operand, Predicate, Relation, Span};
use crate::lower::syntax::next;

/// A comparison as it is written.
struct Comparison<'t> {
    sides: [Typed; 2],
    operator: &'t str,
    fold: Fold,
    length: Option<Operand>,
    /// The first of `case-insensitive` and `length`, which only strings take.
    clause: Option<Pair<'t>>,
    span: Span,
}

impl Reader<'_, '_> {
    pub(super) fn condition(&mut self, pair: Pair) -> Result<Condition, Fault> {
        let (mut tests, mut word) = (Vec::new(), None);
        for part in pair.into_inner() {
            if part.as_rule() == Rule::comparison {
                let comparison = self.comparison(part)?;
                tests.push(self.test(comparison)?);
            } else if *word.get_or_insert(part.as_str()) != part.as_str() {
                return Err(Fault::syntax("`and` and `or` are mixed", self.span(&part))
                    .with_help("nest `if-true`, or keep a part with `set-bool b from-condition`"));
            }
        }
        Ok(Condition::join(
            if word == Some("or") { Connective::Or } else { Connective::And },
            tests,
        ))
    }

    fn comparison<'t>(&mut self, pair: Pair<'t>) -> Result<Comparison<'t>, Fault> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner().peekable();
        let first = next(&mut parts);
        let left = self.expression(first.clone())?;
        let mut clause = parts.next_if(|part| part.as_rule() == Rule::ignore_case);
        let operator = next(&mut parts).as_str();
        let second = next(&mut parts);
        let sides = [left, self.expression(second.clone())?];
        self.note_test([first, second], &sides, operator);
        let (mut ignores_case, mut length) = (clause.is_some(), None);
        while let Some(keyword) = parts.next() {
            match keyword.as_rule() {
                Rule::ignore_case if !ignores_case => ignores_case = true,
                Rule::length_keyword if length.is_none() => {
                    length = Some(self.operand(next(&mut parts), Type::Int, "length")?);
                }
                _ => return Err(self.repeated(&keyword)),
            }
            clause.get_or_insert(keyword);
        }
        let fold = if ignores_case { Fold::AsciiLower } else { Fold::None };
        Ok(Comparison { sides, operator, fold, length, clause, span })
    }

    fn test(&mut self, comparison: Comparison) -> Result<Condition, Fault> {
        let Comparison { operator, span, .. } = comparison;
        let is_negative = operator.starts_with("not-");
        let test = match operator {
            "contain" | "not-contain" => self.containment(comparison)?.negated_if(is_negative),
            "every" | "not-every" => self.divisibility(comparison)?.negated_if(is_negative),
            _ => self.relation(comparison, relation_of(operator))?,
        };
        Ok(test.written(span))
    }

    fn relation(&mut self, comparison: Comparison, relation: Relation) -> Result<Condition, Fault> {
        let Comparison { sides, operator, fold, length, clause, .. } = comparison;
        let ty = self.common_type(&sides);
        if !relation.is_equality() && matches!(ty, None | Some(Type::Bool)) {
            sides.iter().try_for_each(|side| self.refuse_bool(side, operator))?;
        }
        let operands = match (clause, ty) {
            (Some(clause), _) => self.both(sides, Type::Text, clause.as_str())?,
            (None, Some(ty)) => self.both(sides, ty, operator)?,
            (None, None) => sides.map(|side| side.operand),
        };
        let [left, right] = cut(operands, length);
        Ok(Condition::compare(left, relation, right, ir::Rule::new(Numbers::Typed, fold)))
    }

    fn containment(&mut self, comparison: Comparison) -> Result<Condition, Fault> {
        let Comparison { sides, operator, fold, length, span, .. } = comparison;
        let [left, right] = self.both(sides, Type::Text, operator)?;
        let [subject, needle] = if self.builder.options.by_the_manual {
            cut([right, left], length)
        } else if let Some(ignored) = length.filter(|length| length.as_constant().is_none()) {
            [left, Operand::apply(&typed::FIRST, [right, ignored])]
        } else {
            [left, right]
        };
        self.builder.matches(subject, needle, Style::new(Syntax::Substring, fold), span)
    }

    fn divisibility(&mut self, comparison: Comparison) -> Result<Condition, Fault> {
        let Comparison { sides, operator, clause, .. } = comparison;
        if let Some(clause) = clause {
            let message = format!("`{operator}` takes no `{}`", clause.as_str());
            return Err(Fault::syntax(message, self.span(&clause)).with_help("remove the clause"));
        }
        let [number, divisor] = self.both(sides, Type::Int, operator)?;
        if let Some(&Constant::Int(divisor)) = divisor.as_constant()
            && let Some(divisor) = NonZeroI64::new(divisor)
        {
            return Ok(Condition::check(number, Predicate::MultipleOf(divisor)));
        }
        let remainder = Operand::apply(&integer::REMAINDER, [number, divisor]);
        Ok(Condition::compare(remainder, Relation::Equal, Operand::constant(0), ir::Rule::TYPED))
    }

    fn both(&mut self, sides: [Typed; 2], ty: Type, user: &str) -> Result<[Operand; 2], Fault> {
        let [left, right] = sides;
        Ok([self.require(left, ty, user)?, self.require(right, ty, user)?])
    }
}

/// For an equality or an ordering.
pub fn relation_of(operator: &str) -> Relation {
    match operator {
        "equal" => Relation::Equal,
        "not-equal" => Relation::NotEqual,
        "lesser-than" => Relation::Less,
        "lesser-equal" => Relation::LessEqual,
        "greater-than" => Relation::Greater,
        _ => Relation::GreaterEqual,
    }
}

fn cut(sides: [Operand; 2], length: Option<Operand>) -> [Operand; 2] {
    let Some(length) = length else { return sides };
    sides.map(|side| Operand::apply(&bytes::CUT, [side, length.clone()]))
}
