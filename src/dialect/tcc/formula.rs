//! The arithmetic of @EVAL and SET /A.

use condc_vm::ErrorKind;
use condc_vm::functions::{Function, decimal};

use super::Reader;
use super::syntax::{Pair, Rule, next, next_if};
use crate::ir::{Fault, Operand};

impl<'s> Reader<'_, 's> {
    /// The value of a part of the source, after `adjust`, rounded as its suffix says.
    pub fn formula(
        &mut self,
        text: &'s str,
        adjust: impl FnOnce(Operand) -> Operand,
    ) -> Result<Operand, Fault> {
        self.check_nesting(text)?;
        let mut pairs = match self.parse(Rule::formula, text) {
            // TCC reads a formula only when it expands it, so a skipped one does no harm.
            Err(fault) if fault.kind() == ErrorKind::Syntax => {
                return Ok(self.builder.defer(fault));
            }
            parsed => parsed?,
        };
        let value = adjust(self.expression(next(&mut pairs))?);
        let result = match next_if(&mut pairs, Rule::precision) {
            Some(it) => Operand::apply(&decimal::FORMAT, [value, self.word(it)?.joined()]),
            None => value.then(&decimal::ROUND),
        };
        Ok(result.at(self.locate(text)))
    }

    /// Reads any of the levels of precedence, which all have the same shape.
    fn expression(&mut self, level: Pair<'s>) -> Result<Operand, Fault> {
        if level.as_rule() == Rule::factor {
            return self.factor(level);
        }
        let start = self.span(&level).start;
        let mut pairs = level.into_inner();
        let mut value = self.expression(next(&mut pairs))?;
        while let (Some(operator), Some(right)) = (pairs.next(), pairs.next()) {
            let mut span = self.span(&right);
            span.start = start;
            let operands = [value, self.expression(right)?];
            value = Operand::apply(operation(operator.as_rule()), operands).at(span);
        }
        Ok(value)
    }

    fn factor(&mut self, factor: Pair<'s>) -> Result<Operand, Fault> {
        let span = self.span(&factor);
        let mut pairs = factor.into_inner();
        let (mut primary, mut signs, mut is_negated) = (next(&mut pairs), 0, false);
        while let sign @ (Rule::plus | Rule::minus) = primary.as_rule() {
            is_negated ^= sign == Rule::minus;
            (primary, signs) = (next(&mut pairs), signs + 1);
        }
        let levels = signs + usize::from(primary.as_rule() == Rule::expression);
        let value = self.nested(levels, span, |this| match primary.as_rule() {
            Rule::bare_name => this.variable(primary.as_str(), this.span(&primary)),
            Rule::number => Ok(this.word(primary)?.typed()),
            _ => this.expression(primary),
        })?;
        Ok(if is_negated { value.then(&decimal::NEGATE).at(span) } else { value })
    }
}

fn operation(operator: Rule) -> &'static Function {
    match operator {
        Rule::raise => &decimal::POWER,
        Rule::times => &decimal::MULTIPLY,
        Rule::divide => &decimal::DIVIDE,
        Rule::quotient => &decimal::QUOTIENT,
        Rule::modulo => &decimal::REMAINDER,
        Rule::plus => &decimal::ADD,
        Rule::minus => &decimal::SUBTRACT,
        Rule::bit_and => &decimal::AND,
        Rule::bit_or => &decimal::OR,
        Rule::bit_xor => &decimal::XOR,
        Rule::shift_left => &decimal::SHIFT_LEFT,
        Rule::shift_right => &decimal::SHIFT_RIGHT,
        Rule::below => &decimal::BELOW,
        _ => &decimal::ABOVE,
    }
}
