//! The variables that TCC computes, as far as the host does not simply answer them.

use condc_vm::functions::{Function, scripts};

use super::Reader;
use super::names;
use crate::ir::{Fault, IfUnset, Kind, Operand, Span};

impl Reader<'_, '_> {
    /// Reads any variable but a GOSUB's parameter. A value that the caller has given always wins.
    pub fn global(&mut self, name: &str, span: Span) -> Result<Operand, Fault> {
        let slot = self.builder.variable(name, span)?;
        if names::is_unserved(name) {
            self.builder.note_unserved(slot, span);
        }
        Ok(match name.to_ascii_lowercase().as_str() {
            "_batch" => {
                Operand::read_or(slot, self.of_script(&scripts::DEPTH, Operand::constant(0)))
            }
            "_batchname" => {
                Operand::read_or(slot, self.of_script(&scripts::PATH, Operand::constant("")))
            }
            "cd" | "cmdextversion" | "date" | "random" | "time"
                if !self.builder.is_declared(slot) =>
            {
                Operand::read(slot, IfUnset::TryHost)
            }
            _ if self.is_hosts(name) => Operand::read(slot, IfUnset::AskHost),
            _ => self.builder.read(name, span)?,
        })
    }

    /// A condition is no script, and has `otherwise`.
    fn of_script(&self, function: &'static Function, otherwise: Operand) -> Operand {
        if self.builder.kind == Kind::Script { Operand::apply(function, []) } else { otherwise }
    }
}
