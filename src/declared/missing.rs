//! Makes a condition false for a row that lacks a value which it reads.

use std::collections::BTreeSet;

use crate::ir::{Action, Condition, Connective, Label, Operand, Role, Slot, Statement, Step, Unit};

pub fn reject_missing(unit: &mut Unit) {
    let mut slots = BTreeSet::new();
    for statement in &mut unit.statements {
        statement.action.conditions(&mut |condition| note_tested(condition, &mut slots));
        statement.action.operands().into_iter().for_each(|it| note_read(it, &mut slots));
    }
    let is_needed = |slot: &Slot| {
        let variable = &unit.variables[slot.index()];
        !variable.has_default() && variable.role() != Role::Temporary
    };
    let all_set = slots.into_iter().filter(is_needed).map(Condition::is_set);
    match &mut unit.statements[..] {
        [Statement { action: Action::Answer(condition), .. }] => {
            *condition = Condition::join(Connective::And, all_set.chain([condition.take()]));
        }
        // Its commands must not run either.
        [.., Statement { span, .. }] => {
            let (span, rejected) = (*span, Label(unit.label_count));
            let statement = |action| Statement { action, span };
            let guard = Action::JumpUnless(Condition::join(Connective::And, all_set), rejected);
            let rejection = [Action::Place(rejected), Action::Answer(Condition::Constant(false))];
            unit.statements.insert(0, statement(guard));
            unit.statements.extend(rejection.map(statement));
            unit.label_count += 1;
        }
        [] => {}
    }
}

fn note_tested(condition: &mut Condition, slots: &mut BTreeSet<Slot>) {
    if let Condition::Test(test) = condition {
        test.question.operands().into_iter().for_each(|it| note_read(it, slots));
    }
    condition.children(&mut |child| note_tested(child, slots));
}

/// Leaves out the conditions inside the operand.
fn note_read(operand: &Operand, slots: &mut BTreeSet<Slot>) {
    for step in &operand.steps {
        match step {
            Step::Read(read) => slots.extend([read.slot]),
            Step::Choose(choice) => {
                note_read(&choice.then, slots);
                note_read(&choice.otherwise, slots);
            }
            _ => {}
        }
    }
}
