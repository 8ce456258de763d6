//! The statements that give variables their values.

use condc_vm::functions::{bytes, typed, variables};
use condc_vm::{Type, Value};

use super::syntax::parts;
use super::{Pair, Reader, Rule};
use crate::ir::{Fault, IfUnset, Operand};
use crate::lower::syntax::next;

/// As a base: the number's prefix decides.
const BASE_BY_PREFIX: i64 = 0;

impl Reader<'_, '_> {
    /// `set-string`, `set-number` and `set-bool`.
    pub(super) fn set(&mut self, pair: Pair, ty: Type, word: &str) -> Result<(), Fault> {
        let mut written = parts(pair);
        let name = next(&mut written);
        let value = match written.next() {
            Some(clause) if clause.as_rule() == Rule::from_condition => {
                self.condition(next(&mut parts(clause))).map(Operand::truth)
            }
            Some(value) => self.operand(value, ty, word),
            None => Ok(Operand::constant(match ty {
                Type::Int => Value::Int(0),
                Type::Bool => Value::Bool(false),
                _ => Value::from(""),
            })),
        };
        // The variable exists even if its value is wrong, but not yet within that value.
        let slot = self.target(&name, ty)?;
        self.builder.assign(slot, value?);
        Ok(())
    }

    /// One parameter of `get-param`.
    pub(super) fn parameter(&mut self, pair: Pair) -> Result<(), Fault> {
        let span = self.span(&pair);
        let mut written = parts(pair);
        let name = next(&mut written);
        let text = Operand::constant(name.as_str()).then(&variables::FROM_HOST).then(&bytes::TRIM);
        let (value, ty) = match written.next().map(|ty| ty.as_str()) {
            Some("number") => {
                let base = Operand::constant(BASE_BY_PREFIX);
                (Operand::apply(&bytes::INTEGER, [text, base]), Type::Int)
            }
            Some("bool") => (text.then(&typed::PARSE_BOOL), Type::Bool),
            _ => (text, Type::Text),
        };
        let slot = self.target(&name, ty)?;
        self.builder.assign(slot, value.at(span));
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
