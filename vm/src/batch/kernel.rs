//! Chooses how to run one fused test over a block: by vectors where the column allows, and else
//! in a tight loop over the rows that reach it.

use std::slice;

use fearless_simd::dispatch;
use smallvec::SmallVec;

use super::column::{Column, Data};
use super::mask::ones;
use super::needle::Needle;
use super::texts::{Edges, Packed, TextColumn, Texts, with_texts};
use super::vector::{self, EdgeWord, Kernels};
use super::{Block, Verdict};
use crate::bytecode::Tidy;
use crate::check::Check;
use crate::pattern::{Anchor, Scratch};
use crate::quick::{Pair, Quick, QuickNumbers, Range, Word};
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
        (Quick::Range(range), _) => ranges(kernels, block, column, slice::from_ref(range)),
        (Quick::Numbers(set), _) if set.few.is_some() => {
            ranges(kernels, block, column, set.few.as_deref().unwrap_or_default());
        }
        (Quick::Word(word), Data::Texts(texts)) => {
            words(kernels, block, texts, column.len(), slice::from_ref(word));
            with_texts!(texts, texts => settle(block, |row| word.test(texts.text(row))));
        }
        (Quick::Texts(set), Data::Texts(texts)) => {
            match &set.few {
                Some(few) => words(kernels, block, texts, column.len(), few),
                None => block.verdicts.fill(Verdict::UNSURE),
            }
            with_texts!(texts, texts => settle(block, |row| set.contains(texts.text(row))));
        }
        (Quick::True, Data::Bools(bools)) => {
            let bools = Chunks::new(bools);
            each_word!(block, |first, _rows| truths(bools.from(first)));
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

/// Whether a row lies in any of the ranges, which are of one rule.
fn ranges(kernels: Kernels, block: &mut Block, column: &Column, ranges: &[Range]) {
    let Some(numbers) = ranges.first().map(|range| range.numbers) else { return };
    if let Data::Ints(ints) = column.data {
        let ints = Chunks::new(ints);
        return dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
            vector::integers_in_ranges(simd, ints.from(first), ranges)
        }));
    }
    let mut spare = [0.0; 64];
    dispatch!(kernels.0, simd => each_word!(block, |first, rows| {
        vector::floats_in_ranges(simd, floats(column, numbers, first, rows, &mut spare), ranges)
    }));
    settle(block, |row| {
        let number = numbers.number(&column.value(row))?;
        ranges.iter().try_fold(false, |any, range| Some(any | range.test_number(&number)?))
    });
}

pub(super) fn pair(kernels: Kernels, block: &mut Block, [left, right]: [&Column; 2], pair: Pair) {
    let Pair { relation, numbers } = pair;
    if let (Data::Ints(a), Data::Ints(b), true) =
        (left.data, right.data, numbers.has_exact_integers())
    {
        let (a, b) = (Chunks::new(a), Chunks::new(b));
        return dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
            vector::integer_pairs(simd, a.from(first), relation, b.from(first))
        }));
    }
    let [mut spare, mut other_spare] = [[0.0; 64]; 2];
    dispatch!(kernels.0, simd => each_word!(block, |first, rows| {
        let left = floats(left, numbers, first, rows, &mut spare);
        vector::float_pairs(simd, left, relation, floats(right, numbers, first, rows, &mut other_spare))
    }));
    settle(block, |row| pair.test(&left.value(row), &right.value(row)));
}

/// The 64 rows from `first` on as floats, of which only `rows` count. What has no quick float is NaN.
#[inline(always)]
fn floats<'a>(
    column: &Column<'a>,
    numbers: QuickNumbers,
    first: usize,
    rows: u64,
    spare: &'a mut [f64; 64],
) -> &'a [f64; 64] {
    if let (Data::Floats(floats), false) = (column.data, numbers.is_typed())
        && let Some(whole) = floats[first..].first_chunk()
    {
        return whole;
    }
    convert(column, numbers, first, rows, spare);
    spare
}

