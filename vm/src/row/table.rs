//! A run of quick tests, all computed and then looked up in a truth table. On real data a
//! mispredicted jump costs more than several tests.
//!
//! Three runners have their try at a row, each slower and less easily surprised than the one before.

use super::runner::{Runner, Unknown};
use super::unrolled::{OUTCOMES, Probe, Rest, Sorted};
use crate::link::operand::Frame;
use crate::link::quick::QuickNumbers;
use crate::link::{LinkedOp, Next, TABLE_TESTS, Test, Work, Workspace};
use crate::value::Value;

/// A slot of the row, and the syntax in which to read it as a number, if that is wanted.
type Wanted = (usize, Option<QuickNumbers>);

/// Parses each numeric text once for all the tests that use it, and runs the table again on a short
/// row of its own.
struct Parsing<const N: usize> {
    inputs: [Wanted; N],
    table: Box<dyn Runner>,
    otherwise: Box<dyn Runner>,
}

impl<const N: usize> Parsing<N> {
    /// Places that are not needed repeat a slot that is not parsed.
    fn boxed(inputs: &[Wanted], [table, otherwise]: [Box<dyn Runner>; 2]) -> Box<dyn Runner> {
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

/// Takes unset, padded and accented values too.
struct Thorough {
    /// Each with its bit.
    tests: Box<[(Test, usize)]>,
    rest: Rest,
}

impl Runner for Thorough {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        let frame = &mut Frame::new(row, &[], workspace);
        let add = |bits, (test, bit): &(Test, usize)| {
            Some(bits | usize::from(test.of_variables(frame)?) << bit)
        };
        match self.tests.iter().try_fold(0, add) {
            Some(bits) => self.rest.exits[bits % OUTCOMES],
            None => self.rest.otherwise.run(row, workspace),
        }
    }
}

/// Whether `op` can start a table, if only of itself.
pub(super) fn suits(op: &LinkedOp) -> bool {
    op.test().and_then(Probe::of).is_some()
}

/// The table that starts at `first`. `otherwise` gets the rows for which some test has no answer.
pub(super) fn build(ops: &[LinkedOp], first: usize, otherwise: Box<dyn Runner>) -> Box<dyn Runner> {
    let run = &ops[first..][..usize::from(ops[first].table.max(1))];
    // For each instruction, its place among the distinct tests, and its exits.
    let (mut distinct, mut wiring) = (Vec::<&Test>::new(), Vec::<(usize, [Next; 2])>::new());
    for (index, op) in run.iter().enumerate() {
        let Work::Test { test, exits, .. } = &op.work else { return otherwise };
        let twin = run[..index].iter().position(|earlier| op.asks_the_same_as(earlier));
        wiring.push((twin.map_or(distinct.len(), |twin| wiring[twin].0), *exits));
        distinct.extend(twin.is_none().then_some(&**test));
    }
    let Some(probes) = distinct.iter().map(|it| Probe::of(it)).collect::<Option<Vec<_>>>() else {
        return otherwise;
    };
    let (sorted, bits) = Sorted::new(probes.iter().cloned());
    // The truth table comes from following the jumps, so the two cannot disagree.
    let mut exits = [Next::SURPRISE; OUTCOMES];
    for (outcomes, exit) in exits.iter_mut().enumerate().take(1 << bits.len()) {
        *exit = Next(first as u32);
        while let Some((test, exits)) = wiring.get(exit.index() - first) {
            *exit = exits[outcomes >> bits[*test] & 1];
        }
    }
    let tests = distinct.into_iter().cloned().zip(bits).collect();
    let thorough = Box::new(Thorough { tests, rest: Rest { exits, otherwise } });
    sorted.compile(Rest { exits, otherwise: parsing(&probes, exits, thorough) })
}

/// Goes before `otherwise` if several tests read one variable as a number.
fn parsing(
    probes: &[Probe],
    exits: [Next; OUTCOMES],
    otherwise: Box<dyn Runner>,
) -> Box<dyn Runner> {
    let mut is_worth_it = false;
    let mut inputs: Vec<Wanted> = Vec::new();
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
    let (sorted, _) = Sorted::new(moved);
    if !is_worth_it {
        return otherwise;
    }
    let runners = [sorted.compile(Rest { exits, otherwise: Box::new(Unknown) }), otherwise];
    match inputs.len() {
        1 | 2 => Parsing::<2>::boxed(&inputs, runners),
        3 | 4 => Parsing::<4>::boxed(&inputs, runners),
        _ => Parsing::<{ 2 * TABLE_TESTS }>::boxed(&inputs, runners),
    }
}
