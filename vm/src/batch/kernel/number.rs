//! Tests of numbers, whatever the column holds them as.

use fearless_simd::dispatch;

use super::rows::{Chunks, settle};
use crate::batch::block::{Block, each_word};
use crate::batch::column::{Column, Data};
use crate::batch::texts::{Texts, with_texts};
use crate::batch::vector::{self, Kernels};
use crate::link::quick::{Pair, QuickNumbers, Range};
use crate::value::Value;
use crate::value::bitset::ones;

/// Whether a row lies in any of the ranges, which are of one rule. An array's loop is unrolled.
pub(super) fn ranges(
    kernels: Kernels,
    block: &mut Block,
    column: &Column,
    ranges: impl AsRef<[Range]>,
) {
    let Some(numbers) = ranges.as_ref().first().map(|range| range.numbers) else { return };
    if let Data::Ints(ints) = column.data {
        let ints = Chunks::new(ints);
        return dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
            vector::integers_in_ranges(simd, ints.from(first), ranges.as_ref())
        }));
    }
    let mut spare = [0.0; 64];
    dispatch!(kernels.0, simd => each_word!(block, |first, rows| {
        vector::floats_in_ranges(simd, floats(column, numbers, first, rows, &mut spare), ranges.as_ref())
    }));
    if matches!(column.data, Data::Texts(_)) {
        return;
    }
    settle(block, |row| {
        let number = numbers.number(&column.value(row))?;
        ranges.as_ref().iter().try_fold(false, |any, range| Some(any | range.test_number(&number)?))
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
