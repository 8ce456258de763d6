//! Running the linked statements of a script. The interpreter hands over whenever its stack is empty,
//! and gets back whatever is left to it.

use std::sync::Arc;

use crate::interpret::{Executable, Shortcut, State};
use crate::link::operand::{AsFraction, Frame, Repr, Typed};
use crate::link::quick::Quick;
use crate::link::{Plan, Question, Test, Work, Workspace};
use crate::value::{OwnedValue, Value};
use crate::variable::{Slot, Variables};

pub(crate) struct Statements {
    plan: Arc<Plan>,
    workspace: Workspace,
    /// A text waits here, since it may be a part of the variable that it is to replace.
    spare: OwnedValue,
}

impl Statements {
    pub fn new(program: &Executable, plan: &Arc<Plan>) -> Self {
        let workspace = plan.workspace(program, Default::default());
        Self { plan: Arc::clone(plan), workspace, spare: OwnedValue::roomy() }
    }
}

impl Shortcut for Statements {
    fn take(&mut self, state: &mut State, pc: usize) -> usize {
        let Self { plan, workspace, spare } = self;
        let Some(mut next) = plan.entry(pc) else { return pc };
        workspace.aids.limits = state.limits;
        loop {
            let op = &plan.ops[next.index()];
            let onward = match &op.work {
                Work::Test { test, exits, unsure } => {
                    match answer(test, state.variables.cells(), workspace) {
                        // A branch, so that the next statement need not wait for the answer.
                        Some(true) => std::hint::black_box(Some(exits[1])),
                        Some(false) => Some(exits[0]),
                        None => *unsure,
                    }
                }
                Work::Store { slot, value, next } => {
                    store(value, *slot, &mut state.variables, workspace, spare).map(|()| *next)
                }
                // If no step is left, the interpreter finds that too.
                Work::Repeat(to) => plan.entry(*to as usize).filter(|_| state.take_step().is_ok()),
                Work::Interpret => None,
            };
            match onward {
                Some(onward) => next = onward,
                None => {
                    workspace.grow_if_cramped();
                    return op.origin as usize;
                }
            }
        }
    }

    fn for_stage(&self, program: &Executable) -> Box<dyn Shortcut> {
        Box::new(Self::new(program, &self.plan))
    }
}

#[inline(always)]
fn answer(test: &Test, cells: &[OwnedValue], workspace: &mut Workspace) -> Option<bool> {
    #[inline(never)]
    fn any(test: &Test, cells: &[OwnedValue], workspace: &mut Workspace) -> Option<bool> {
        test.answer(&mut Frame::new(&[], cells, workspace))
    }
    if let Test::Variable(input, Question { quick: Some(Quick::Range(range)), .. }) = test
        && let Some(int) = cells[input.slot].as_int()
    {
        return range.test_number(&Value::Int(int));
    }
    any(test, cells, workspace)
}

#[inline(always)]
fn store(
    operand: &Typed,
    slot: Slot,
    variables: &mut Variables,
    workspace: &mut Workspace,
    spare: &mut OwnedValue,
) -> Option<()> {
    let frame = &mut Frame::new(&[], variables.cells(), workspace);
    let int = match operand {
        Typed::Int(operand) => operand.get(frame)?,
        _ => {
            let value = match operand {
                Typed::Fraction(operand) => {
                    AsFraction::value(operand.get(frame)?, &mut frame.room)?
                }
                _ => operand.value(frame)?,
            };
            let Value::Int(int) = value else {
                spare.set(value);
                std::mem::swap(variables.cell(slot), spare);
                return Some(());
            };
            int
        }
    };
    variables.cell(slot).set(int);
    Some(())
}
