//! The entry points for running a program.

use std::fmt;

#[cfg(feature = "arrow")]
use arrow_array::{BooleanArray, RecordBatch};

use crate::batch::{Batch, Column, Kernels, Mask};
use crate::error::{Error, ErrorKind, Fault, Limits};
use crate::host::{Host, NoHost};
use crate::interpret::{Machine, Shortcut};
use crate::link::{Next, Workspace};
use crate::program::{Linked, Program};
use crate::script::Statements;
use crate::value::Value;

/// Runs one [`Program`], and owns all the scratch space that this takes.
///
/// Make one for each thread and keep it: once warm, evaluating neither locks nor allocates.
pub struct Vm {
    program: Program,
    workspace: Workspace,
    machine: Machine,
    batch: Batch,
    absent_is_unset: bool,
    #[cfg(feature = "arrow")]
    binding: crate::batch::arrow::Binding,
}

impl Vm {
    /// Prepares to run `program`, under the limits that it was compiled or loaded with.
    pub fn new(program: &Program) -> Self {
        let Linked { executable, plan, limits, .. } = &*program.0;
        let shortcut = executable
            .facts
            .has_state
            .then(|| Box::new(Statements::new(executable, plan)) as Box<dyn Shortcut>);
        Self {
            program: program.clone(),
            workspace: plan.workspace(executable, *limits),
            machine: Machine::new(executable, *limits, shortcut),
            batch: Batch::default(),
            absent_is_unset: false,
            #[cfg(feature = "arrow")]
            binding: Default::default(),
        }
    }

