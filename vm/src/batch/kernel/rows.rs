//! The loops that the kernels share.

use crate::batch::block::{Block, Verdict, each_word};
use crate::value::bitset::ones;

/// A column's items, 64 at a time. The last 64 are padded.
pub(super) struct Chunks<'a, T> {
    whole: &'a [[T; 64]],
    last: Option<[T; 64]>,
}

impl<'a, T: Copy + Default> Chunks<'a, T> {
    #[inline(always)]
    pub fn new(items: &'a [T]) -> Self {
        let (whole, rest) = items.as_chunks();
        let mut chunks = Self { whole, last: None };
        if !rest.is_empty() {
            chunks.last.insert([T::default(); 64])[..rest.len()].copy_from_slice(rest);
        }
        chunks
    }

    #[inline(always)]
    pub fn from(&self, first: usize) -> &[T; 64] {
        self.whole.get(first / 64).or(self.last.as_ref()).expect("the row is in the column")
    }
}

#[inline(always)]
pub(super) fn one_by_one(
    first: usize,
    rows: u64,
    mut test: impl FnMut(usize) -> Option<bool>,
) -> Verdict {
    let mut verdict = Verdict::default();
    for bit in ones(rows) {
        verdict.record(bit, test(first + bit));
    }
    verdict
}

#[inline(always)]
pub(in crate::batch) fn each_row(block: &mut Block, mut test: impl FnMut(usize) -> Option<bool>) {
    each_word!(block, |first, rows| one_by_one(first, rows, &mut test));
}

/// Asks again, one by one, about the rows of which a vector kernel was unsure.
#[inline(always)]
pub(in crate::batch) fn settle(block: &mut Block, mut test: impl FnMut(usize) -> Option<bool>) {
    for (index, (&rows, verdict)) in block.rows.iter().zip(&mut *block.verdicts).enumerate() {
        let open = verdict.unsure & rows;
        if open == 0 {
            continue;
        }
        verdict.replace(open, one_by_one(block.first + index * 64, open, &mut test));
    }
}
