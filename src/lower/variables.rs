//! Giving each variable its slot.

use condc_vm::fault::Shown;
use condc_vm::{ErrorKind, Type, Variable};

use super::Builder;
use crate::ir::{Fault, IfUnset, Kind, Operand, Role, Slot, Span};

impl Builder<'_> {
    pub(super) fn declare_variables(&mut self) {
        for (name, ty) in &self.options.declared {
            if self.find_variable(name).is_some() {
                let message = format!("the variable {} is declared twice", Shown(name));
                self.findings.errors.push(Fault::new(ErrorKind::Input, message));
            }
            self.add_variable(name, *ty);
        }
    }

    pub fn find_variable(&self, name: &str) -> Option<Slot> {
        self.slots.get(&self.front_end.names.to_vec(name.as_bytes())).copied()
    }

    /// The slot of a variable, named without its sigils. Once a condition has declarations, any
    /// other name is an error.
    pub fn variable(&mut self, name: &str, span: Span) -> Result<Slot, Fault> {
        if let Some(slot) = self.find_variable(name) {
            return Ok(slot);
        }
        let is_open = self.options.declared.is_empty() || self.options.allow_undeclared;
        if is_open || self.kind == Kind::Script {
            return Ok(self.add_variable(name, None));
        }
        let declared = self.options.declared.iter().map(|(name, _)| name.as_str());
        Err(super::syntax::unknown("variable", name, declared, span))
    }

    /// Reads a variable as its role demands: an unset exit code is 0, the host computes an internal
    /// variable, and any other is empty.
    pub fn read(&mut self, name: &str, span: Span) -> Result<Operand, Fault> {
        let slot = self.variable(name, span)?;
        let if_unset = match self.variables[slot.index()].role() {
            Role::Status => IfUnset::Zero,
            Role::Internal => IfUnset::AskHost,
            _ => IfUnset::Empty,
        };
        Ok(Operand::read(slot, if_unset))
    }

    /// A new variable of the compiler's own. `purpose` names it in the listing. Every call looks
    /// at all of them, so prefer `scratch`.
    pub fn temporary(&mut self, purpose: &str) -> Slot {
        self.variables.push(Variable::new(purpose.to_owned(), None, Role::Temporary));
        Slot(self.variables.len() as u32 - 1)
    }

    pub fn is_declared(&self, slot: Slot) -> bool {
        slot.index() < self.options.declared.len()
    }

    /// In what `body` adds to a condition, these names need no place in its rows.
    pub fn with_own_variables(&mut self, names: &[&'static str], body: impl FnOnce(&mut Self)) {
        let mut added = Vec::new();
        for name in names {
            if self.kind == Kind::Condition && self.find_variable(name).is_none() {
                let (key, slot) =
                    (self.front_end.names.to_vec(name.as_bytes()), self.scratch(name, 0));
                self.slots.insert(key.clone(), slot);
                added.push(key);
            }
        }
        body(self);
        for key in added {
            self.slots.remove(&key);
        }
    }

    pub fn variable_type(&self, slot: Slot) -> Option<Type> {
        self.variables[slot.index()].ty()
    }

    /// From now on a row must give the variable this type, or leave it unset.
    pub fn set_variable_type(&mut self, slot: Slot, ty: Type) {
        let variable = &mut self.variables[slot.index()];
        *variable = Variable::new(variable.name().to_owned(), Some(ty), variable.role());
    }

    /// Makes each argument so far an ordinary variable, and gives its slot and its number.
    pub fn arguments_to_globals(&mut self) -> Vec<(Slot, u32)> {
        let slots = self.variables.iter_mut().zip((0..).map(Slot));
        let arguments = slots.filter_map(|(variable, slot)| {
            let Role::Argument(number) = variable.role() else { return None };
            *variable = Variable::new(variable.name().to_owned(), variable.ty(), Role::Global);
            Some((slot, number))
        });
        arguments.collect()
    }

    fn add_variable(&mut self, name: &str, ty: Option<Type>) -> Slot {
        let slot = Slot(self.variables.len() as u32);
        self.variables.push(Variable::new(name.to_owned(), ty, (self.front_end.role)(name)));
        self.slots.insert(self.front_end.names.to_vec(name.as_bytes()), slot);
        slot
    }
}
