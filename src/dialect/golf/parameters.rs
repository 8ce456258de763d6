//! The request's parameters: `get-param` and `set-param`.

use condc_vm::Type;
use condc_vm::functions::{bytes, typed, variables};

use super::assignment::BASE_BY_PREFIX;
use super::syntax::parts;
use super::{Pair, Reader, Rule};
use crate::ir::{Condition, Fault, IfUnset, Operand, Slot};
use crate::lower::syntax::next;

impl Reader<'_, '_> {
    /// One parameter of `get-param`.
    pub(super) fn parameter(&mut self, pair: Pair) -> Result<(), Fault> {
        let span = self.span(&pair);
        let mut written = parts(pair);
        let name = next(&mut written);
        let [ty, default] = self.clauses(written, [Rule::type_name, Rule::default_value])?;
        let ty = match ty.map(|ty| ty.as_str()) {
            Some("number") => Type::Int,
            Some("bool") => Type::Bool,
            _ => Type::Text,
        };
        let mut given = Operand::constant(name.as_str()).then(&variables::FROM_HOST);
        if self.hints.sets_parameters {
            given = Operand::read_or(self.parameter_slot(&name)?, given);
        }
        let value = match default {
            None => Ok(converted(given, ty).at(span)),
            Some(default) => self.operand(default, ty, "default-value").map(|default| {
                let slot = self.temporary("parameter");
                self.builder.assign(slot, given);
                let given = converted(Operand::read(slot, IfUnset::Empty), ty).at(span);
                Operand::choose(Condition::is_set(slot), given, default)
            }),
        };
        let slot = self.target(&name, ty)?;
        self.builder.assign(slot, value?);
        Ok(())
    }

    /// One parameter of `set-param`. Without a value it takes the variable of its name.
    pub(super) fn set_parameter(&mut self, pair: Pair) -> Result<(), Fault> {
        let mut written = parts(pair);
        let name = next(&mut written);
        let value = match written.next() {
            Some(value) => self.expression(value)?,
            None => self.variable(name.as_str(), self.span(&name))?,
        };
        let slot = self.parameter_slot(&name)?;
        self.builder.assign(slot, value.operand);
        Ok(())
    }

    /// It is a variable, so that a host's `call-handler` can read and set it.
    fn parameter_slot(&mut self, name: &Pair) -> Result<Slot, Fault> {
        let slot = self.builder.variable(&format!("param:{}", name.as_str()), self.span(name))?;
        self.scopes.maybe_unset.insert(slot);
        Ok(slot)
    }
}

pub fn converted(given: Operand, ty: Type) -> Operand {
    let text = given.then(&bytes::TRIM);
    match ty {
        Type::Int => Operand::apply(&bytes::INTEGER, [text, Operand::constant(BASE_BY_PREFIX)]),
        Type::Bool => text.then(&typed::PARSE_BOOL),
        _ => text,
    }
}
