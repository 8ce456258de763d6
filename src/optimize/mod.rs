//! IR to IR, one pass a file. Results, errors and calls of the host stay as they are.
//!
//! Each pass looks at one node whose children are finished, and none undoes another's work, so
//! one walk from the leaves is all that it takes.

mod affixes;
mod chains;
mod constants;
mod merge;
mod predicates;

use condc_vm::Limits;

pub(crate) use self::chains::foregone;
use crate::ir::{Condition, Unit};

pub fn optimize(unit: &mut Unit, limits: &Limits) {
    for statement in &mut unit.statements {
        statement.action.conditions(&mut |condition| walk(condition, limits));
        for operand in statement.action.operands() {
            constants::fold_operand(operand, limits);
        }
    }
}

fn walk(condition: &mut Condition, limits: &Limits) {
    condition.children(&mut |child| walk(child, limits));
    simplify(condition, limits);
}

/// Runs the passes on one node. Out of line, so that the walk's frames stay small.
#[inline(never)]
pub(crate) fn simplify(condition: &mut Condition, limits: &Limits) {
    match condition {
        Condition::Constant(_) => {}
        Condition::Not(inner) => *condition = chains::negate(inner.take()),
        Condition::Test(_) => {
            constants::fold_test(condition, limits);
            affixes::cancel(condition);
            predicates::specialize(condition);
        }
        Condition::Chain(_) => {
            chains::flatten(condition);
            merge::merge_tests(condition);
        }
    }
}
