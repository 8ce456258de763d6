//! Evaluating one row: the linked code of a condition, as runners with their operands inline.

mod entry;
mod formula;
mod runner;
mod single;
mod table;
mod unrolled;
mod walk;

use std::sync::Arc;

pub(crate) use self::runner::Runner;
use self::runner::Unknown;
pub(crate) use self::single::build as runner_of;
use crate::error::Fault;
use crate::host::Host;
use crate::interpret::{Executable, Machine};
use crate::link::{LinkedOp, Next, Plan, Workspace};
use crate::value::Value;

pub(crate) struct Runners {
    /// Checks the row and runs the first tests, which for most conditions is all that there is.
    entry: Box<dyn Runner>,
    /// One for each linked instruction of a condition without state. Other programs have none.
    all: Box<[Arc<dyn Runner>]>,
}

impl Runners {
    pub fn new(program: &Executable, plan: &Arc<Plan>) -> Self {
        if program.facts.has_state {
            return Self { entry: Box::new(Unknown), all: Box::default() };
        }
        let single = |(index, op): (usize, &LinkedOp)| match plan.shares_operands() {
            true => Arc::from(walk::build(plan, index)),
            false => Arc::from(single::build(op)),
        };
        let mut all: Box<[Arc<dyn Runner>]> = plan.ops.iter().enumerate().map(single).collect();
        let entry = entry::build(program, plan, &all);
        // The entry has had its try with the first table.
        for (index, op) in plan.ops.iter().enumerate().skip(plan.start().index() + 1) {
            if !op.table.is_empty() {
                let alone = Box::new(Arc::clone(&all[index]));
                all[index] = table::build((&plan.ops, &all), &op.table, alone).into();
            }
        }
        Self { entry, all }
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
