//! The arithmetic of @EVAL and SET /A.

use condc_vm::ErrorKind;
use condc_vm::functions::{Function, decimal};

use super::Reader;
use super::syntax::{Pair, Rule};
use crate::ir::{Fault, Operand};
use crate::lower::Infix;
use crate::lower::syntax::{next, next_if};

impl<'s> Reader<'_, 's> {
    /// The value of a part of the source, after `adjust`, rounded as its suffix says.
    pub fn formula(
        &mut self,
        text: &'s str,
        adjust: impl FnOnce(Operand) -> Operand,
    ) -> Result<Operand, Fault> {
        self.check_nesting(text)?;
        let result = self.parse(Rule::formula, text).and_then(|mut pairs| {
            let value = adjust(self.expression(next(&mut pairs))?);
            Ok(match next_if(&mut pairs, Rule::precision) {
                Some(it) => Operand::apply(&decimal::FORMAT, [value, self.word(it)?.joined()]),
                None => value.then(&decimal::ROUND),
            })
        });
        match result {
            Ok(value) => Ok(value.at(self.locate(text))),
            // TCC reads a formula only when it expands it, so a skipped one does no harm.
            Err(fault) if fault.kind() == ErrorKind::Syntax && !self.is_strict() => {
                Ok(self.builder.defer(fault))
            }
            Err(fault) => Err(fault),
        }
    }

    fn expression(&mut self, expression: Pair<'s>) -> Result<Operand, Fault> {
        let mut infix = Infix::new(&self.builder.options.limits);
        for token in expression.into_inner() {
            let span = self.span(&token);
            match token.as_rule() {
                Rule::bare_name => infix.value(self.variable(token.as_str(), span)?),
                Rule::number => infix.value(self.word(token)?.typed()),
                Rule::positive => infix.prefix(None, span)?,
                Rule::negative => infix.prefix(Some(&decimal::NEGATE), span)?,
                Rule::group_start => infix.open(None, span)?,
                Rule::group_end => infix.close(span)?,
                binary => {
                    let (function, precedence) = operation(binary);
                    infix.binary(function, precedence);
                }
            }
        }
        infix.finish()
    }

    /// Whether an undeclared variable is an error, which must then not be put off.
    fn is_strict(&self) -> bool {
        let options = self.builder.options;
        !options.declared.is_empty() && !options.allow_undeclared
    }
}

fn operation(token: Rule) -> (&'static Function, u8) {
    match token {
        Rule::raise => (&decimal::POWER, 3),
        Rule::times => (&decimal::MULTIPLY, 2),
        Rule::divide => (&decimal::DIVIDE, 2),
        Rule::quotient => (&decimal::QUOTIENT, 2),
        Rule::modulo => (&decimal::REMAINDER, 2),
        Rule::plus => (&decimal::ADD, 1),
        Rule::minus => (&decimal::SUBTRACT, 1),
        Rule::bit_and => (&decimal::AND, 0),
        Rule::bit_or => (&decimal::OR, 0),
        Rule::bit_xor => (&decimal::XOR, 0),
        Rule::shift_left => (&decimal::SHIFT_LEFT, 0),
        Rule::shift_right => (&decimal::SHIFT_RIGHT, 0),
        Rule::below => (&decimal::BELOW, 0),
        _ => (&decimal::ABOVE, 0),
    }
}
