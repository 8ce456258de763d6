//! A run of quick tests, all computed and then looked up in a truth table. On real data a
//! mispredicted jump costs more than several tests.

use std::ops::Range;

use super::unrolled::{Sorted, Tests};
use super::{Next, Runner, Unknown};
use crate::bytecode::{Bytecode, Op, Target};
use crate::interpret::Machine;
use crate::link::quick::QuickNumbers;
use crate::link::{LinkedOp, Probe};
use crate::value::Value;

const ROWS: usize = 1 << Op::TABLE_TESTS;

struct TruthTable<T> {
    tests: T,
    rest: Rest,
}

pub(super) struct Rest {
    exits: [Next; ROWS],
    /// Has the next try when a value is a surprise.
    otherwise: Box<dyn Runner>,
}

impl<T: Tests> Runner for TruthTable<T> {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next {
        match self.tests.shift_in(0, row) {
            Some(bits) => self.rest.exits[bits % ROWS],
            None => self.rest.otherwise.run(row, machine),
        }
    }
}

impl Rest {
    pub fn with(self, tests: impl Tests) -> Box<dyn Runner> {
        Box::new(TruthTable { tests, rest: self })
    }
}

/// A slot of the row, and the syntax in which to read it as a number, if that is wanted.
type Input = (usize, Option<QuickNumbers>);

/// Parses each numeric text once for all the tests that use it, and runs the table again on a short
/// row of its own.
struct Parsing<const N: usize> {
    inputs: [Input; N],
    table: Box<dyn Runner>,
}

impl<const N: usize> Parsing<N> {
    /// Places that are not needed repeat a slot that is not parsed.
    fn boxed(inputs: &[Input], table: Box<dyn Runner>) -> Box<dyn Runner> {
        let inputs = std::array::from_fn(|index| inputs.get(index).copied().unwrap_or((0, None)));
        Box::new(Self { inputs, table })
    }

    #[inline(always)]
    fn parse<'a>(&self, row: &[Value<'a>], parsed: &mut [Value<'a>; N]) -> Option<()> {
        for (place, &(slot, numbers)) in parsed.iter_mut().zip(&self.inputs) {
            match (row.get(slot)?, numbers) {
                (Value::Text(text), Some(numbers)) => {
                    *place = numbers.parse_to(text, Value::Int, Value::Float)?
                }
                (value, _) => copy(value, numbers.is_some(), place),
            }
        }
        Some(())
    }
}

/// Out of line, or a parsed number would be written as three words too.
#[inline(never)]
fn copy<'a>(value: &Value<'a>, wants_number: bool, place: &mut Value<'a>) {
    *place = match *value {
        Value::Bool(truth) if wants_number => Value::Int(i64::from(truth)),
        other => other,
    };
}

impl<const N: usize> Runner for Parsing<N> {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next {
        let mut parsed = [Value::Unset; N];
        match self.parse(row, &mut parsed) {
            Some(()) => self.table.run(&parsed, machine),
            None => Next::SURPRISE,
        }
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
pub(super) fn build(code: &Bytecode, steps: &[LinkedOp], pc: usize) -> Option<Box<dyn Runner>> {
    let run = covered(code, pc);
    let (mut probes, mut tests) = (Vec::new(), Vec::<(usize, _)>::new());
    for (index, &op) in code.ops[run.clone()].iter().enumerate() {
        let LinkedOp::Quick { probe, exits } = &steps[run.start + index] else { return None };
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
    let table = sorted.compile(Rest { exits, otherwise: Box::new(Unknown) });
    match inputs.len() {
        1 => Parsing::<1>::boxed(&inputs, table),
        2 => Parsing::<2>::boxed(&inputs, table),
        3 => Parsing::<3>::boxed(&inputs, table),
        4 => Parsing::<4>::boxed(&inputs, table),
        _ => Parsing::<{ 2 * Op::TABLE_TESTS }>::boxed(&inputs, table),
    }
}
