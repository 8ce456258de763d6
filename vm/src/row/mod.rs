//! Evaluating one row: the bytecode of a condition, linked into runners with their operands inline.

mod entry;
mod single;
mod table;
mod unrolled;

use crate::bytecode::{Bytecode, Facts, Op, Target};
use crate::error::Fault;
use crate::host::Host;
use crate::interpret::{Executable, Machine, PreparedPredicate, Stop};
use crate::link::LinkedOp;
use crate::value::Value;

/// Where to go on: an instruction, or one of the values below, which lie past all instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Next(u32);

impl Next {
    const TRUE: Next = Next(u32::MAX);
    const FALSE: Next = Next(u32::MAX - 1);
    /// The runner could not tell, and has changed nothing.
    const SURPRISE: Next = Next(u32::MAX - 2);

    fn at(code: &Bytecode, target: Target) -> Self {
        match code.ops[target.index()] {
            Op::Answer { truth: true } => Next::TRUE,
            Op::Answer { truth: false } => Next::FALSE,
            _ => Next(target.0),
        }
    }

    #[inline(always)]
    pub fn answer(self) -> Option<bool> {
        (self.0 >= Next::FALSE.0).then_some(self.0 & 1 == 1)
    }
}

/// Runs one test, or one table of them, on everyday values.
pub(crate) trait Runner: Send + Sync {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next;
}

/// Leaves everything to the interpreter.
struct Unknown;

impl Runner for Unknown {
    fn run(&self, _: &[Value<'_>], _: &mut Machine) -> Next {
        Next::SURPRISE
    }
}

/// A condition without state has a step and a runner for each instruction. Other programs have none.
pub(crate) struct Plan {
    /// Checks the row and runs the first tests, which for most conditions is all that there is.
    pub entry: Box<dyn Runner>,
    pub steps: Box<[LinkedOp]>,
    runners: Box<[Box<dyn Runner>]>,
}

impl Plan {
    pub fn new(code: &Bytecode, facts: &Facts, checks: &[PreparedPredicate]) -> Self {
        if facts.has_state {
            return Self {
                entry: Box::new(Unknown),
                steps: Box::default(),
                runners: Box::default(),
            };
        }
        let steps = LinkedOp::all(code, checks);
        let runner = |(pc, op): (usize, &Op)| match op {
            // Only the entry starts there.
            Op::Table { .. } if pc == 0 => None,
            Op::Table { .. } => table::build(code, &steps, pc),
            _ => single::build(code, &steps[pc]),
        };
        let runners = code.ops.iter().enumerate().map(runner);
        let runners = runners.map(|it| it.unwrap_or_else(|| Box::new(Unknown))).collect();
        Self { entry: entry::build(code, &steps), steps, runners }
    }
}

/// Goes on from where the entry left off.
#[inline]
pub(crate) fn resume(
    program: &std::sync::Arc<Executable>,
    plan: &Plan,
    machine: &mut Machine,
    row: &[Value<'_>],
    host: &mut dyn Host,
    mut next: Next,
) -> Result<bool, Fault> {
    if next == Next::SURPRISE {
        program.check_row(row)?;
        if program.facts.has_state {
            return machine.evaluate(program, row, host);
        }
        next = Next(0);
    }
    while let Some(runner) = plan.runners.get(next.0 as usize) {
        next = match runner.run(row, machine) {
            Next::SURPRISE => match program.code.ops[next.0 as usize] {
                // Its tests follow, each with its own jump.
                Op::Table { .. } => Next(next.0 + 1),
                _ => match machine.step(program, row, host, next.0 as usize)? {
                    Stop::At(pc) => Next::at(&program.code, Target(pc as u32)),
                    Stop::Exit(status) => return Ok(status == 0),
                },
            },
            onward => onward,
        };
    }
    Ok(next == Next::TRUE)
}
