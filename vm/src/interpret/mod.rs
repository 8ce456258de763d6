//! The interpreter: it runs every instruction, and defines what the fast paths must answer.

mod appends;
mod budget;
mod calls;
mod executable;
mod execute;
mod prepared;
mod progress;
mod reach;
mod scopes;
mod scripts;
mod stages;

pub(crate) use executable::Executable;
pub(crate) use prepared::{Members, PreparedPredicate};

use std::sync::Arc;

use crate::error::{Fault, Limits};
use crate::host::Host;
use crate::pattern::{Cache, Scratch};
use crate::value::{OwnedValue, Value};
use crate::variable::Variables;

/// All that one thread needs to interpret one program.
pub(crate) struct Machine {
    stack: Box<[OwnedValue]>,
    /// For a function's result, and for reads that cannot borrow their value.
    spare: [OwnedValue; 2],
    /// One for each predicate.
    scratches: Box<[Scratch]>,
    patterns: Cache,
    pub state: State,
    shortcut: Option<Box<dyn Shortcut>>,
}

/// A faster way through some statements of a program that has state.
pub(crate) trait Shortcut: Send + Sync {
    /// Runs on from `pc`, where the stack is empty, and says where the interpreter must go on.
    fn take(&mut self, state: &mut State, pc: usize) -> usize;

    /// Another one, for a stage of a pipe.
    fn for_stage(&self, program: &Executable) -> Box<dyn Shortcut>;
}

/// What outlasts an instruction, apart from the stack.
pub(crate) struct State {
    pub variables: Variables,
    pub limits: Limits,
    control: Control,
}

/// Pending calls, open streams and the steps taken.
#[derive(Default)]
struct Control {
    frames: Vec<calls::CallFrame>,
    /// The callers' temporaries and locals.
    shelved: Vec<(usize, OwnedValue)>,
    reaches: reach::Reaches,
    scopes: Vec<scopes::Scope>,
    /// The exit status of the stage that ended last.
    stage_status: i32,
    budget: budget::Budget,
    script: scripts::Script,
    /// The operands of the tests being explained.
    noted: Vec<OwnedValue>,
}

impl State {
    /// For a backward jump.
    #[inline]
    pub fn take_step(&self) -> Result<(), Fault> {
        self.control.budget.take_step()
    }
}

/// Where the interpreter stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// At the end. A condition's status is 0 for true.
    Exit(i32),
    /// Before this instruction, with an empty stack.
    At(usize),
}

impl Machine {
    pub fn new(program: &Executable, limits: Limits, shortcut: Option<Box<dyn Shortcut>>) -> Self {
        let variables = Variables::new(&program.directory, program.facts.has_state);
        Self::with_variables(program, variables, limits, shortcut)
    }

    fn with_variables(
        program: &Executable,
        variables: Variables,
        limits: Limits,
        shortcut: Option<Box<dyn Shortcut>>,
    ) -> Self {
        Self {
            stack: (0..program.facts.stack_depth).map(|_| OwnedValue::roomy()).collect(),
            spare: [OwnedValue::roomy(), OwnedValue::roomy()],
            scratches: program.checks.iter().map(|_| Scratch::default()).collect(),
            patterns: Cache::default(),
            state: State { variables, limits, control: Control::default() },
            shortcut,
        }
    }

    /// Evaluates a whole condition on a row that fits it.
    pub fn evaluate(
        &mut self,
        program: &Arc<Executable>,
        row: &[Value<'_>],
        host: &mut dyn Host,
    ) -> Result<bool, Fault> {
        let status = if program.facts.has_state {
            self.state.variables.start_condition(row);
            // Only forged pipes, which run an instruction more than once, can spend this much.
            self.state.control.budget.restart(Some(program.code.ops.len() as u64));
            self.finish(program, &[], host, 0)?
        } else {
            self.finish(program, row, host, 0)?
        };
        Ok(status == 0)
    }

    pub fn run(
        &mut self,
        program: &Arc<Executable>,
        arguments: &[Value<'_>],
        host: &mut dyn Host,
    ) -> Result<i32, Fault> {
        self.start_script(program, arguments.iter().map(|it| it.text().to_vec()), host)?;
        self.state.control.budget.restart(self.state.limits.steps);
        self.finish(program, &[], host, 0)
    }

    /// Runs from `pc` to the end. Whatever happens, no call, redirection or stage is left open.
    fn finish(
        &mut self,
        program: &Arc<Executable>,
        row: &[Value<'_>],
        host: &mut dyn Host,
        mut pc: usize,
    ) -> Result<i32, Fault> {
        let outcome = loop {
            if let Some(shortcut) = &mut self.shortcut {
                pc = shortcut.take(&mut self.state, pc);
            }
            let resumed = match self.step(program, row, host, pc) {
                Ok(Stop::Exit(status)) => break Ok(status),
                Ok(Stop::At(next)) => Ok(next),
                Err(fault) => self.state.recover(fault, host),
            };
            match resumed {
                Ok(next) => pc = next,
                Err(fault) => break Err(fault),
            }
        };
        let closed = self.state.close_scopes(0, host);
        self.state.abandon_frames();
        self.state.control.noted.clear();
        outcome.and_then(|status| closed.map(|()| status))
    }
}
