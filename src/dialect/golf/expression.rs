//! Operands: strings, numbers and bools, with their operators.

use condc_vm::functions::{Function, bytes, integer, typed};
use condc_vm::{Type, Value};

use super::syntax::parts;
use super::types::{Typed, type_error};
use super::{Pair, Reader, Rule, literal, names};
use crate::ir::{Condition, Connective, Constant, Fault, Operand, Span, Step};
use crate::lower::syntax::{next, too_deep};

impl Reader<'_, '_> {
    /// An expression that `user` needs in this type.
    pub(super) fn operand(&mut self, pair: Pair, ty: Type, user: &str) -> Result<Operand, Fault> {
        let value = self.expression(pair)?;
        self.require(value, ty, user)
    }

    pub(super) fn expression(&mut self, pair: Pair) -> Result<Typed, Fault> {
        let span = self.span(&pair);
        let mut parts = parts(pair).peekable();
        let (mut terms, mut operators) = (Vec::new(), Vec::new());
        loop {
            let mut prefixes = Vec::new();
            while let Some(prefix) = parts.next_if(|it| it.as_rule() == Rule::prefix) {
                prefixes.push(prefix);
            }
            let primary = next(&mut parts);
            let index = parts.next_if(|it| it.as_rule() == Rule::index);
            let term = self.term(&prefixes, primary, index)?;
            match parts.next() {
                None if terms.is_empty() => return Ok(term),
                operator => {
                    terms.push(term);
                    let Some(operator) = operator else { break };
                    operators.push(operator);
                }
            }
        }
        // The operators of bools and those of numbers cannot meet without parentheses.
        match operators.iter().map(Pair::as_str).find(|&operator| operator != "+") {
            Some("&&" | "||") => self.logic(terms, &operators, span),
            Some(_) => self.arithmetic(terms, &operators, span),
            None => self.sum(terms, &operators, span),
        }
    }

    fn term(&mut self, prefixes: &[Pair], pair: Pair, index: Option<Pair>) -> Result<Typed, Fault> {
        let limits = &self.builder.options.limits;
        if let Some(excess) = prefixes.get(limits.nesting) {
            return Err(too_deep(limits, self.span(excess)));
        }
        let mut value = match pair.as_rule() {
            Rule::expression => self.expression(pair)?,
            _ => self.atom(pair)?,
        };
        if let Some(index) = index {
            let span = value.span.to(self.span(&index));
            let text = self.require(value, Type::Text, "[ ]")?;
            let index = self.operand(next(&mut parts(index)), Type::Int, "[ ]")?;
            value = Typed::new(Operand::apply(&bytes::AT, [text, index]).at(span), Type::Int, span);
        }
        prefixes.iter().rev().try_fold(value, |value, prefix| self.prefixed(prefix, value))
    }

    fn atom(&mut self, pair: Pair) -> Result<Typed, Fault> {
        let span = self.span(&pair);
        Ok(match pair.as_rule() {
            Rule::number => Typed::constant(self.number(&pair)?.into(), span),
            Rule::character => Typed::constant(literal::character(&pair).into(), span),
            Rule::strings => Typed::constant(Value::Text(&self.string(pair)?), span),
            _ => match names::constant(pair.as_str()) {
                Some(value) => Typed::constant(value, span),
                None => self.variable(pair.as_str(), span)?,
            },
        })
    }

    fn prefixed(&mut self, prefix: &Pair, value: Typed) -> Result<Typed, Fault> {
        let span = self.span(prefix).to(value.span);
        if prefix.as_str() == "!" {
            let opposite = !as_condition(self.require(value, Type::Bool, "!")?);
            return Ok(Typed::new(Operand::truth(opposite), Type::Bool, span));
        }
        let operand = self.require(value, Type::Int, "-")?;
        Ok(match operand.as_constant() {
            Some(Constant::Int(number)) => Typed::constant(number.wrapping_neg().into(), span),
            _ => Typed::new(operand.then(&integer::NEGATE), Type::Int, span),
        })
    }

