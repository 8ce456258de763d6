//! Chooses how to run one fused test over a block: by vectors where the column allows, and else
//! in a tight loop over the rows that reach it.

use fearless_simd::dispatch;

use super::column::{Column, Data};
use super::mask::ones;
use super::texts::{Edges, TextColumn, Texts, with_texts};
use super::vector::{self, EdgeWord, Kernels, Needle};
use super::{Block, Verdict};
use crate::bytecode::Tidy;
use crate::check::Check;
use crate::pattern::{Anchor, Scratch};
use crate::quick::{Pair, Quick, Word};
use crate::value::Value;

/// With fewer rows of a word to test, taking them one by one beats gathering all 64.
const FEWEST_TO_GATHER: u32 = 16;

/// Sets the verdict of each word of a block that has rows to test.
macro_rules! each_word {
    ($block:expr, |$first:ident, $rows:ident| $verdict:expr) => {
        for (index, (&$rows, verdict)) in $block.rows.iter().zip(&mut *$block.verdicts).enumerate()
        {
            let $first = $block.first + index * 64;
            if $rows != 0 {
                *verdict = $verdict;
            }
        }
    };
}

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
        (Quick::Range(range), Data::Ints(ints)) => {
            let ints = Chunks::new(ints);
            dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
                vector::integers_in_range(simd, ints.from(first), range)
            }));
        }
        (Quick::Range(range), Data::Floats(floats)) if !range.numbers.is_typed() => {
            let floats = Chunks::new(floats);
            dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
                vector::floats_in_range(simd, floats.from(first), range)
            }));
        }
        (Quick::True, Data::Bools(bools)) => {
            let bools = Chunks::new(bools);
            each_word!(block, |first, _rows| truths(bools.from(first)));
        }
        #[cfg(feature = "arrow")]
        (Quick::True, Data::Bits(bits)) => {
            each_word!(block, |first, _rows| Verdict::sure(bits.word(first)))
        }
        (Quick::Word(word), Data::Texts(texts)) => words(kernels, block, texts, column.len(), word),
        (Quick::Range(range), Data::Texts(texts)) => {
            each_text(block, texts, |it| range.test(&Value::Text(it)))
        }
        (Quick::Texts(set), Data::Texts(texts)) => each_text(block, texts, |it| set.contains(it)),
        (Quick::Numbers(set), Data::Ints(ints)) => {
            each_row(block, |row| set.contains(&Value::Int(ints[row])))
        }
        (Quick::MultipleOf(divisor), Data::Ints(ints)) => {
            each_row(block, |row| Some(ints[row].wrapping_rem(*divisor) == 0));
        }
        _ => each_row(block, |row| quick.test(&column.value(row))),
    }
}

pub(super) fn pair(kernels: Kernels, block: &mut Block, [left, right]: [&Column; 2], pair: Pair) {
    let relation = pair.relation;
    match (left.data, right.data) {
        (Data::Ints(a), Data::Ints(b)) => {
            let (a, b) = (Chunks::new(a), Chunks::new(b));
            dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
                let (a, b) = (a.from(first), b.from(first));
                if pair.numbers.has_exact_integers() {
                    vector::integer_pairs(simd, a, relation, b)
                } else {
                    vector::float_pairs(simd, &floats(a), relation, &floats(b))
                }
            }));
        }
        (Data::Floats(a), Data::Floats(b)) if !pair.numbers.is_typed() => {
            let (a, b) = (Chunks::new(a), Chunks::new(b));
            dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
                vector::float_pairs(simd, a.from(first), relation, b.from(first))
            }));
        }
        _ => each_row(block, |row| pair.test([&left.value(row), &right.value(row)])),
    }
}

/// A test that has no quick form, on just the rows that reach it.
pub(super) fn direct(
    Kernels(level): Kernels,
    block: &mut Block,
    column: &Column,
    (check, tidy): (&Check, Tidy),
    scratch: &mut Scratch,
) {
    let (Check::Matches(matcher), Data::Texts(texts)) = (check, column.data) else {
        return each_row(block, |row| check.try_test(column.value(row), tidy, scratch));
    };
    let needle = matcher.literal().and_then(Needle::new).filter(|_| tidy == Tidy::None);
    match (needle, texts) {
        (Some(needle), TextColumn::Packed(texts)) => dispatch!(level, simd => {
            each_word!(block, |first, rows| vector::substrings(simd, texts, first, rows, &needle));
        }),
        (Some(needle), TextColumn::LargePacked(texts)) => dispatch!(level, simd => {
            each_word!(block, |first, rows| vector::substrings(simd, texts, first, rows, &needle));
        }),
        _ => {
            return each_text(block, texts, |it| Some(matcher.is_match(tidy.within(it)?, scratch)));
        }
    }
    settle(block, |row| check.try_test(column.value(row), tidy, scratch));
}

fn words(
    Kernels(level): Kernels,
    block: &mut Block,
    column: TextColumn,
    count: usize,
    word: &Word,
) {
    let (edge_word, from_end) = (EdgeWord::new(word), word.anchor == Anchor::End);
    let mut edges = Edges { words: [0; 64], lengths: [0; 64] };
    dispatch!(level, simd => each_word!(block, |first, rows| {
        if rows.count_ones() < FEWEST_TO_GATHER {
            Verdict { holds: 0, unsure: rows }
        } else {
            with_texts!(column, texts => texts.gather(first, (count - first).min(64), from_end, &mut edges));
            vector::words(simd, &edges, &edge_word)
        }
    }));
    with_texts!(column, texts => settle(block, |row| word.test(texts.text(row))));
}

#[inline(always)]
fn each_text(block: &mut Block, column: TextColumn, mut test: impl FnMut(&[u8]) -> Option<bool>) {
    with_texts!(column, texts => each_row(block, #[inline(always)] |row| test(texts.text(row))));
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
        let settled = one_by_one(block.first + index * 64, open, &mut test);
        *verdict = Verdict { holds: verdict.holds & !open | settled.holds, ..settled };
    }
}

#[inline(always)]
fn floats(ints: &[i64; 64]) -> [f64; 64] {
    let mut floats = [0.0; 64];
    floats.iter_mut().zip(ints).for_each(|(float, &int)| *float = int as f64);
    floats
}

fn truths(bools: &[bool; 64]) -> Verdict {
    // The product collects the lowest bit of each byte in its highest byte.
    let byte = |eight: &[bool; 8]| {
        (u64::from_le_bytes(eight.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    };
    let eights = bools.as_chunks().0;
    Verdict::sure(u64::from_le_bytes(std::array::from_fn(|index| byte(&eights[index]))))
}
