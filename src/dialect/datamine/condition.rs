//! Tests, and lists of them.

use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use condc_vm::number::Numbers;

use super::operand::Place;
use super::{Pair, Reader, Rule, parse};
use crate::ir::{self, Condition, Connective, Fault, Operand, Relation, Span};
use crate::lower::Operator;
use crate::lower::syntax::{span, whole_statement};

const COMPARISON: ir::Rule = ir::Rule::new(Numbers::Plain, Fold::None);
const OPERATORS: &str = "the operators are `=`, `<>`, `<`, `<=`, `>` and `>=`";

impl<'a> Reader<'_, 'a> {
    pub(super) fn lone_condition(&mut self) -> Result<Condition, Fault> {
        let mut tests = Vec::new();
        for pair in parse(Rule::condition, self.builder.source)? {
            match pair.as_rule() {
                // The first test is always reached.
                Rule::test if tests.is_empty() => tests.push(self.sound_test(pair)?),
                Rule::test => tests.push(self.test(pair)),
                Rule::whole_if => return Err(whole_statement(self.builder.source)),
                Rule::junk => {
                    let fault = Fault::syntax("the condition ended on the line above", span(&pair));
                    return Err(fault.with_help("end a line with a comma to continue it"));
                }
                _ => {}
            }
        }
        Ok(Condition::join(Connective::And, tests))
    }

    /// A faulty test is an error if it is reached.
    pub(super) fn test(&mut self, test: Pair<'a>) -> Condition {
        let place = trimmed(&test);
        self.sound_test(test)
            .unwrap_or_else(|fault| Condition::holds(self.builder.defer(fault)).written(place))
    }

    pub(super) fn sound_test(&mut self, test: Pair<'a>) -> Result<Condition, Fault> {
        let place = trimmed(&test);
        let mut parts = test.into_inner();
        let condition = match [parts.next(), parts.next(), parts.next(), parts.next()] {
            [Some(left), Some(relation), Some(right), None] => {
                let first = self.side(left.clone(), Place::Left, &relation)?;
                let second = self.side(right.clone(), Place::Right, &relation)?;
                let relation = relation_of(&relation);
                self.note_test((&left, &first), relation.into(), Some((&right, &second)));
                Condition::compare(first, relation, second, COMPARISON)
            }
            [_, _, _, Some(surplus)] | [_, Some(surplus), ..] => return Err(too_many(surplus)),
            [Some(operand), ..] if !place.range().is_empty() => self.logical(operand, place)?,
            _ => {
                let help = "write a comparison such as `$a#=1`, or a logical variable";
                return Err(Fault::syntax("a test is missing", place).with_help(help));
            }
        };
        Ok(condition.written(place))
    }

    fn side(&mut self, operand: Pair<'a>, place: Place, relation: &Pair) -> Result<Operand, Fault> {
        if operand.as_str().trim().is_empty() {
            let side = if place == Place::Left { "left" } else { "right" };
            let message = format!("{} has no operand on its {side}", Shown(relation.as_str()));
            return Err(
                Fault::syntax(message, span(relation)).with_help("write `''` for empty text")
            );
        }
        self.operand(operand, place)
    }

    fn logical(&mut self, operand: Pair<'a>, place: Span) -> Result<Condition, Fault> {
        let is_inside = |gap: Span| place.start < gap.start && gap.end < place.end;
        if operand.clone().into_inner().any(|it| it.as_rule() == Rule::gap && is_inside(span(&it)))
        {
            let help = format!("{OPERATORS}; commas join tests, and there is no OR or NOT");
            return Err(Fault::syntax("this test has no operator", place).with_help(help));
        }
        let value = self.operand(operand.clone(), Place::Left)?;
        self.note_test((&operand, &value), Operator::None, None);
        Ok(Condition::compare(value, Relation::NotEqual, Operand::constant(0), COMPARISON))
    }
}

fn relation_of(operator: &Pair) -> Relation {
    match operator.as_str() {
        "=" => Relation::Equal,
        "<>" => Relation::NotEqual,
        "<" => Relation::Less,
        "<=" => Relation::LessEqual,
        ">" => Relation::Greater,
        _ => Relation::GreaterEqual,
    }
}

fn too_many(surplus: Pair) -> Fault {
    let operator = surplus.clone().into_inner().next().unwrap_or(surplus);
    if operator.as_str() == "!=" {
        return Fault::syntax("`!=` is no operator", span(&operator)).with_help("write `<>`");
    }
    let message = format!("a test has one operator, and {} is a second", Shown(operator.as_str()));
    Fault::syntax(message, span(&operator))
        .with_help(format!("{OPERATORS}; put a comma between tests, and text in single quotes"))
}

/// A pair's span without the blanks at its ends.
pub(super) fn trimmed(pair: &Pair) -> Span {
    let text = pair.as_str().trim_start();
    let start = pair.as_span().end() - text.len();
    Span::new(start, start + text.trim_end().len())
}
