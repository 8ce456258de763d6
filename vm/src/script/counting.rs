//! What loops mostly consist of: testing an integer, stepping one, and jumping back.

use crate::interpret::State;
use crate::link::formula::{Formula, Operation, Step, Term};
use crate::link::quick::Quick;
use crate::link::{LinkedOp, Next, Plan, Question, Test, Work};
use crate::variable::Slot;

/// A linked instruction, for when its variable holds an integer.
#[repr(u8)]
pub(super) enum Counting {
    Other,
    Range {
        slot: usize,
        first: i64,
        count: u64,
        exits: [Next; 2],
    },
    Set {
        slot: Slot,
        value: i64,
        next: Next,
    },
    /// The integer in `from` must be smaller than `limit`.
    Add {
        slot: Slot,
        from: usize,
        amount: i64,
        limit: u64,
        next: Next,
    },
    Repeat(Next),
}

impl Counting {
    pub fn new(plan: &Plan, op: &LinkedOp) -> Self {
        let counting = match op.work {
            Work::Test { ref test, exits, .. } => match &**test {
                Test::Variable(input, Question { quick: Some(Quick::Range(range)), .. }) => {
                    let (first, count) = (range.first_integer, range.integer_count);
                    Some(Counting::Range { slot: input.slot, first, count, exits })
                }
                _ => None,
            },
            Work::Store { slot, ref formula, next, .. } => {
                formula.as_ref().and_then(|formula| Self::store(slot, formula, next))
            }
            Work::Repeat(to) => plan.entry(to as usize).map(Counting::Repeat),
            Work::Interpret => None,
        };
        counting.unwrap_or(Counting::Other)
    }

    fn store(slot: Slot, formula: &Formula, next: Next) -> Option<Self> {
        let amount = match *formula.steps {
            [] => 0.0,
            [Step { operation: Operation::Add, term: Term::Constant(amount) }] => amount,
            [Step { operation: Operation::Subtract, term: Term::Constant(amount) }] => -amount,
            _ => return None,
        };
        let Term::Variable(from) = formula.first else {
            return Some(Counting::Set { slot, value: formula.compute(|_| None)? as i64, next });
        };
        let limit = (formula.domain.limit - amount.abs()) as u64;
        Some(Counting::Add { slot, from, amount: amount as i64, limit, next })
    }
}

/// Runs on from `next`, and gives the first instruction that needs more than this.
#[inline(never)]
pub(super) fn run(all: &[Counting], state: &mut State, mut next: Next) -> Next {
    loop {
        let integer = |slot: usize| state.variables.cells().get(slot)?.as_int();
        next = match all[next.index()] {
            Counting::Range { slot, first, count, exits: [no, yes] } => match integer(slot) {
                // A branch, so that the next statement need not wait for the answer.
                Some(int) if (int.wrapping_sub(first) as u64) < count => {
                    std::hint::black_box(());
                    yes
                }
                Some(_) => no,
                None => return next,
            },
            Counting::Set { slot, value, next } => {
                state.variables.cell(slot).set(value);
                next
            }
            Counting::Add { slot, from, amount, limit, next: onward } => {
                let Some(int) = integer(from).filter(|int| int.unsigned_abs() < limit) else {
                    return next;
                };
                state.variables.cell(slot).set(int + amount);
                onward
            }
            // If no step is left, the interpreter finds that too.
            Counting::Repeat(start) if state.take_step().is_ok() => start,
            Counting::Repeat(_) | Counting::Other => return next,
        };
    }
}
