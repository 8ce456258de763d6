//! A run of quick tests, all computed and then looked up in a truth table. On real data a
//! mispredicted jump costs more than several tests.
//!
//! Three runners have their try at a row, each slower and less easily surprised than the one before.

use std::sync::Arc;

use smallvec::SmallVec;

use super::runner::{Runner, Unknown};
use super::unrolled::{OUTCOMES, Probe, Rest, Sorted};
use crate::link::quick::QuickNumbers;
use crate::link::{LinkedOp, Next, TABLE_TESTS, Work, Workspace};
use crate::value::Value;

/// A slot of the row, and the syntax in which to read it as a number, if that is wanted.
type Fetch = (usize, Option<QuickNumbers>);

/// Parses each numeric text once for all the tests that use it, and runs the table again on a short
/// row of its own.
struct Parsing<const N: usize> {
    inputs: [Fetch; N],
    table: Box<dyn Runner>,
    otherwise: Box<dyn Runner>,
}

impl<const N: usize> Parsing<N> {
    /// Places that are not needed repeat a slot that is not parsed.
    fn boxed(inputs: &[Fetch], [table, otherwise]: [Box<dyn Runner>; 2]) -> Box<dyn Runner> {
        let inputs = std::array::from_fn(|index| inputs.get(index).copied().unwrap_or((0, None)));
        Box::new(Self { inputs, table, otherwise })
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
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        let mut parsed = [Value::Unset; N];
        match self.parse(row, &mut parsed).map(|()| self.table.run(&parsed, workspace)) {
            Some(Next::SURPRISE) | None => self.otherwise.run(row, workspace),
            Some(next) => next,
        }
    }
}

/// Asks each test's own runner, which takes any value.
struct Thorough {
    tests: Box<[OwnRunner]>,
    rest: Rest,
}

struct OwnRunner {
    runner: Arc<dyn Runner>,
    /// Its exit for true.
    yes: Next,
    bit: usize,
}

impl Runner for Thorough {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        let mut bits = 0;
        for OwnRunner { runner, yes, bit } in &self.tests {
            match runner.run(row, workspace) {
                Next::SURPRISE => return self.rest.otherwise.run(row, workspace),
                next => bits |= usize::from(next == *yes) << bit,
            }
        }
        self.rest.exits[bits % OUTCOMES]
    }
}

/// Whether `op` runs best as a table of itself alone.
pub(super) fn suits(op: &LinkedOp) -> bool {
    op.test().and_then(Probe::of).is_some()
}

/// `singles` has a runner for each of `ops`. `otherwise` gets the rows for which some test has no answer.
pub(super) fn build(
    (ops, singles): (&[LinkedOp], &[Arc<dyn Runner>]),
    table: &[Next],
    otherwise: Box<dyn Runner>,
) -> Box<dyn Runner> {
    // For each instruction, its place among the distinct tests, and its exits.
    let (mut distinct, mut wiring) = (Vec::<(usize, [Next; 2])>::new(), Vec::new());
    for index in table.iter().map(|next| next.index()) {
        let Work::Test { exits, .. } = ops[index].work else { return otherwise };
        // Only by its exits does a runner tell its answer.
        let is_twin = |&(it, [no, yes]): &(usize, [Next; 2])| {
            no != yes && ops[index].asks_the_same_as(&ops[it])
        };
        let twin = distinct.iter().position(is_twin);
        wiring.push((twin.unwrap_or(distinct.len()), exits));
        distinct.extend(twin.is_none().then_some((index, exits)));
    }
    let probes: Option<Vec<Probe>> =
        distinct.iter().map(|it| Probe::of(ops[it.0].test()?)).collect();
    let (sorted, bits) = probes.clone().map(|it| Sorted::new(it.into_iter())).unzip();
    let bits = bits.unwrap_or_else(|| (0..distinct.len()).collect());
    // The truth table comes from following the jumps, so the two cannot disagree.
    let mut exits = [Next::SURPRISE; OUTCOMES];
    for (outcomes, exit) in exits.iter_mut().enumerate().take(1 << bits.len()) {
        let follow = |at: Next, (&place, (test, exits)): (&Next, &(usize, [Next; 2]))| {
            if at == place { exits[outcomes >> bits[*test] & 1] } else { at }
        };
        *exit = table.iter().zip(&wiring).fold(table[0], follow);
    }
    let test = |(&(index, [_, yes]), bit): (&(usize, [Next; 2]), usize)| OwnRunner {
        runner: Arc::clone(&singles[index]),
        yes,
        bit,
    };
    let tests = distinct.iter().zip(bits).map(test).collect();
    let thorough = Box::new(Thorough { tests, rest: Rest { exits, otherwise } });
    match sorted.zip(probes) {
        Some((sorted, probes)) => {
            sorted.compile(Rest { exits, otherwise: parsing(&probes, exits, thorough) })
        }
        None => thorough,
    }
}

/// Goes before `otherwise` if several tests read one variable as a number.
fn parsing(
    probes: &[Probe],
    exits: [Next; OUTCOMES],
    otherwise: Box<dyn Runner>,
) -> Box<dyn Runner> {
    let mut is_worth_it = false;
    let mut inputs: Vec<Fetch> = Vec::new();
    let mut place = |slot: usize, numbers: Option<QuickNumbers>| {
        let input = (slot, numbers.filter(|numbers| !numbers.is_typed()));
        let known = inputs.iter().position(|known| *known == input);
        is_worth_it |= known.is_some() && input.1.is_some();
        known.unwrap_or_else(|| {
            inputs.push(input);
            inputs.len() - 1
        })
    };
    let moved = probes.iter().map(|probe| match probe {
        Probe::One(slot, quick) => Probe::One(place(*slot, quick.numbers()), quick.clone()),
        Probe::Two(slots, pair) => Probe::Two(slots.map(|it| place(it, Some(pair.numbers))), *pair),
    });
    let moved: SmallVec<[Probe; TABLE_TESTS]> = moved.collect();
    if !is_worth_it {
        return otherwise;
    }
    let (sorted, _) = Sorted::new(moved.into_iter());
    let runners = [sorted.compile(Rest { exits, otherwise: Box::new(Unknown) }), otherwise];
    match inputs.len() {
        1 | 2 => Parsing::<2>::boxed(&inputs, runners),
        3 | 4 => Parsing::<4>::boxed(&inputs, runners),
        _ => Parsing::<{ 2 * TABLE_TESTS }>::boxed(&inputs, runners),
    }
}
