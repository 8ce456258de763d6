//! The entry points for running a program.

use std::fmt;

use crate::error::Error;
use crate::fault::{ErrorKind, Fault};
use crate::host::{Host, NoHost};
use crate::interpret::Machine;
use crate::limits::Limits;
use crate::program::Program;
use crate::value::Value;

/// Runs one [`Program`], and owns all the scratch space that this takes.
///
/// Make one for each thread and keep it: once warm, evaluating neither locks nor allocates.
pub struct Vm {
    pub(crate) program: Program,
    pub(crate) machine: Machine,
}

impl Vm {
    /// Prepares to run `program`, under the limits that it was compiled or loaded with.
    pub fn new(program: &Program) -> Self {
        Self { program: program.clone(), machine: Machine::new(program) }
    }

    /// Runs under other limits, as to give a script a budget of steps.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.machine.state.limits = limits;
        self
    }

    /// Evaluates a condition on one value for each of [`Program::variables`].
    ///
    /// # Errors
    /// If there are too few values, one contradicts its variable's type, or a test that is reached
    /// fails or needs a host.
    #[inline]
    pub fn eval(&mut self, values: &[Value<'_>]) -> Result<bool, Error> {
        self.eval_with(values, &mut NoHost)
    }

    /// As [`eval`](Vm::eval), with a host for files, status tests and commands.
    ///
    /// # Errors
    /// As for `eval`, and if the host fails.
    #[inline]
    pub fn eval_with(&mut self, values: &[Value<'_>], host: &mut dyn Host) -> Result<bool, Error> {
        let program = &*self.program.0;
        let checked = program.check_row(values);
        checked
            .and_then(|()| self.machine.evaluate(program, values, host))
            .map_err(|fault| program.error(fault))
    }

    /// Runs a script from its start, and gives its exit status.
    ///
    /// `arguments` are `%1` and those after it. Each variable starts with the value of
    /// [`Host::variable`].
    ///
    /// # Errors
    /// If this is no script, a statement that is reached fails, or a limit is passed.
    pub fn run(&mut self, arguments: &[Value<'_>], host: &mut dyn Host) -> Result<i32, Error> {
        let program = &*self.program.0;
        if !self.program.is_script() {
            let fault = Fault::new(ErrorKind::Input, "a condition cannot be run as a script");
            return Err(program.error(fault.with_help("call `Vm::eval`")));
        }
        self.machine.run(program, arguments, host).map_err(|fault| program.error(fault))
    }

    /// The value that the latest [`run`](Vm::run) left in a variable.
    pub fn variable(&self, name: &str) -> Value<'_> {
        self.machine.state.variables.named(&[], name.as_bytes()).unwrap_or_default()
    }
}

impl fmt::Debug for Vm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vm").field("program", &self.program).finish_non_exhaustive()
    }
}
