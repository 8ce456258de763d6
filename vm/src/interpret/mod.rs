//! The interpreter: it runs every instruction, and defines what the fast paths must answer.

mod budget;
mod calls;
mod execute;
mod prepared;
mod scopes;
mod variables;

pub(crate) use prepared::{Members, PreparedPredicate};
pub(crate) use variables::{Variables, ask};

use crate::error::{Fault, Limits};
use crate::host::Host;
use crate::pattern::{Cache, Scratch};
use crate::program::{Linked, Program};
use crate::value::{OwnedValue, Value};

/// All that one thread needs to interpret one program.
pub(crate) struct Machine {
    stack: Box<[OwnedValue]>,
    /// For a function's result, and for reads that cannot borrow their value.
    spare: [OwnedValue; 2],
    /// One for each predicate.
    pub scratches: Box<[Scratch]>,
    patterns: Cache,
    pub state: State,
}

/// What functions with effects can see and change.
pub(crate) struct State {
    pub variables: Variables,
    pub limits: Limits,
    frames: Vec<calls::Frame>,
    /// The callers' temporaries and locals.
    shelved: Vec<(usize, OwnedValue)>,
    scopes: Vec<scopes::Scope>,
    /// The exit status of the stage that ended last.
    pub stage_status: i32,
    budget: budget::Budget,
    /// The operands of the tests being explained.
    pub noted: Vec<OwnedValue>,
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
    pub fn new(program: &Program) -> Self {
        Self::with_variables(Variables::new(program), program.0.limits)
    }

    fn with_variables(variables: Variables, limits: Limits) -> Self {
        let program = &variables.program().0;
        Self {
            stack: (0..program.facts.stack_depth).map(|_| OwnedValue::roomy()).collect(),
            spare: [OwnedValue::roomy(), OwnedValue::roomy()],
            scratches: program.checks.iter().map(|_| Scratch::default()).collect(),
            patterns: Cache::default(),
            state: State {
                variables,
                limits,
                frames: Vec::new(),
                shelved: Vec::new(),
                scopes: Vec::new(),
                stage_status: 0,
                budget: budget::Budget::default(),
                noted: Vec::new(),
            },
        }
    }

    /// Evaluates a whole condition on a row that fits it.
    pub fn evaluate(
        &mut self,
        program: &Linked,
        row: &[Value<'_>],
        host: &mut dyn Host,
    ) -> Result<bool, Fault> {
        let status = if program.facts.has_state {
            self.state.variables.start_condition(row);
            // Only forged pipes, which run an instruction more than once, can spend this much.
            self.state.budget.restart(Some(program.code.ops.len() as u64));
            self.finish(program, &[], host, 0)?
        } else {
            self.finish(program, row, host, 0)?
        };
        Ok(status == 0)
    }

    /// Runs a stateless condition from `pc`, where the stack is empty, until it is so again after
    /// a jump. The fast paths hand over to this for all that they do not know.
    pub fn step(
        &mut self,
        program: &Linked,
        row: &[Value<'_>],
        host: &mut dyn Host,
        pc: usize,
    ) -> Result<Stop, Fault> {
        self.execute::<true>(program, row, host, pc)
    }

    pub fn run(
        &mut self,
        program: &Linked,
        arguments: &[Value<'_>],
        host: &mut dyn Host,
    ) -> Result<i32, Fault> {
        self.state.variables.start_script(arguments, host)?;
        self.state.budget.restart(self.state.limits.steps);
        self.finish(program, &[], host, 0)
    }

    /// Runs from `pc` to the end. Whatever happens, no call, redirection or stage is left open.
    fn finish(
        &mut self,
        program: &Linked,
        row: &[Value<'_>],
        host: &mut dyn Host,
        mut pc: usize,
    ) -> Result<i32, Fault> {
        let outcome = loop {
            let resumed = match self.execute::<false>(program, row, host, pc) {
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
        self.state.frames.clear();
        self.state.shelved.clear();
        self.state.noted.clear();
        outcome.and_then(|status| closed.map(|()| status))
    }
}

impl State {
    /// Refuses one more of `what` when `count` are there already.
    pub fn check_depth(&self, count: usize, what: &str) -> Result<(), Fault> {
        let most = self.limits.call_depth;
        if count < most {
            return Ok(());
        }
        Err(Fault::limit(format_args!("more than {most} {what}"), "call_depth"))
    }
}
