//! Chooses how to run one fused test over a block: by vectors where the column allows, and else
//! in a tight loop over the rows that reach it.

mod number;
mod text;

use std::slice;

use fearless_simd::dispatch;
pub(super) use number::pair;

use super::column::{Column, Data};
use super::texts::{Texts, with_texts};
use super::vector::{self, Kernels};
use super::{Block, Verdict, each_word};
use crate::bytecode::Tidy;
use crate::interpret::PreparedPredicate;
use crate::link::quick::Quick;
use crate::pattern::Scratch;
use crate::value::Value;
use crate::value::bitset::ones;

/// A column's items, 64 at a time. The last 64 are padded.
struct Chunks<'a, T> {
    whole: &'a [[T; 64]],
    last: [T; 64],
}

impl<'a, T: Copy + Default> Chunks<'a, T> {
    fn new(items: &'a [T]) -> Self {
        let (whole, rest) = items.as_chunks();
        let mut last = [T::default(); 64];
        last[..rest.len()].copy_from_slice(rest);
        Self { whole, last }
    }

    #[inline(always)]
    fn from(&self, first: usize) -> &[T; 64] {
        self.whole.get(first / 64).unwrap_or(&self.last)
    }
}

#[inline(always)]
fn one_by_one(first: usize, rows: u64, mut test: impl FnMut(usize) -> Option<bool>) -> Verdict {
    let mut verdict = Verdict::default();
    for bit in ones(rows) {
        verdict.record(bit, test(first + bit));
    }
    verdict
}

pub(super) fn quick(kernels: Kernels, block: &mut Block, column: &Column, quick: &Quick) {
    match (quick, column.data) {
        (Quick::Range(range), _) => number::ranges(kernels, block, column, [*range]),
        (Quick::Numbers(set), _) if set.few.is_some() => {
            number::ranges(kernels, block, column, set.few.as_deref().unwrap_or_default());
        }
        (Quick::Word(word), Data::Texts(texts)) => {
            text::words(kernels, block, texts, column.len(), slice::from_ref(word));
            with_texts!(texts, texts => settle(block, |row| word.test(texts.text(row))));
        }
        (Quick::Texts(set), Data::Texts(texts)) => {
            match &set.few {
                Some(few) => text::words(kernels, block, texts, column.len(), few),
                None => block.verdicts.fill(Verdict::UNSURE),
            }
            with_texts!(texts, texts => settle(block, |row| set.contains(texts.text(row))));
        }
        (Quick::True, Data::Bools(bools)) => {
            let bools = Chunks::new(bools);
            dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
                vector::truths(simd, bools.from(first))
            }));
        }
        #[cfg(feature = "arrow")]
        (Quick::True, Data::Bits(bits)) => {
            each_word!(block, |first, _rows| Verdict::sure(bits.word(first)));
        }
        (Quick::Numbers(set), Data::Ints(ints)) => {
            each_row(block, |row| set.contains_number(&Value::Int(ints[row])));
        }
        (Quick::MultipleOf(divisor), Data::Ints(ints)) => {
            each_row(block, |row| Some(ints[row].wrapping_rem(*divisor) == 0));
        }
        _ => each_row(block, |row| quick.test(&column.value(row))),
    }
}

/// A test that has no quick form, on just the rows that reach it.
pub(super) fn direct(
    kernels: Kernels,
    block: &mut Block,
    column: &Column,
    (check, tidy): (&PreparedPredicate, Tidy),
    scratch: &mut Scratch,
) {
    match (check, column.data) {
        (PreparedPredicate::Matches(matcher), Data::Texts(texts)) => {
            text::patterns(kernels, block, texts, (matcher, tidy), scratch);
        }
        (PreparedPredicate::Compare(relation, side), Data::Texts(texts))
            if check.is_about_text() && tidy == Tidy::None =>
        {
            text::comparisons(kernels, block, texts, column.len(), (*relation, side));
        }
        _ => each_row(block, |row| check.try_test(column.value(row), tidy, scratch)),
    }
}

#[inline(always)]
fn each_row(block: &mut Block, mut test: impl FnMut(usize) -> Option<bool>) {
    each_word!(block, |first, rows| one_by_one(first, rows, &mut test));
}

/// Asks again, one by one, about the rows of which a vector kernel was unsure.
#[inline(always)]
fn settle(block: &mut Block, mut test: impl FnMut(usize) -> Option<bool>) {
    for (index, (&rows, verdict)) in block.rows.iter().zip(&mut *block.verdicts).enumerate() {
        let open = verdict.unsure & rows;
        if open == 0 {
            continue;
        }
        let settled = one_by_one(block.first + index * 64, open, &mut test);
        *verdict = Verdict { holds: verdict.holds & !open | settled.holds, ..settled };
    }
}
