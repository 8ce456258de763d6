//! Finds runs of cheap tests, which a row computes all at once and looks up in a truth table. On real
//! data a mispredicted jump costs more than several tests.

use smallvec::SmallVec;

use super::op::{LinkedOp, Work};
use super::quick::Quick;
use super::test::Test;

/// The most tests in one table, which then has 2^6 rows.
pub(crate) const TABLE_TESTS: usize = 6;

/// Costs count in tests of a number. A table may cost this much, or twice the cheapest way through
/// its jumps, since on data where that way is the usual one all the rest is computed in vain.
const ALLOWANCE: usize = 3;

pub(super) fn mark(ops: &mut [LinkedOp]) {
    let mut start = 0;
    while start < ops.len() {
        let costs = ops[start..].iter().take(TABLE_TESTS).map_while(cost);
        let costs: SmallVec<[usize; TABLE_TESTS]> = costs.collect();
        let pays = |&length: &usize| is_worth_a_table(&ops[start..][..length], start, &costs);
        let length = (2..=costs.len()).rfind(pays).unwrap_or(1);
        ops[start].table = length as u8;
        start += length;
    }
}

fn is_worth_a_table(tests: &[LinkedOp], first: usize, costs: &[usize]) -> bool {
    let (mut total, mut cheapest) = (0, [0; TABLE_TESTS]);
    for (index, op) in tests.iter().enumerate().rev() {
        let Work::Test { exits, .. } = op.work else { return false };
        let is_copy = tests[..index].iter().any(|earlier| op.asks_the_same_as(earlier));
        total += if is_copy { 0 } else { costs[index] };
        let onward = exits.map(|to| *cheapest.get(to.index() - first).unwrap_or(&0));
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
        _ => None,
    }
}
