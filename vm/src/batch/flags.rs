//! A condition that tests nothing but booleans is a formula on their bits. Keeping track of which
//! rows reach which test would cost several times as much.

use fearless_simd::dispatch;

use super::column::{Column, Data};
use super::vector::{self, Kernels};
use crate::link::quick::Quick;
use crate::link::{LinkedOp, Next, Plan, Question, Test, Work};

/// The words that go through at a time.
const STRIDE: usize = 128;

const MOST_TESTS: usize = 32;

type Stretch = [u64; STRIDE];

#[derive(Default)]
pub(super) struct FlagLogic {
    /// For each test, the rows that come out true from there on.
    outcomes: Vec<Stretch>,
    /// For booleans that are not packed into whole bytes.
    packed: Vec<[u8; 8]>,
}

fn flag<'a>(op: &LinkedOp, columns: &'a [Column<'a>]) -> Option<(Data<'a>, [Next; 2])> {
    let Work::Test { test, exits, .. } = &op.work else { return None };
    let Test::Variable(input, Question { quick: Some(Quick::True), .. }) = &**test else {
        return None;
    };
    let column = &columns[input.slot];
    (matches!(column.data, Data::Bits(_) | Data::Bools(_)) && column.validity.is_none())
        .then_some((column.data, *exits))
}

impl FlagLogic {
    pub fn suit(plan: &Plan, columns: &[Column]) -> bool {
        plan.start() == Next(0)
            && plan.ops.len() <= MOST_TESTS
            && plan.ops.iter().all(|op| flag(op, columns).is_some())
    }

    /// The bits past the last row are arbitrary.
    pub fn evaluate(
        &mut self,
        kernels: Kernels,
        plan: &Plan,
        columns: &[Column],
        answers: &mut [u64],
    ) {
        static CONSTANT: [Stretch; 2] = [[0; STRIDE], [u64::MAX; STRIDE]];
        self.outcomes.resize(plan.ops.len(), [0; STRIDE]);
        for (first, answers) in (0..).step_by(STRIDE * 64).zip(answers.chunks_mut(STRIDE)) {
            for (index, op) in plan.ops.iter().enumerate().rev() {
                let Some((data, exits)) = flag(op, columns) else { return };
                let bits = packed(kernels, data, first, answers.len(), &mut self.packed);
                let (own, later) = self.outcomes.split_at_mut(index + 1);
                let [no, yes] = exits.map(|next| match next.answer() {
                    Some(truth) => &CONSTANT[usize::from(truth)],
                    None => &later[next.index() - index - 1],
                });
                let out = if index == 0 { &mut *answers } else { &mut own[index] };
                dispatch!(kernels.0, _ => choose(bits, [no, yes], out));
            }
        }
    }
}

#[inline(always)]
fn choose(bits: &[[u8; 8]], [no, yes]: [&Stretch; 2], out: &mut [u64]) {
    for (out, (bits, (no, yes))) in out.iter_mut().zip(bits.iter().zip(no.iter().zip(yes))) {
        *out = no ^ (no ^ yes) & u64::from_le_bytes(*bits);
    }
}

/// `count` words from the row `first` on.
fn packed<'a>(
    kernels: Kernels,
    data: Data<'a>,
    first: usize,
    count: usize,
    spare: &'a mut Vec<[u8; 8]>,
) -> &'a [[u8; 8]] {
    spare.clear();
    match data {
        Data::Bits(bits) => {
            match bits.bytes[(bits.offset + first) / 8..].as_chunks().0.get(..count) {
                Some(words) if bits.offset % 8 == 0 => return words,
                _ => {
                    spare.extend((0..count).map(|word| bits.word(first + word * 64).to_le_bytes()))
                }
            }
        }
        Data::Bools(bools) => {
            let (whole, rest) = bools[first..bools.len().min(first + count * 64)].as_chunks();
            let last = rest.iter().rev().fold(0, |word, &truth| word << 1 | u64::from(truth));
            spare.resize(count, last.to_le_bytes());
            dispatch!(kernels.0, simd => for (word, bools) in spare.iter_mut().zip(whole) {
                *word = vector::truths(simd, bools).holds.to_le_bytes();
            });
        }
        _ => {}
    }
    spare
}