    /// The program that it runs.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Runs under other limits, as to give a script a budget of steps. The patterns that are written
    /// in the program stay as they were compiled.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        (self.machine.state.limits, self.workspace.aids.limits) = (limits, limits.for_attempts());
        self
    }

    /// Lets [`eval_named`](Vm::eval_named) take a variable that the row does not name as unset.
    #[must_use]
    pub fn absent_is_unset(mut self, is_unset: bool) -> Self {
        self.absent_is_unset = is_unset;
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
        let next = self.program.0.runners.enter(values, &mut self.workspace);
        match next.answer() {
            Some(truth) => Ok(truth),
            None => self.resume(values, host, next),
        }
    }

    /// Evaluates a condition on a map, or on any pairs of a name and a value. Names are found as by
    /// [`Program::slot`], the exact spelling first, and those of no variable are ignored.
    ///
    /// # Errors
    /// If the row names a variable twice, or does not name one that has no default; and as
    /// [`eval`](Vm::eval).
    pub fn eval_named<'a>(
        &mut self,
        row: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Value<'a>>)>,
    ) -> Result<bool, Error> {
        self.eval_named_with(row, &mut NoHost)
    }

    /// As [`eval_named`](Vm::eval_named), with a host.
    ///
    /// # Errors
    /// As for `eval_named`, and if the host fails.
    pub fn eval_named_with<'a>(
        &mut self,
        row: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Value<'a>>)>,
        host: &mut dyn Host,
    ) -> Result<bool, Error> {
        let values = self.program.names().row(row.into_iter(), self.absent_is_unset);
        self.eval_with(&values.map_err(|fault| Error::new(fault, None))?, host)
    }

    fn resume(
        &mut self,
        row: &[Value<'_>],
        host: &mut dyn Host,
        next: Next,
    ) -> Result<bool, Error> {
        let Linked { executable, plan, runners, .. } = &*self.program.0;
        let scratch = (&mut self.machine, &mut self.workspace);
        runners
            .resume((executable, plan), scratch, row, host, next)
            .map_err(|it| executable.error(it))
    }

    /// Evaluates a condition on many rows, given as one column for each of [`Program::variables`],
    /// and leaves one bit for each row in `mask`. The results are those of [`eval`](Vm::eval).
    ///
    /// Further columns are ignored, except that they too give the number of rows.
    ///
    /// # Errors
    /// If there are too few columns or their lengths differ. If `eval` would fail on a row, the
    /// error is that of the first such row: [`Error::row`] names it, and `mask` ends before it.
    pub fn eval_batch(&mut self, columns: &[Column<'_>], mask: &mut Mask) -> Result<(), Error> {
        self.eval_batch_with(columns, mask, &mut NoHost)
    }

    /// As [`eval_batch`](Vm::eval_batch), with a host. The host is mostly asked test by test, not
    /// row by row, and so perhaps about rows after one that fails.
    ///
    /// # Errors
    /// As for `eval_batch`, and if the host fails.
    pub fn eval_batch_with(
        &mut self,
        columns: &[Column<'_>],
        mask: &mut Mask,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        let Linked { executable, plan, .. } = &*self.program.0;
        self.batch.evaluate(
            (executable, plan),
            (&mut self.machine, &mut self.workspace),
            columns,
            mask,
            host,
        )
    }

    /// For tests and benchmarks of the kernels that this machine would not choose.
    #[doc(hidden)]
    #[must_use]
    pub fn kernels(mut self, kernels: Kernels) -> Self {
        self.batch.kernels = kernels;
        self
    }

    /// Runs a script from its start, and gives its exit status.
    ///
    /// `arguments` are `%1` and those after it. Each variable starts with the value of
    /// [`Host::variable`].
    ///
    /// # Errors
    /// If this is no script, a statement that is reached fails, or a limit is passed.
    pub fn run(&mut self, arguments: &[Value<'_>], host: &mut dyn Host) -> Result<i32, Error> {
        let program = &self.program.0.executable;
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

#[cfg(feature = "arrow")]
impl Vm {
    /// Evaluates a condition on each row of a record batch. The result has no nulls.
    ///
    /// A variable takes the column of its name, or else the only one that differs from it just in
    /// case, padding or STx's scope mark, or else the only one whose [`slug`](crate::slug) it is. A
    /// null is an unset variable. Columns of `Int64`,
    /// `Float64`, `Boolean`, and of strings or binaries in any layout are read in place. Other
    /// integers and floats, decimals, dates, times and dictionaries are converted first.
    ///
    /// ```
    /// # fn count(vm: &mut condc_vm::Vm, batch: &arrow_array::RecordBatch) -> Result<usize, condc_vm::Error> {
    /// let hits = vm.eval_arrow(batch)?;
    /// Ok(hits.true_count())
    /// # }
    /// ```
    ///
    /// # Errors
    /// If a variable has no column, or one of another type than those; and as
    /// [`eval_batch`](Vm::eval_batch).
    pub fn eval_arrow(&mut self, batch: &RecordBatch) -> Result<BooleanArray, Error> {
        self.eval_arrow_with(batch, &mut NoHost)
    }

    /// As [`eval_arrow`](Vm::eval_arrow), with a host.
    ///
    /// # Errors
    /// As for `eval_arrow`, and if the host fails.
    pub fn eval_arrow_with(
        &mut self,
        batch: &RecordBatch,
        host: &mut dyn Host,
    ) -> Result<BooleanArray, Error> {
        let Linked { executable, plan, .. } = &*self.program.0;
        let scratch = (&mut self.machine, &mut self.workspace);
        self.binding.evaluate(executable, batch, |columns, mask| {
            self.batch.evaluate((executable, plan), scratch, columns, mask, host)
        })
    }
}

/// The clone has the same program, options and variables, and scratch space of its own.
impl Clone for Vm {
    fn clone(&self) -> Self {
        let state = &self.machine.state;
        let mut clone = Self::new(&self.program).limits(state.limits).kernels(self.batch.kernels);
        clone.machine.state.variables = state.variables.clone();
        clone.absent_is_unset(self.absent_is_unset)
    }
}

impl fmt::Debug for Vm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vm").field("program", &self.program).finish_non_exhaustive()
    }
}
