//! Running the linked statements of a script. The interpreter hands over whenever its stack is empty,
//! and gets back whatever is left to it.

mod counting;

use std::sync::Arc;

use self::counting::Counting;
use crate::interpret::{Executable, Shortcut, State};
use crate::link::operand::Frame;
use crate::link::{LinkedOp, Next, Plan, Work, Workspace};
use crate::value::{OwnedValue, Value};

pub(crate) struct Statements {
    plan: Arc<Plan>,
    /// One for each linked instruction.
    counting: Arc<[Counting]>,
    workspace: Workspace,
    /// A text waits here, since it may be a part of the variable that it is to replace.
    spare: OwnedValue,
}

impl Statements {
    pub fn new(program: &Executable, plan: &Arc<Plan>) -> Self {
        Self::with(program, plan, plan.ops.iter().map(|op| Counting::new(plan, op)).collect())
    }

    fn with(program: &Executable, plan: &Arc<Plan>, counting: Arc<[Counting]>) -> Self {
        let workspace = plan.workspace(program, Default::default());
        Self { plan: Arc::clone(plan), counting, workspace, spare: OwnedValue::roomy() }
    }
}

impl Shortcut for Statements {
    fn take(&mut self, state: &mut State, pc: usize) -> usize {
        let Self { plan, counting, workspace, spare } = self;
        let Some(mut next) = plan.entry(pc) else { return pc };
        workspace.aids.limits = state.limits;
        loop {
            let op = &plan.ops[counting::run(counting, state, next).index()];
            match run(op, state, workspace, spare) {
                Some(onward) => next = onward,
                None => {
                    workspace.grow_if_cramped();
                    return op.origin as usize;
                }
            }
        }
    }

    fn for_stage(&self, program: &Executable) -> Box<dyn Shortcut> {
        Box::new(Self::with(program, &self.plan, Arc::clone(&self.counting)))
    }
}

/// Gives nothing if the interpreter must run it.
#[inline(always)]
fn run(
    op: &LinkedOp,
    state: &mut State,
    workspace: &mut Workspace,
    spare: &mut OwnedValue,
) -> Option<Next> {
    let cells = state.variables.cells();
    match &op.work {
        Work::Test { test, exits, unsure } => {
            let answer = test.answer(&mut Frame::new(&[], cells, workspace));
            answer.map(|holds| exits[usize::from(holds)]).or(*unsure)
        }
        Work::Store { slot, formula, value, next } => {
            let integer = |slot: usize| Some(cells.get(slot)?.as_int()? as f64);
            let value = match formula.as_ref().and_then(|it| it.compute(integer)) {
                Some(whole) => Value::Int(whole as i64),
                None => value.value(&mut Frame::new(&[], cells, workspace))?,
            };
            if let Value::Int(int) = value {
                state.variables.cell(*slot).set(int);
            } else {
                spare.set(value);
                std::mem::swap(state.variables.cell(*slot), spare);
            }
            Some(*next)
        }
        Work::Repeat(_) | Work::Interpret => None,
    }
}