#[inline(never)]
fn convert(
    column: &Column,
    numbers: QuickNumbers,
    first: usize,
    rows: u64,
    floats: &mut [f64; 64],
) {
    macro_rules! each {
        (|$row:ident| $float:expr) => {
            for bit in ones(rows) {
                let $row = first + bit;
                floats[bit] = $float.unwrap_or(f64::NAN);
            }
        };
    }
    match column.data {
        _ if numbers.is_typed() => floats.fill(f64::NAN),
        Data::Ints(ints) => each!(|row| numbers.float(&Value::Int(ints[row]))),
        Data::Texts(texts) => {
            with_texts!(texts, texts => each!(|row| numbers.parse(texts.text(row))))
        }
        _ => each!(|row| numbers.number(&column.value(row)).and_then(|it| numbers.float(&it))),
    }
}

/// A test that has no quick form, on just the rows that reach it.
pub(super) fn direct(
    kernels: Kernels,
    block: &mut Block,
    column: &Column,
    (check, tidy): (&Check, Tidy),
    scratch: &mut Scratch,
) {
    let (matcher, texts) = match (check, column.data) {
        (Check::Matches(matcher), Data::Texts(texts)) => (matcher, texts),
        (Check::Compare(relation, side), Data::Texts(texts))
            if check.is_about_text() && tidy == Tidy::None =>
        {
            return each_text(block, texts, |text| Some(side.test_text(text, *relation)));
        }
        _ => return each_row(block, |row| check.try_test(column.value(row), tidy, scratch)),
    };
    match (matcher.literal().and_then(Needle::new).filter(|_| tidy == Tidy::None), texts) {
        (Some(needle), TextColumn::Packed(texts)) => substrings(kernels, block, texts, needle),
        (Some(needle), TextColumn::LargePacked(texts)) => substrings(kernels, block, texts, needle),
        _ => block.verdicts.fill(Verdict::UNSURE),
    }
    with_texts!(texts, texts => {
        settle(block, |row| Some(matcher.is_match(tidy.within(texts.text(row))?, scratch)));
    });
}

fn substrings(
    kernels: Kernels,
    block: &mut Block,
    texts: Packed<impl Copy + Into<i64>>,
    mut needle: Needle,
) {
    dispatch!(kernels.0, simd => each_word!(block, |first, rows| {
        let found = if rows.count_ones() < FEWEST_TO_GATHER { None } else { needle.search(simd, texts, first) };
        found.unwrap_or(Verdict::UNSURE)
    }));
}

/// Whether a row has any of the words, which share their anchor.
fn words(kernels: Kernels, block: &mut Block, column: TextColumn, count: usize, words: &[Word]) {
    let from_end = words.first().is_some_and(|word| word.anchor == Anchor::End);
    let words: SmallVec<[EdgeWord; 8]> = words.iter().map(EdgeWord::new).collect();
    let mut edges = Edges { words: [0; 64], lengths: [0; 64] };
    dispatch!(kernels.0, simd => each_word!(block, |first, rows| {
        if rows.count_ones() < FEWEST_TO_GATHER {
            Verdict::UNSURE
        } else {
            with_texts!(column, texts => texts.gather(first, (count - first).min(64), from_end, &mut edges));
            let mut any = Verdict::default();
            for word in &words {
                let Verdict { holds, unsure } = vector::words(simd, &edges, word);
                any = Verdict { holds: any.holds | holds, unsure: any.unsure | unsure };
            }
            any
        }
    }));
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

fn truths(bools: &[bool; 64]) -> Verdict {
    // The product collects the lowest bit of each byte in its highest byte.
    let byte = |eight: &[bool; 8]| {
        (u64::from_le_bytes(eight.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    };
    let eights = bools.as_chunks().0;
    Verdict::sure(u64::from_le_bytes(std::array::from_fn(|index| byte(&eights[index]))))
}
