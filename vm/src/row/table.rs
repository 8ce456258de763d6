//! A run of quick tests, all computed and then looked up in a truth table.
//!
//! On real data a mispredicted jump costs more than several tests. A table is compiled for its
//! numbers of ranges and words, so that it holds neither a loop nor a dispatch.

use std::ops;
use std::sync::Arc;

use super::{Next, Probe, Step};
use crate::bytecode::{Bytecode, Op};
use crate::quick::{Quick, QuickNumbers, Range, TextSet, Word};
use crate::value::Value;

const ROWS: usize = 1 << Op::TABLE_TESTS;

pub(crate) trait Table: Send + Sync {
    fn run(&self, row: &[Value<'_>]) -> Next;
}

struct Compiled<T> {
    tests: T,
    exits: [Next; ROWS],
}

impl<T: Tests> Table for Compiled<T> {
    fn run(&self, row: &[Value<'_>]) -> Next {
        match self.tests.shift_in(0, row, &mut Parsed::default()) {
            Some(bits) => self.exits[bits % ROWS],
            None => Next::SURPRISE,
        }
    }
}

trait Tests: Send + Sync + 'static {
    /// Shifts one bit for each test into `bits`, from the right.
    fn shift_in(&self, bits: usize, row: &[Value<'_>], parsed: &mut Parsed) -> Option<usize>;
}

#[inline(always)]
fn shifted(bits: usize, holds: bool) -> usize {
    bits * 2 + usize::from(holds)
}

/// The latest two numeric texts that were parsed, by slot, for the other tests that use them.
#[derive(Default)]
struct Parsed([Option<(usize, f64)>; 2]);

impl Parsed {
    #[inline(always)]
    fn float(&mut self, numbers: QuickNumbers, slot: usize, value: &Value<'_>) -> Option<f64> {
        if !matches!(value, Value::Text(_)) {
            return numbers.float(value);
        }
        match self.0 {
            [Some((known, float)), _] | [_, Some((known, float))] if known == slot => Some(float),
            [latest, _] => {
                let float = numbers.float(value)?;
                self.0 = [Some((slot, float)), latest];
                Some(float)
            }
        }
    }
}

impl Tests for (usize, Range) {
    #[inline(always)]
    fn shift_in(&self, bits: usize, row: &[Value<'_>], parsed: &mut Parsed) -> Option<usize> {
        let (slot, range) = self;
        let holds = match row.get(*slot)? {
            Value::Int(int) => range.has_integer(*int),
            value => range.has_float(parsed.float(range.numbers, *slot, value)?),
        };
        Some(shifted(bits, holds))
    }
}

impl Tests for (usize, Word) {
    #[inline(always)]
    fn shift_in(&self, bits: usize, row: &[Value<'_>], _: &mut Parsed) -> Option<usize> {
        let Value::Text(text) = row.get(self.0)? else { return None };
        Some(shifted(bits, self.1.test(text)?))
    }
}

impl Tests for (usize, Arc<TextSet>) {
    #[inline(always)]
    fn shift_in(&self, bits: usize, row: &[Value<'_>], _: &mut Parsed) -> Option<usize> {
        let Value::Text(text) = row.get(self.0)? else { return None };
        Some(shifted(bits, self.1.contains(text)?))
    }
}

impl Tests for Vec<Probe> {
    #[inline(always)]
    fn shift_in(&self, mut bits: usize, row: &[Value<'_>], parsed: &mut Parsed) -> Option<usize> {
        for probe in self {
            let holds = match probe {
                Probe::One(..) => probe.test(row)?,
                Probe::Two(slots, pair) => {
                    let sides = [row.get(slots[0])?, row.get(slots[1])?];
                    pair.test_with(sides, |side| {
                        parsed.float(pair.numbers, slots[side], sides[side])
                    })?
                }
            };
            bits = shifted(bits, holds);
        }
        Some(bits)
    }
}

impl<T: Tests, const N: usize> Tests for [T; N] {
    #[inline(always)]
    fn shift_in(&self, mut bits: usize, row: &[Value<'_>], parsed: &mut Parsed) -> Option<usize> {
        for test in self {
            bits = test.shift_in(bits, row, parsed)?;
        }
        Some(bits)
    }
}

impl<A: Tests, B: Tests, C: Tests> Tests for (A, B, C) {
    #[inline(always)]
    fn shift_in(&self, bits: usize, row: &[Value<'_>], parsed: &mut Parsed) -> Option<usize> {
        let bits = self.0.shift_in(bits, row, parsed)?;
        let bits = self.1.shift_in(bits, row, parsed)?;
        self.2.shift_in(bits, row, parsed)
    }
}

/// The probes of one table by kind, each kind in the order of its bits.
#[derive(Default)]
struct Sorted {
    ranges: Vec<(usize, Range)>,
    words: Vec<(usize, Word)>,
    others: Vec<Probe>,
}

/// The table for the steps in `run`, if all of them are quick.
pub(super) fn build(
    code: &Bytecode,
    steps: &[Step],
    run: ops::Range<usize>,
) -> Option<Arc<dyn Table>> {
    let mut sorted = Sorted::default();
    // For each step, its kind and its place among the probes of that kind.
    let mut places: Vec<(usize, usize)> = Vec::new();
    let mut exits = Vec::new();
    for pc in run.clone() {
        let Step::Quick(probe, own_exits) = &steps[pc] else { return None };
        exits.push(*own_exits);
        let repeats = pc > run.start && code.ops[pc].asks_the_same_as(code.ops[pc - 1]);
        places.push(if repeats { places[places.len() - 1] } else { sorted.add(probe) });
    }
    let counts = [sorted.ranges.len(), sorted.words.len(), sorted.others.len()];
    let bit = |(kind, index): (usize, usize)| counts[kind..].iter().sum::<usize>() - 1 - index;
    let bits: Vec<usize> = places.into_iter().map(bit).collect();
    // The truth table comes from following the jumps, so the two cannot disagree.
    let follow = |outcomes: usize| {
        let mut step = 0;
        loop {
            let target = exits[step][outcomes >> bits[step] & 1];
            if !run.contains(&target.index()) {
                return Next::at(code, target);
            }
            step = target.index() - run.start;
        }
    };
    Some(sorted.compile(std::array::from_fn(follow)))
}

impl Sorted {
    const MOST_RANGES: usize = 4;
    const MOST_WORDS: usize = 2;

    fn add(&mut self, probe: &Probe) -> (usize, usize) {
        fn push<T>(list: &mut Vec<T>, item: T) -> usize {
            list.push(item);
            list.len() - 1
        }
        match probe {
            Probe::One(slot, Quick::Range(range)) if self.ranges.len() < Self::MOST_RANGES => {
                (0, push(&mut self.ranges, (*slot, *range)))
            }
            Probe::One(slot, Quick::Word(word)) if self.words.len() < Self::MOST_WORDS => {
                (1, push(&mut self.words, (*slot, *word)))
            }
            _ => (2, push(&mut self.others, probe.clone())),
        }
    }

    fn compile(self, exits: [Next; ROWS]) -> Arc<dyn Table> {
        match self.ranges[..] {
            [] => self.with_ranges([], exits),
            [a] => self.with_ranges([a], exits),
            [a, b] => self.with_ranges([a, b], exits),
            [a, b, c] => self.with_ranges([a, b, c], exits),
            [a, b, c, d, ..] => self.with_ranges([a, b, c, d], exits),
        }
    }

    fn with_ranges<const N: usize>(
        self,
        ranges: [(usize, Range); N],
        exits: [Next; ROWS],
    ) -> Arc<dyn Table> {
        match self.words[..] {
            [] => self.with_words(ranges, [], exits),
            [a] => self.with_words(ranges, [a], exits),
            [a, b, ..] => self.with_words(ranges, [a, b], exits),
        }
    }

    fn with_words<const N: usize>(
        self,
        ranges: impl Tests,
        words: [(usize, Word); N],
        exits: [Next; ROWS],
    ) -> Arc<dyn Table> {
        match &self.others[..] {
            [] => Arc::new(Compiled { tests: (ranges, words, [] as [Vec<Probe>; 0]), exits }),
            [Probe::One(slot, Quick::Texts(set))] => {
                Arc::new(Compiled { tests: (ranges, words, (*slot, Arc::clone(set))), exits })
            }
            _ => Arc::new(Compiled { tests: (ranges, words, self.others), exits }),
        }
    }
}
