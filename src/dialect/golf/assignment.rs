//! The statements that give variables their values.

use condc_vm::functions::bytes;
use condc_vm::{Type, Value};

use super::syntax::parts;
use super::{Pair, Reader, Rule, lines};
use crate::ir::{Fault, IfUnset, Operand};
use crate::lower::syntax::next;

/// As a base: the number's prefix decides.
pub const BASE_BY_PREFIX: i64 = 0;

impl Reader<'_, '_> {
    /// `set-string`, which may also change a part of its variable.
    pub(super) fn set_string(&mut self, pair: Pair, word: &str) -> Result<(), Fault> {
        let mut written = parts(pair.clone());
        let name = next(&mut written);
        let (function, part) = match written.next() {
            Some(index) if index.as_rule() == Rule::index => (&bytes::WITH_BYTE, index),
            Some(length) if length.as_rule() == Rule::length => (&bytes::SHORTEN, length),
            _ => return self.set(pair, Type::Text, word),
        };
        let old = self.variable(name.as_str(), self.span(&name))?;
        let mut given = vec![self.require(old, Type::Text, word)?];
        for number in parts(part).chain(written) {
            given.push(self.operand(number, Type::Int, word)?);
        }
        let slot = self.target(&name, Type::Text)?;
        self.builder.assign(slot, Operand::apply(function, given));
        Ok(())
    }

    /// Assigns a whole string, number or bool.
    pub(super) fn set(&mut self, pair: Pair, ty: Type, word: &str) -> Result<(), Fault> {
        let mut written = parts(pair);
        let name = next(&mut written);
        let (marks, values): (Vec<_>, Vec<_>) =
            written.partition(|it| matches!(it.as_rule(), Rule::process_scope | Rule::unquoted));
        let [process_scope, _] =
            self.clauses(marks.into_iter(), [Rule::process_scope, Rule::unquoted])?;
        let value = match values.into_iter().next() {
            Some(clause) if clause.as_rule() == Rule::from_condition => {
                self.condition(next(&mut parts(clause))).map(Operand::truth)
            }
            Some(text) if text.as_rule() == Rule::verbatim => Ok(Operand::constant(
                &*lines::unquoted(&self.builder.source[self.span(&text).range()]),
            )),
            Some(value) => self.operand(value, ty, word),
            None => Ok(Operand::constant(match ty {
                Type::Int => Value::Int(0),
                Type::Bool => Value::Bool(false),
                _ => Value::from(""),
            })),
        };
        if process_scope.is_some() && self.scopes.find(name.as_str()).is_none() {
            return self.create_lasting(&name, ty, value);
        }
        // The variable exists even if its value is wrong, but not yet within that value.
        let slot = self.target(&name, ty)?;
        self.builder.assign(slot, value?);
        Ok(())
    }

    pub(super) fn string_number(&mut self, pair: Pair) -> Result<(), Fault> {
        let mut written = parts(pair);
        let text = self.operand(next(&mut written), Type::Text, "string-number");
        let [to, base, status] = self.clauses(written, [Rule::to, Rule::base, Rule::status])?;
        let base = base.map(|base| self.operand(base, Type::Int, "base"));
        let to = to.ok_or_else(|| {
            Fault::syntax("`string-number` has no `to`", self.builder.span)
                .with_help("name the variable for the result, as in `to n`")
        })?;
        let to = self.target(&to, Type::Int)?;
        let status = status.map(|name| self.target(&name, Type::Int)).transpose()?;
        let given = [text?, base.unwrap_or_else(|| Ok(Operand::constant(BASE_BY_PREFIX)))?];
        let Some(status) = status else {
            self.builder.assign(to, Operand::apply(&bytes::INTEGER, given));
            return Ok(());
        };
        // Either target may occur in the operands, so neither changes before both are computed.
        let held = self.temporary("status");
        self.builder.assign(held, Operand::apply(&bytes::INTEGER_STATUS, given.clone()));
        self.builder.assign(to, Operand::apply(&bytes::LEADING_INTEGER, given));
        self.builder.assign(status, Operand::read(held, IfUnset::Fail));
        Ok(())
    }
}
