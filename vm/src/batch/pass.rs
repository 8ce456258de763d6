//! Sends the rows of a block through the linked code.

use std::sync::Arc;

use smallvec::SmallVec;

use super::block::{Block, Verdict};
use super::column::Column;
use super::judge::Judge;
use crate::bytecode::Op;
use crate::error::Fault;
use crate::host::Host;
use crate::interpret::{Executable, Machine, Stop};
use crate::link::operand::{Rows, WORDS};
use crate::link::{LinkedOp, Next, Plan, Work};
use crate::value::Value;
use crate::value::bitset::{first_bits, ones};

/// For each linked instruction, the rows that wait there.
#[derive(Default)]
pub(super) struct Waiting(Vec<Option<Rows>>);

pub(super) struct Pass<'a> {
    program: &'a Arc<Executable>,
    plan: &'a Plan,
    machine: &'a mut Machine,
    host: &'a mut dyn Host,
    columns: &'a [Column<'a>],
    waiting: &'a mut [Option<Rows>],
    /// The first row of the block.
    first: usize,
    /// The rows of the block for which the condition holds.
    accepted: Rows,
    /// The row that the interpreter is given, once it is needed. Only what it may read is loaded.
    row: SmallVec<[Value<'a>; 32]>,
    /// The first row known to fail. Those after it no longer matter.
    pub failure: Option<(usize, Fault)>,
}

