//! Evaluating one row: the bytecode of a condition, linked into steps with their operands inline.

mod probe;
mod table;

use std::collections::HashMap;
use std::sync::Arc;

pub(crate) use probe::Probe;
use table::Table;

use crate::bytecode::{Bytecode, Facts, Op, PredicateId, Read, Target};
use crate::check::Check;
use crate::fault::Fault;
use crate::host::Host;
use crate::interpret::{Machine, Stop};
use crate::program::Linked;
use crate::value::{Type, Value};

/// Where to go on: an instruction, or one of the values below, which lie past all instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Next(u32);

impl Next {
    const TRUE: Next = Next(u32::MAX);
    const FALSE: Next = Next(u32::MAX - 1);
    /// A value was not of the everyday kind, and nothing is known yet.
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

/// One step for each instruction of a condition without state, and none for any other program.
pub(crate) struct Plan {
    pub entry: Entry,
    pub steps: Box<[Step]>,
}

pub(crate) enum Step {
    Table(Arc<dyn Table>),
    /// A quick test, and where it leads when it is false and when it is true.
    Quick(Box<Probe>, [Target; 2]),
    /// A test of a variable that has no quick form, such as a regex.
    Direct {
        read: Read,
        predicate: PredicateId,
        exits: [Next; 2],
    },
    Interpret,
}

/// The checks on the row and the first table, which for most conditions is all that there is.
#[derive(Clone)]
pub(crate) struct Entry {
    /// Too few values are a surprise. For a program without steps, any number is.
    least_values: usize,
    /// The types that the table does not check by itself.
    types: Box<[(usize, Type)]>,
    table: Option<Arc<dyn Table>>,
}

impl Entry {
    #[inline(always)]
    pub fn run(&self, row: &[Value<'_>]) -> Next {
        let fits = |&(slot, ty): &(usize, Type)| row.get(slot).is_some_and(|it| it.fits(ty));
        if row.len() < self.least_values || !self.types.iter().all(fits) {
            return Next::SURPRISE;
        }
        self.table.as_ref().map_or(Next(0), |table| table.run(row))
    }
}

impl Plan {
    pub fn new(code: &Bytecode, facts: &Facts, checks: &[Check]) -> Self {
        if facts.has_state {
            let entry = Entry { least_values: usize::MAX, types: Box::default(), table: None };
            return Self { entry, steps: Box::default() };
        }
        let mut known = HashMap::new();
        let step = |&op: &Op| match (Probe::new(op, code, checks, &mut known), op) {
            (Some((probe, exits)), _) => Step::Quick(Box::new(probe), exits),
            (None, Op::TestVariable { read, predicate, yes, no }) => {
                Step::Direct { read, predicate, exits: [no, yes].map(|it| Next::at(code, it)) }
            }
            (None, _) => Step::Interpret,
        };
        let mut steps: Box<[Step]> = code.ops.iter().map(step).collect();
        let covered = |pc: usize| match code.ops[pc] {
            Op::Table { count } => pc + 1..pc + 1 + count as usize,
            _ => pc..pc + 1,
        };
        for pc in (0..steps.len()).filter(|&pc| matches!(code.ops[pc], Op::Table { .. })) {
            steps[pc] =
                table::build(code, &steps, covered(pc)).map_or(Step::Interpret, Step::Table);
        }

        let table = match &steps[0] {
            Step::Table(table) => Some(Arc::clone(table)),
            _ => table::build(code, &steps, 0..1),
        };
        let is_checked = |slot: usize, ty: Type| {
            let checks = |step: &Step| matches!(step, Step::Quick(it, _) if it.demands(slot, ty));
            table.is_some() && steps[covered(0)].iter().any(checks)
        };
        let types = (code.variables.iter().enumerate())
            .filter_map(|(slot, variable)| Some((slot, variable.ty()?)))
            .filter(|&(slot, ty)| !is_checked(slot, ty));
        let entry = Entry { least_values: code.variables.len(), types: types.collect(), table };
        Self { entry, steps }
    }
}

/// Goes on from where the entry left off.
#[inline]
pub(crate) fn resume(
    program: &Linked,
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
        next = Next(u32::from(matches!(program.plan.steps[0], Step::Table(_))));
    }
    while let Some(step) = program.plan.steps.get(next.0 as usize) {
        let onward = match step {
            Step::Table(table) => Some(match table.run(row) {
                Next::SURPRISE => Next(next.0 + 1),
                onward => onward,
            }),
            Step::Quick(probe, exits) => {
                probe.test(row).map(|holds| Next::at(&program.code, exits[usize::from(holds)]))
            }
            Step::Direct { read, predicate, exits } => {
                let (id, value) = (predicate.index(), row[read.slot.index()]);
                let holds =
                    program.checks[id].try_test(value, read.tidy, &mut machine.scratches[id]);
                holds.map(|holds| exits[usize::from(holds)])
            }
            Step::Interpret => None,
        };
        next = match onward {
            Some(onward) => onward,
            None => match machine.step(program, row, host, next.0 as usize)? {
                Stop::At(pc) => Next::at(&program.code, Target(pc as u32)),
                Stop::Exit(status) => return Ok(status == 0),
            },
        };
    }
    Ok(next == Next::TRUE)
}
