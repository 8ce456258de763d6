//! The tests of a table as one type, so that its runner holds neither a loop nor a dispatch.
//!
//! They take numbers only as numbers. Without a parser inside, the common runner is a few dozen
//! instructions that save no register.

use std::sync::Arc;

use super::runner::Runner;
use crate::link::quick::{NumberSet, Pair, Quick, Range, TextSet, Word};
use crate::link::{Next, TABLE_TESTS, Test, Workspace};
use crate::value::Value;

/// The quick form of a test of variables, with their slots.
#[derive(Clone)]
pub(super) enum Probe {
    One(usize, Quick),
    Two([usize; 2], Pair),
}

impl Probe {
    pub fn of(test: &Test) -> Option<Self> {
        match test {
            Test::Variable(input, question) => {
                Some(Probe::One(input.slot, question.quick.clone()?))
            }
            Test::Variables(inputs, comparison) => {
                Some(Probe::Two(inputs.map(|it| it.slot), comparison.numbers?))
            }
            _ => None,
        }
    }
}

pub(super) trait Tests: Send + Sync + 'static {
    /// Shifts one bit for each test into `bits`, from the right.
    fn shift_in(&self, bits: usize, row: &[Value<'_>]) -> Option<usize>;
}

impl Tests for () {
    #[inline(always)]
    fn shift_in(&self, bits: usize, _: &[Value<'_>]) -> Option<usize> {
        Some(bits)
    }
}

struct Then<A, B>(A, B);

impl<A: Tests, B: Tests> Tests for Then<A, B> {
    #[inline(always)]
    fn shift_in(&self, bits: usize, row: &[Value<'_>]) -> Option<usize> {
        self.1.shift_in(self.0.shift_in(bits, row)?, row)
    }
}

macro_rules! one_test {
    ($($type:ty => |$test:pat_param, $row:ident| $holds:expr;)*) => {$(
        impl Tests for $type {
            #[inline(always)]
            fn shift_in(&self, bits: usize, $row: &[Value<'_>]) -> Option<usize> {
                let $test = self;
                Some(bits * 2 + usize::from($holds?))
            }
        }
    )*};
}

#[inline(always)]
fn text<'a>(row: &[Value<'a>], slot: usize) -> Option<&'a [u8]> {
    if let Value::Text(text) = row.get(slot)? { Some(text) } else { None }
}

one_test! {
    (usize, Range) => |(slot, range), row| range.test_number(row.get(*slot)?);
    (usize, Word) => |(slot, word), row| word.test(text(row, *slot)?);
    (usize, Arc<TextSet>) => |(slot, set), row| set.contains(text(row, *slot)?);
    (usize, Arc<NumberSet>) => |(slot, set), row| set.contains_number(row.get(*slot)?);
    ([usize; 2], Pair) => |([left, right], pair), row| pair.test_numbers(row.get(*left)?, row.get(*right)?);
}

/// The slots of booleans.
impl Tests for Vec<usize> {
    #[inline(always)]
    fn shift_in(&self, bits: usize, row: &[Value<'_>]) -> Option<usize> {
        self.iter().try_fold(bits, |bits, &slot| match row.get(slot)? {
            Value::Bool(truth) => Some(bits * 2 + usize::from(*truth)),
            _ => None,
        })
    }
}

impl Tests for Vec<Probe> {
    #[inline(always)]
    fn shift_in(&self, bits: usize, row: &[Value<'_>]) -> Option<usize> {
        self.iter().try_fold(bits, |bits, probe| {
            let holds = match probe {
                Probe::One(slot, quick) => quick.test_parsed(row.get(*slot)?),
                Probe::Two([left, right], pair) => {
                    pair.test_numbers(row.get(*left)?, row.get(*right)?)
                }
            };
            Some(bits * 2 + usize::from(holds?))
        })
    }
}

pub(super) const OUTCOMES: usize = 1 << TABLE_TESTS;

struct TruthTable<T> {
    tests: T,
    rest: Rest,
}

pub(super) struct Rest {
    pub exits: [Next; OUTCOMES],
    /// Has the next try when a value is a surprise.
    pub otherwise: Box<dyn Runner>,
}

impl<T: Tests> Runner for TruthTable<T> {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        match self.tests.shift_in(0, row) {
            Some(bits) => self.rest.exits[bits % OUTCOMES],
            None => self.rest.otherwise.run(row, workspace),
        }
    }
}

impl Rest {
    fn with(self, tests: impl Tests) -> Box<dyn Runner> {
        Box::new(TruthTable { tests, rest: self })
    }
}

/// The probes of one table by kind, each kind in the order of its bits.
#[derive(Default)]
pub(super) struct Sorted {
    ranges: Vec<(usize, Range)>,
    words: Vec<(usize, Word)>,
    others: Vec<Probe>,
}

impl Sorted {
    /// Also gives each probe's bit.
    pub fn new(probes: impl Iterator<Item = Probe>) -> (Self, Vec<usize>) {
        fn push<T>(list: &mut Vec<T>, item: T) -> usize {
            list.push(item);
            list.len()
        }
        let mut all = Self::default();
        let place = |probe| match probe {
            Probe::One(slot, Quick::Range(it)) if all.ranges.len() < 4 => {
                (0, push(&mut all.ranges, (slot, it)))
            }
            Probe::One(slot, Quick::Word(it)) if all.words.len() < 2 => {
                (1, push(&mut all.words, (slot, it)))
            }
            _ => (2, push(&mut all.others, probe)),
        };
        let places: Vec<(usize, usize)> = probes.map(place).collect();
        let counts = [all.ranges.len(), all.words.len(), all.others.len()];
        let bit = |(kind, rank): (usize, usize)| counts[kind..].iter().sum::<usize>() - rank;
        (all, places.into_iter().map(bit).collect())
    }

    pub fn compile(self, rest: Rest) -> Box<dyn Runner> {
        match self.ranges[..] {
            [] => self.add_words((), rest),
            [a] => self.add_words(a, rest),
            [a, b] => self.add_words(Then(a, b), rest),
            [a, b, c] => self.add_words(Then(Then(a, b), c), rest),
            [a, b, c, d, ..] => self.add_words(Then(Then(a, b), Then(c, d)), rest),
        }
    }

    fn add_words(self, tests: impl Tests, rest: Rest) -> Box<dyn Runner> {
        match self.words[..] {
            [] => self.add_others(tests, rest),
            [a] => self.add_others(Then(tests, a), rest),
            [a, b, ..] => self.add_others(Then(tests, Then(a, b)), rest),
        }
    }

    fn add_others(self, tests: impl Tests, rest: Rest) -> Box<dyn Runner> {
        let flag = |probe: &Probe| {
            if let Probe::One(slot, Quick::True) = probe { Some(*slot) } else { None }
        };
        match &self.others[..] {
            [] => rest.with(tests),
            [Probe::One(slot, Quick::Texts(it))] => rest.with(Then(tests, (*slot, it.clone()))),
            [Probe::One(slot, Quick::Numbers(it))] => rest.with(Then(tests, (*slot, it.clone()))),
            [Probe::Two(slots, pair)] => rest.with(Then(tests, (*slots, *pair))),
            others => match others.iter().map(flag).collect::<Option<Vec<usize>>>() {
                Some(flags) => rest.with(Then(tests, flags)),
                None => rest.with(Then(tests, self.others)),
            },
        }
    }
}
