//! Evaluating one row: the linked code of a condition, as runners with their operands inline.

mod entry;
mod runner;
mod single;
mod table;
mod unrolled;
mod walk;

use std::sync::Arc;

use self::runner::{Runner, Unknown};
use crate::error::Fault;
use crate::host::Host;
use crate::interpret::{Executable, Machine};
use crate::link::{Next, Plan, Workspace};
use crate::value::Value;

pub(crate) struct Runners {
    /// Checks the row and runs the first tests, which for most conditions is all that there is.
    entry: Box<dyn Runner>,
    /// One for each linked instruction of a condition without state. Other programs have none.
    all: Box<[Box<dyn Runner>]>,
}

impl Runners {
    pub fn new(program: &Executable, plan: &Arc<Plan>) -> Self {
        if program.facts.has_state {
            return Self { entry: Box::new(Unknown), all: Box::default() };
        }
        let runner = |index: usize| match plan.ops[index].table {
            _ if plan.shares_operands() => walk::build(plan, index),
            // The entry has had its try with that table.
            2.. if index != plan.start().index() => {
                table::build(&plan.ops, index, single::build(&plan.ops, index))
            }
            _ => single::build(&plan.ops, index),
        };
        Self { entry: entry::build(program, plan), all: (0..plan.ops.len()).map(runner).collect() }
    }

    #[inline(always)]
    pub fn enter(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        self.entry.run(row, workspace)
    }

    /// Goes on from where the entry left off.
    #[inline]
    pub fn resume(
        &self,
        (program, plan): (&Arc<Executable>, &Plan),
        (machine, workspace): (&mut Machine, &mut Workspace),
        row: &[Value<'_>],
        host: &mut dyn Host,
        mut next: Next,
    ) -> Result<bool, Fault> {
        if next == Next::SURPRISE {
            program.check_row(row)?;
            if program.facts.has_state {
                return machine.evaluate(program, row, host);
            }
            next = plan.start();
        }
        while let Some(runner) = self.all.get(next.index()) {
            next = match runner.run(row, workspace) {
                Next::SURPRISE => {
                    workspace.grow_if_cramped();
                    let op = &plan.ops[next.index()];
                    let step = |pc| machine.step(program, row, host, pc);
                    op.unsure().map_or_else(|| plan.interpret(op, step), Ok)?
                }
                onward => onward,
            };
        }
        Ok(next == Next::TRUE)
    }
}