    /// Terms with only `+` between them, which adds numbers and joins strings.
    fn sum(&mut self, terms: Vec<Typed>, operators: &[Pair], span: Span) -> Result<Typed, Fault> {
        terms.iter().try_for_each(|term| self.refuse_bool(term, "+"))?;
        match self.common_type(&terms) {
            Some(Type::Int) => self.arithmetic(terms, operators, span),
            Some(ty) => {
                let pieces = self.require_all(terms, ty, operators)?;
                Ok(Typed::new(Operand::concat(pieces), ty, span))
            }
            None => {
                let typing = terms[0].typing;
                let sum = Operand::apply(&typed::SUM, terms.into_iter().map(|term| term.operand));
                Ok(Typed { operand: sum.at(span), typing, span })
            }
        }
    }

    fn arithmetic(
        &mut self,
        terms: Vec<Typed>,
        infixes: &[Pair],
        span: Span,
    ) -> Result<Typed, Fault> {
        let mut operands = self.require_all(terms, Type::Int, infixes)?.into_iter();
        let mut steps = operands.next().map(|first| first.steps).unwrap_or_default();
        // In postfix order an addition waits until the product on its right is complete.
        let mut waiting = None;
        for (infix, operand) in infixes.iter().zip(operands) {
            let (function, is_additive): (&'static Function, _) = match infix.as_str() {
                "+" => (&integer::ADD, true),
                "-" => (&integer::SUBTRACT, true),
                "*" => (&integer::MULTIPLY, false),
                "/" => (&integer::DIVIDE, false),
                "%" => (&integer::REMAINDER, false),
                _ => return Err(self.mixed(infix)),
            };
            let function = condc_vm::functions::FunctionRef(function);
            let apply = Step::Apply { function, count: 2, span: Some(self.span(infix)) };
            if is_additive {
                steps.extend(waiting.replace(apply).into_iter().chain(operand.steps));
            } else {
                steps.extend(operand.steps.into_iter().chain([apply]));
            }
        }
        steps.extend(waiting);
        Ok(Typed::new(Operand { steps }, Type::Int, span))
    }

    fn logic(&mut self, terms: Vec<Typed>, infixes: &[Pair], span: Span) -> Result<Typed, Fault> {
        let mut terms = self.require_all(terms, Type::Bool, infixes)?.into_iter().map(as_condition);
        let (mut alternatives, mut factors) = (Vec::new(), Vec::from_iter(terms.next()));
        for (infix, term) in infixes.iter().zip(terms) {
            match infix.as_str() {
                "&&" => {}
                "||" => alternatives.push(Condition::join(Connective::And, factors.drain(..))),
                _ => return Err(self.mixed(infix)),
            }
            factors.push(term);
        }
        alternatives.push(Condition::join(Connective::And, factors));
        let any = Condition::join(Connective::Or, alternatives);
        Ok(Typed::new(Operand::truth(any), Type::Bool, span))
    }

    /// A term of another type is blamed on the operator beside it.
    fn require_all(
        &mut self,
        terms: Vec<Typed>,
        ty: Type,
        infixes: &[Pair],
    ) -> Result<Vec<Operand>, Fault> {
        let users = infixes.iter().take(1).chain(infixes).map(Pair::as_str);
        terms.into_iter().zip(users).map(|(term, user)| self.require(term, ty, user)).collect()
    }

    fn mixed(&self, infix: &Pair) -> Fault {
        type_error("arithmetic is mixed with `&&` or `||`", self.span(infix))
            .with_help("those take bools; comparisons are joined by `and` or `or`")
    }
}

/// The condition that a bool is true. Nested operators stay jumps, and store no bool.
fn as_condition(mut operand: Operand) -> Condition {
    match &mut operand.steps[..] {
        [Step::Constant(Constant::Bool(truth))] => Condition::Constant(*truth),
        // Only `Operand::truth` makes a choice in this dialect.
        [Step::Choose(choice)] => choice.condition.take(),
        _ => Condition::holds(operand),
    }
}
