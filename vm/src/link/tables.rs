//! Finds runs of cheap tests, which a row computes all at once and looks up in a truth table. On real
//! data a mispredicted jump costs more than several tests.

use smallvec::SmallVec;

use super::draft::Next;
use super::op::{LinkedOp, Work};
use super::quick::Quick;
use super::test::Test;

/// The most tests in one table, which then has 2^6 rows.
pub(crate) const TABLE_TESTS: usize = 6;

/// Costs count in tests of a number. A table may cost this much, or twice the cheapest way through
/// its jumps, since on data where that way is the usual one all the rest is computed in vain.
const ALLOWANCE: usize = 3;

pub(super) fn mark(ops: &mut [LinkedOp]) {
    let usual = (0..ops.len() as u32).map(Next).filter(|it| ops[it.index()].is_usual);
    let mut rest = &usual.collect::<Vec<Next>>()[..];
    while let Some(first) = rest.first() {
        let costs = rest.iter().take(TABLE_TESTS).map_while(|it| cost(&ops[it.index()]));
        let costs: SmallVec<[usize; TABLE_TESTS]> = costs.collect();
        let length =
            (2..=costs.len()).rfind(|&length| is_worth_a_table(ops, &rest[..length], &costs));
        ops[first.index()].table = rest[..length.unwrap_or(0)].into();
        rest = &rest[length.unwrap_or(1)..];
    }
}

fn is_worth_a_table(ops: &[LinkedOp], tests: &[Next], costs: &[usize]) -> bool {
    let (mut total, mut cheapest) = (0, [0; TABLE_TESTS]);
    for (index, op) in tests.iter().map(|it| &ops[it.index()]).enumerate().rev() {
        let Work::Test { exits, .. } = op.work else { return false };
        let is_copy = tests[..index].iter().any(|it| op.asks_the_same_as(&ops[it.index()]));
        total += if is_copy { 0 } else { costs[index] };
        let onward =
            exits.map(|to| tests.iter().position(|&it| it == to).map_or(0, |it| cheapest[it]));
        cheapest[index] = costs[index] + onward[0].min(onward[1]);
    }
    total <= ALLOWANCE.max(2 * cheapest[0])
}

fn cost(op: &LinkedOp) -> Option<usize> {
    match op.test()? {
        Test::Variable(_, question) => Some(match question.quick.as_ref()? {
            Quick::Range(_) | Quick::True | Quick::Set | Quick::NonEmpty => 1,
            Quick::MultipleOf(_) => 2,
            Quick::Word(_) | Quick::Texts(_) | Quick::Numbers(_) => 3,
        }),
        Test::Variables(_, comparison) => comparison.numbers.map(|_| 2),
        Test::Formula(quick, _) if quick.formula.steps.len() <= 4 => Some(3),
        _ => None,
    }
}
