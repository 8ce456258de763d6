//! What runs only when it is first reached: `do-once`, and the creation of a `process-scope` variable.

use condc_vm::Type;

use super::{Pair, Reader};
use crate::ir::{Condition, Fault, Operand};
use crate::lower::BlockKind;

pub static ONCE: BlockKind = BlockKind { opener: "do-once", closer: "end-do-once" };

impl Reader<'_, '_> {
    pub(super) fn do_once(&mut self) -> Result<(), Fault> {
        let (is_nested, done) =
            (self.scopes.innermost(&[&ONCE]).is_some(), self.builder.temporary("done"));
        self.builder.open_if(&ONCE, !Condition::is_set(done));
        self.builder.assign(done, Operand::constant(true));
        self.enter(&ONCE);
        if is_nested {
            let fault = Fault::syntax("`do-once` cannot stand inside `do-once`", self.builder.span);
            return Err(fault.with_help("remove the inner one"));
        }
        Ok(())
    }

    /// The variable exists even if its value is wrong.
    pub(super) fn create_lasting(
        &mut self,
        name: &Pair,
        ty: Type,
        value: Result<Operand, Fault>,
    ) -> Result<(), Fault> {
        let slot = self.create(name, ty, true)?;
        self.scopes.maybe_unset.insert(slot);
        if let Some(block) = self.scopes.innermost(&[&ONCE]) {
            self.scopes.hoist_out_of(block);
        }
        let value = value?;
        self.builder.when(!Condition::is_set(slot), |builder| builder.assign(slot, value));
        Ok(())
    }
}
