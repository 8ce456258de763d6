//! Conditions and comparisons.

use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use condc_vm::pattern::{Style, Syntax};

use super::Reader;
use super::syntax::{Pair, Pairs, Rule};
use super::terms::{USUAL, relation};
use super::word::Word;
use crate::ir::{self, Condition, Connective, Fault, Operand, Relation, Span};
use crate::lower::syntax::{next, next_if};

impl<'s> Reader<'_, 's> {
    /// Reads a part of the source that is a condition and nothing else.
    pub fn lone_condition(&mut self, text: &'s str) -> Result<Condition, Fault> {
        self.check_nesting(text)?;
        self.condition(next(&mut self.parse(Rule::lone_condition, text)?))
    }

    pub fn condition(&mut self, condition: Pair<'s>) -> Result<Condition, Fault> {
        let mut pairs = condition.into_inner();
        let (first, mut rest) = (self.term(&mut pairs)?, Vec::new());
        while let Some(connective) = pairs.next() {
            let connective = match connective.as_rule() {
                Rule::and => Connective::And,
                Rule::or => Connective::Or,
                _ => Connective::Xor,
            };
            rest.push((connective, self.term(&mut pairs)?));
        }
        Ok(Condition::chain(first, rest))
    }

    fn term(&mut self, pairs: &mut Pairs<'s>) -> Result<Condition, Fault> {
        let (mut term, mut negations) = (next(pairs), 0);
        let start = self.span(&term);
        while term.as_rule() == Rule::not {
            (term, negations) = (next(pairs), negations + 1);
        }
        let is_group = term.as_rule() == Rule::group;
        let levels = negations + usize::from(is_group);
        let condition = self.nested(levels, start, |this| match term.as_rule() {
            Rule::group => this.condition(next(&mut term.into_inner())),
            _ => this.test(term),
        })?;
        Ok(match is_group {
            true => condition.negated_if(negations % 2 == 1),
            false => condition.after_nots(std::iter::repeat_n(start, negations)),
        })
    }

    fn test(&mut self, test: Pair<'s>) -> Result<Condition, Fault> {
        let span = self.span(&test);
        let condition = match test.as_rule() {
            Rule::errorlevel_test => self.errorlevel_test(test),
            Rule::status_test => self.status_test(test),
            _ => self.comparison(test),
        };
        Ok(condition?.written(span))
    }

    fn comparison(&mut self, comparison: Pair<'s>) -> Result<Condition, Fault> {
        let whole = comparison.as_str();
        let mut pairs = comparison.into_inner();
        let (stem, rest) = (next(&mut pairs), next_if(&mut pairs, Rule::word));
        let mut left = self.operand(stem.clone())?;
        if let Some(rest) = &rest {
            left.extend(self.operand(rest.clone())?);
        }
        let (Some(operator), Some(last)) = (pairs.next(), pairs.next()) else {
            let message =
                if whole.is_empty() { "a test is missing" } else { "a lone word is no test" };
            let fault = Fault::syntax(message, self.locate(whole));
            return Err(fault.with_help("write a test such as `%a == 1` or `EXIST file`"));
        };
        if self.span(&operator).start == self.locate(whole).start {
            let fault = Fault::syntax("this operator has no left operand", self.span(&operator));
            return Err(fault.with_help("write both operands, as in `\"%a\" == \"b\"`"));
        }
        let (right_span, right) = (self.span(&last), self.operand(last.clone())?);
        if self.builder.is_checking() {
            let first: Vec<_> = [stem].into_iter().chain(rest).collect();
            self.note_test((&first, &left), operator.as_rule(), (&last, &right));
        }
        self.relate(left, &operator, right, right_span)
    }

    pub fn relate(
        &mut self,
        left: Word,
        operator: &Pair<'s>,
        right: Word,
        right_span: Span,
    ) -> Result<Condition, Fault> {
        if let Some(relation) = relation(operator.as_rule()) {
            return Ok(Condition::compare(left.trimmed(), relation, right.trimmed(), USUAL));
        }
        match operator.as_rule() {
            Rule::same_case => {
                let (left, right) = (left.trimmed(), right.trimmed());
                Ok(Condition::compare(left, Relation::Equal, right, ir::Rule::TEXT))
            }
            Rule::matches | Rule::matches_not => {
                let style = Style::new(Syntax::Oniguruma, Fold::Simple);
                let found =
                    self.builder.matches(left.unquoted(), right.unquoted(), style, right_span)?;
                Ok(found.negated_if(operator.as_rule() == Rule::matches_not))
            }
            _ => Ok(Condition::holds(self.computed_operator(operator))),
        }
    }

    fn computed_operator(&mut self, operator: &Pair<'s>) -> Operand {
        let message = format!("the operator cannot come from {}", Shown(operator.as_str()));
        let fault = Fault::syntax(message, self.span(operator));
        self.builder.defer(fault.with_help("write the operator itself, such as `==` or `LT`"))
    }
}
