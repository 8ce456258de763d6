//! Makes a condition false for a row that lacks a value which it reads.

use std::collections::BTreeSet;

use crate::ir::{Action, Condition, Connective, Label, Node, Role, Slot, Statement, Step, Unit};

pub fn reject_missing(unit: &mut Unit) {
    let mut slots = BTreeSet::new();
    let mut note = |node: Node<'_>| {
        if let Node::Step(Step::Read(read)) = node {
            slots.insert(read.slot);
        }
    };
    for statement in &mut unit.statements {
        statement.action.conditions(&mut |condition| condition.walk(&mut note));
        statement.action.operands().into_iter().for_each(|it| it.own_nodes(&mut note));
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