impl<'a> Pass<'a> {
    pub fn new(
        (program, plan): (&'a Arc<Executable>, &'a Plan),
        machine: &'a mut Machine,
        host: &'a mut dyn Host,
        columns: &'a [Column<'a>],
        Waiting(waiting): &'a mut Waiting,
    ) -> Self {
        waiting.resize(plan.ops.len(), None);
        let (first, accepted, row, failure) = (0, [0; WORDS], SmallVec::new(), None);
        let mut pass =
            Self { program, plan, machine, host, columns, waiting, first, accepted, row, failure };
        let typed = program.inputs.iter().zip(columns);
        if let Some(misfit) = typed.filter_map(|(it, column)| column.first_misfit(it.ty()?)).min() {
            pass.load_all(misfit);
            pass.failure = program.check_row(&pass.row).err().map(|fault| (misfit, fault));
        }
        pass
    }

    /// Evaluates the judge's block, which starts at row `first`.
    pub fn block<'j>(&mut self, first: usize, judge: &mut Judge<'j>, answers: &mut [u64])
    where
        'a: 'j,
    {
        let count = self
            .failure
            .as_ref()
            .map_or(usize::MAX, |(row, _)| row.saturating_sub(first))
            .min(judge.sheet.count);
        (self.first, self.accepted) = (first, [0; WORDS]);
        let mut all = [u64::MAX; WORDS];
        if let Some([partial, beyond @ ..]) = all.get_mut(count / 64..) {
            *partial = first_bits(count % 64);
            beyond.fill(0);
        }
        if self.program.facts.has_state {
            self.interpret_each(&self.plan.ops[0], all.iter().copied());
        } else {
            let start = self.plan.start();
            match self.plan.ops.get(start.index()) {
                Some(op) => self.instruction(op, &all, judge),
                None => self.send(start, all.iter().copied()),
            }
            for (index, op) in self.plan.ops.iter().enumerate() {
                if self.waiting[index].is_some()
                    && let Some(rows) = self.waiting[index].take()
                {
                    self.instruction(op, &rows, judge);
                }
            }
        }
        answers.copy_from_slice(&self.accepted[..answers.len()]);
    }

    fn instruction<'j>(&mut self, op: &'j LinkedOp, rows: &Rows, judge: &mut Judge<'j>) {
        let Work::Test { test, exits: [no, yes], unsure: otherwise } = &op.work else {
            return self.interpret_each(op, rows.iter().copied());
        };
        let mut verdicts = [Verdict::default(); WORDS];
        judge.test(
            test,
            &op.slots,
            &mut Block { first: self.first, rows, verdicts: &mut verdicts },
        );
        let both = || rows.iter().zip(&verdicts);
        self.send(*no, both().map(|(rows, it)| rows & !(it.unsure | it.holds)));
        self.send(*yes, both().map(|(rows, it)| rows & !it.unsure & it.holds));
        let unsure = both().map(|(rows, it)| rows & it.unsure);
        match *otherwise {
            _ if is_empty(unsure.clone()) => {}
            Some(next) => self.send(next, unsure),
            None => self.interpret_each(op, unsure),
        }
    }

    #[inline(always)]
    fn send(&mut self, to: Next, rows: impl Iterator<Item = u64> + Clone) {
        // The first word mostly shows that there are some.
        let are_some = || rows.clone().next() != Some(0) || !is_empty(rows.clone());
        if to != Next::FALSE && (to == Next::TRUE || are_some()) {
            self.rows_at(to).iter_mut().zip(rows).for_each(|(word, more)| *word |= more);
        }
    }

    /// `next` is not the answer false.
    #[inline]
    fn rows_at(&mut self, next: Next) -> &mut Rows {
        match self.waiting.get_mut(next.index()) {
            Some(waiting) => waiting.get_or_insert([0; WORDS]),
            None => &mut self.accepted,
        }
    }

    #[inline(never)]
    fn interpret_each(&mut self, op: &LinkedOp, rows: impl Iterator<Item = u64>) {
        for (word, bit) in
            rows.enumerate().flat_map(|(word, bits)| ones(bits).map(move |bit| (word, bit)))
        {
            let row = self.first + word * 64 + bit;
            if self.failure.as_ref().is_some_and(|(failed, _)| *failed <= row) {
                return;
            }
            match self.plan.interpret(op, |pc| self.step(pc, row)) {
                Ok(Next::FALSE) => {}
                Ok(next) => self.rows_at(next)[word] |= 1 << bit,
                Err(fault) => self.failure = Some((row, fault)),
            }
        }
    }

    fn step(&mut self, mut pc: usize, row: usize) -> Result<Stop, Fault> {
        if self.program.facts.has_state {
            self.load_all(row);
            let truth = self.machine.evaluate(self.program, &self.row, self.host)?;
            return Ok(Stop::Exit(i32::from(!truth)));
        }
        // A row that had to be loaded whole is finished, or it might be loaded for each test.
        let is_whole = !self.load_stretch(pc, row);
        loop {
            match self.machine.step(self.program, &self.row, self.host, pc)? {
                Stop::At(next) if is_whole => pc = next,
                stop => return Ok(stop),
            }
        }
    }

    /// Loads what the instructions from `first` on read, unless they may read anything.
    fn load_stretch(&mut self, first: usize, row: usize) -> bool {
        let (program, columns) = (self.program, self.columns);
        self.row.resize(program.inputs.len(), Value::Unset);
        for pc in program.stretch(first) {
            let reads = match program.code.ops[pc] {
                Op::Load { read } | Op::TestVariable { read, .. } => [Some(read), None],
                Op::CompareVariables { left, right, .. } => [Some(left), Some(right)],
                Op::Apply { function, .. }
                    if program.code.functions[function.index()].0.reads_variables() =>
                {
                    self.load_all(row);
                    return false;
                }
                _ => continue,
            };
            for slot in reads.into_iter().flatten().map(|read| read.slot.index()) {
                self.row[slot] = columns[slot].value(row);
            }
        }
        true
    }

    fn load_all(&mut self, row: usize) {
        self.row.clear();
        self.row.extend(self.columns[..self.program.inputs.len()].iter().map(|it| it.value(row)));
    }
}

#[inline(always)]
fn is_empty(rows: impl Iterator<Item = u64>) -> bool {
    rows.fold(0, |any, word| any | word) == 0
}
