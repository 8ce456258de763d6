//! Sends the rows of a block through the instructions.

use smallvec::{SmallVec, smallvec};

use super::arithmetic::Formula;
use super::column::{Column, Data};
use super::{Block, Kernels, Rows, Verdict, WORDS, kernel};
use crate::bytecode::{IfUnset, Op, Read, Target};
use crate::error::Fault;
use crate::host::Host;
use crate::interpret::{Executable, Machine, Stop};
use crate::link::{LinkedOp, Probe};
use crate::value::Value;
use crate::value::bitset::{first_bits, ones};

pub(super) struct Pass<'a> {
    program: &'a std::sync::Arc<Executable>,
    steps: &'a [LinkedOp],
    machine: &'a mut Machine,
    host: &'a mut dyn Host,
    columns: &'a [Column<'a>],
    kernels: Kernels,
    waiting: &'a mut [Option<Rows>],
    /// The first row of the block.
    first: usize,
    /// The rows of the block for which the condition holds.
    accepted: Rows,
    /// The row that the interpreter is given.
    row: SmallVec<[Value<'a>; 32]>,
    /// The first row known to fail. Those after it no longer matter.
    failure: Option<(usize, Fault)>,
}

impl<'a> Pass<'a> {
    pub fn new(
        (program, steps): (&'a std::sync::Arc<Executable>, &'a [LinkedOp]),
        machine: &'a mut Machine,
        host: &'a mut dyn Host,
        columns: &'a [Column<'a>],
        kernels: Kernels,
        waiting: &'a mut [Option<Rows>],
    ) -> Self {
        let (first, accepted, failure) = (0, [0; WORDS], None);
        let row = smallvec![Value::Unset; program.inputs.len()];
        let mut pass = Self {
            program,
            steps,
            machine,
            host,
            columns,
            kernels,
            waiting,
            first,
            accepted,
            row,
            failure,
        };
        let typed = program.inputs.iter().zip(columns);
        if let Some(misfit) = typed.filter_map(|(it, column)| column.first_misfit(it.ty()?)).min() {
            pass.load_row(misfit, &[]);
            pass.failure = program.check_row(&pass.row).err().map(|fault| (misfit, fault));
        }
        pass
    }

    pub fn into_failure(self) -> Option<(usize, Fault)> {
        self.failure
    }

    /// Evaluates the block that starts at row `first` of `count`.
    pub fn block(&mut self, first: usize, count: usize, answers: &mut [u64]) {
        let end = self.failure.as_ref().map_or(count, |(row, _)| *row);
        if first >= end {
            return;
        }
        (self.first, self.accepted) = (first, [0; WORDS]);
        let mut all = [u64::MAX; WORDS];
        if let Some([partial, beyond @ ..]) = all.get_mut((end - first) / 64..) {
            *partial = first_bits((end - first) % 64);
            beyond.fill(0);
        }
        if self.program.facts.has_state {
            self.interpret_each(0, &all, &[]);
        } else {
            self.send(Target(0), &all);
            for pc in 0..self.waiting.len() {
                if let Some(rows) = self.waiting[pc].take() {
                    self.instruction(pc, &rows);
                }
            }
        }
        answers.copy_from_slice(&self.accepted[..answers.len()]);
    }

    fn instruction(&mut self, pc: usize, rows: &Rows) {
        match self.program.code.ops[pc] {
            Op::Table { .. } => self.send(Target(pc as u32 + 1), rows),
            Op::Jump { to } => self.send(to, rows),
            Op::TestVariable { read, yes, no, .. } => self.test(pc, *rows, &[read], [no, yes]),
            Op::CompareVariables { left, right, yes, no, .. } => {
                self.test(pc, *rows, &[left, right], [no, yes]);
            }
            _ => self.compute(pc, rows),
        }
    }

    /// A test whose operands go through the stack.
    fn compute(&mut self, pc: usize, rows: &Rows) {
        let Some(formula) = Formula::new(self.program, pc, self.columns) else {
            return self.interpret_each(pc, rows, &[]);
        };
        let mut verdicts = [Verdict::default(); WORDS];
        formula.test(self.kernels, &mut Block { first: self.first, rows, verdicts: &mut verdicts });
        let unsure = self.branch(rows, &verdicts, formula.exits);
        self.interpret_each(pc, &unsure, &[]);
    }

    fn test(&mut self, pc: usize, mut rows: Rows, reads: &[Read], mut exits: [Target; 2]) {
        let columns = self.columns;
        let column = |index: usize| &columns[reads[index].slot.index()];
        for index in 0..reads.len() {
            if let Some(validity) = column(index).validity {
                let unset =
                    std::array::from_fn(|it| rows[it] & !validity.word(self.first + it * 64));
                rows = std::array::from_fn(|word| rows[word] & !unset[word]);
                self.interpret_alike(pc, &unset, reads);
            }
        }
        if reads.len() == 1 && matches!(column(0).data, Data::Repeated(_)) {
            return self.interpret_alike(pc, &rows, reads);
        }

        let mut verdicts = [Verdict::default(); WORDS];
        let block = &mut Block { first: self.first, rows: &rows, verdicts: &mut verdicts };
        match &self.steps[pc] {
            LinkedOp::Quick { probe, exits: own_exits } => {
                exits = *own_exits;
                match &**probe {
                    Probe::One(_, quick) => kernel::quick(self.kernels, block, column(0), quick),
                    Probe::Two(_, pair) => {
                        kernel::pair(self.kernels, block, [column(0), column(1)], *pair)
                    }
                }
            }
            LinkedOp::Direct { read, check, scratch, .. } => {
                let scratch = &mut self.machine.scratches[*scratch];
                kernel::direct(self.kernels, block, column(0), (check, read.tidy), scratch);
            }
            LinkedOp::Interpret => return self.interpret_each(pc, &rows, reads),
        }
        let unsure = self.branch(&rows, &verdicts, exits);
        self.interpret_each(pc, &unsure, reads);
    }

    /// Sends on the rows that are decided, and gives back the others.
    fn branch(&mut self, rows: &Rows, verdicts: &[Verdict; WORDS], [no, yes]: [Target; 2]) -> Rows {
        let [mut fails, mut holds, mut unsure] = [[0; WORDS]; 3];
        for (word, verdict) in verdicts.iter().enumerate() {
            let decided = rows[word] & !verdict.unsure;
            unsure[word] = rows[word] & verdict.unsure;
            holds[word] = decided & verdict.holds;
            fails[word] = decided & !verdict.holds;
        }
        self.send(no, &fails);
        self.send(yes, &holds);
        unsure
    }

    #[inline]
    fn send(&mut self, to: Target, rows: &Rows) {
        let there = match self.program.code.ops[to.index()] {
            Op::Answer { truth: false } => return,
            Op::Answer { truth: true } => &mut self.accepted,
            _ if is_empty(rows) => return,
            _ => self.waiting[to.index()].get_or_insert([0; WORDS]),
        };
        add(there, rows);
    }

    /// For rows that have the same value in one variable: if no other counts, the first answers
    /// for all.
    fn interpret_alike(&mut self, pc: usize, rows: &Rows, reads: &[Read]) {
        if reads.len() > 1 || reads[0].if_unset == IfUnset::AskHost {
            return self.interpret_each(pc, rows, reads);
        }
        let Some(word) = rows.iter().position(|&word| word != 0) else { return };
        let first = word * 64 + rows[word].trailing_zeros() as usize;
        if let Some(Stop::At(next)) = self.interpret(pc, first, reads) {
            self.send(Target(next as u32), rows);
        }
    }

    /// With no `reads`, the code may read any variable.
    #[inline]
    fn interpret_each(&mut self, pc: usize, rows: &Rows, reads: &[Read]) {
        if is_empty(rows) {
            return;
        }
        for (word, &bits) in rows.iter().enumerate() {
            for bit in ones(bits) {
                let there = match self.interpret(pc, word * 64 + bit, reads) {
                    None => return,
                    Some(Stop::Exit(0)) => &mut self.accepted,
                    Some(Stop::Exit(_)) => continue,
                    Some(Stop::At(next)) => match self.program.code.ops[next] {
                        Op::Answer { truth: true } => &mut self.accepted,
                        Op::Answer { truth: false } => continue,
                        _ => self.waiting[next].get_or_insert([0; WORDS]),
                    },
                };
                there[word] |= 1 << bit;
            }
        }
    }

    /// Gives nothing for a row that fails, or that comes after one that does.
    fn interpret(&mut self, pc: usize, in_block: usize, reads: &[Read]) -> Option<Stop> {
        let row = self.first + in_block;
        if self.failure.as_ref().is_some_and(|(failed, _)| *failed <= row) {
            return None;
        }
        self.load_row(row, reads);
        let outcome = match self.program.facts.has_state {
            true => (self.machine.evaluate(self.program, &self.row, self.host))
                .map(|truth| Stop::Exit(i32::from(!truth))),
            false => self.machine.step(self.program, &self.row, self.host, pc),
        };
        outcome.map_err(|fault| self.failure = Some((row, fault))).ok()
    }

    fn load_row(&mut self, row: usize, reads: &[Read]) {
        if reads.is_empty() {
            self.row.iter_mut().zip(self.columns).for_each(|(it, column)| *it = column.value(row));
        }
        for slot in reads.iter().map(|read| read.slot.index()) {
            self.row[slot] = self.columns[slot].value(row);
        }
    }
}

#[inline]
fn is_empty(rows: &Rows) -> bool {
    rows.iter().fold(0, |any, word| any | word) == 0
}

#[inline]
fn add(to: &mut Rows, rows: &Rows) {
    to.iter_mut().zip(rows).for_each(|(word, more)| *word |= more);
}
