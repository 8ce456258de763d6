//! IR to IR.

use condc_vm::Limits;

use crate::ir::{Condition, Unit};

pub fn optimize(_unit: &mut Unit, _limits: &Limits) {}

pub(crate) fn simplify(_condition: &mut Condition, _limits: &Limits) {}

pub(crate) fn foregone(condition: &Condition) -> Option<bool> {
    if let Condition::Constant(truth) = condition { Some(*truth) } else { None }
}
