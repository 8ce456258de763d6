//! A run of quick tests, all computed and then looked up in a truth table. On real data a
//! mispredicted jump costs more than several tests.

use std::ops::Range;

use super::lean::{Finish, Sorted, Tests};
use super::{Next, Probe, Runner, Step, Unknown};
use crate::bytecode::{Bytecode, Op, Target};
use crate::interpret::Machine;
use crate::quick::QuickNumbers;
use crate::value::Value;

const ROWS: usize = 1 << Op::TABLE_TESTS;

struct Table<T> {
    tests: T,
    rest: Rest,
}

struct Rest {
    exits: [Next; ROWS],
    /// Has the next try when a value is a surprise.
    otherwise: Box<dyn Runner>,
}

impl<T: Tests> Runner for Table<T> {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next {
        match self.tests.shift_in(0, row) {
            Some(bits) => self.rest.exits[bits % ROWS],
            None => self.rest.otherwise.run(row, machine),
        }
    }
}

impl Finish for Rest {
    type Output = Box<dyn Runner>;

    fn finish(self, tests: impl Tests) -> Self::Output {
        Box::new(Table { tests, rest: self })
    }
}

/// A slot of the row, and the syntax in which to read it as a number, if that is wanted.
type Input = (usize, Option<QuickNumbers>);

/// Parses each numeric text once for all the tests that use it, and runs the table again on a short
/// row of its own.
struct Parsing<const N: usize> {
    inputs: Box<[Input]>,
    table: Box<dyn Runner>,
}

impl<const N: usize> Runner for Parsing<N> {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next {
        let mut parsed = [Value::Unset; N];
        for (place, &(slot, numbers)) in parsed.iter_mut().zip(&self.inputs) {
            let Some(value) = row.get(slot) else { return Next::SURPRISE };
            *place = match (value, numbers) {
                (Value::Text(text), Some(numbers)) => match numbers.parse(text) {
                    Some(float) => Value::Float(float),
                    None => return Next::SURPRISE,
                },
                (Value::Bool(truth), Some(_)) => Value::Int(i64::from(*truth)),
                _ => *value,
            };
        }
        self.table.run(&parsed, machine)
    }
}

/// The tests that a `table` at `pc` covers. Any other instruction covers itself.
pub(super) fn covered(code: &Bytecode, pc: usize) -> Range<usize> {
    match code.ops[pc] {
        Op::Table { count } => pc + 1..pc + 1 + count as usize,
        _ => pc..pc + 1,
    }
}

/// The table for the tests that `pc` covers, if all of them are quick.
pub(super) fn build(code: &Bytecode, steps: &[Step], pc: usize) -> Option<Box<dyn Runner>> {
    let run = covered(code, pc);
    let (mut probes, mut tests) = (Vec::new(), Vec::<(usize, _)>::new());
    for (index, &op) in code.ops[run.clone()].iter().enumerate() {
        let Step::Quick { probe, exits } = &steps[run.start + index] else { return None };
        let twin = (0..index).find(|earlier| op.asks_the_same_as(code.ops[run.start + earlier]));
        tests.push((twin.map_or(probes.len(), |twin| tests[twin].0), *exits));
        probes.extend(twin.is_none().then_some(&**probe));
    }
    let (sorted, bits) = Sorted::new(probes.iter().copied().cloned());
    // The truth table comes from following the jumps, so the two cannot disagree.
    let mut exits = [Next::SURPRISE; ROWS];
    for (outcomes, exit) in exits.iter_mut().enumerate().take(1 << bits.len()) {
        let mut target = Target(run.start as u32);
        while run.contains(&target.index()) {
            let (probe, exits) = tests[target.index() - run.start];
            target = exits[outcomes >> bits[probe] & 1];
        }
        *exit = Next::at(code, target);
    }
    Some(sorted.compile(Rest { exits, otherwise: parsing(&probes, exits) }))
}

fn parsing(probes: &[&Probe], exits: [Next; ROWS]) -> Box<dyn Runner> {
    let mut inputs: Vec<Input> = Vec::new();
    let mut place = |slot: usize, numbers: Option<QuickNumbers>| {
        let input = (slot, numbers.filter(|numbers| !numbers.is_typed()));
        inputs.iter().position(|known| *known == input).unwrap_or_else(|| {
            inputs.push(input);
            inputs.len() - 1
        })
    };
    let moved = probes.iter().map(|probe| match probe {
        Probe::One(slot, quick) => Probe::One(place(*slot, quick.numbers()), quick.clone()),
        Probe::Two(slots, pair) => Probe::Two(slots.map(|it| place(it, Some(pair.numbers))), *pair),
    });
    let (sorted, _) = Sorted::new(moved);
    if inputs.iter().all(|(_, numbers)| numbers.is_none()) {
        return Box::new(Unknown);
    }
    let (inputs, table) =
        (inputs.into_boxed_slice(), sorted.compile(Rest { exits, otherwise: Box::new(Unknown) }));
    match inputs.len() {
        0..=3 => Box::new(Parsing::<3> { inputs, table }),
        _ => Box::new(Parsing::<{ 2 * Op::TABLE_TESTS }> { inputs, table }),
    }
}
