//! Chooses how to run one test over a block: by vectors where the column allows, and else
//! in a tight loop over the rows that reach it.

mod formula;
mod number;
mod rows;
mod text;
mod turns;

use std::slice;

use fearless_simd::dispatch;
pub(super) use formula::formula;
use rows::Chunks;
pub(super) use rows::{each_row, settle};

use super::block::{Block, Verdict, each_word};
use super::column::{Column, Data};
use super::texts::{Texts, with_texts};
use super::vector::{self, Kernels};
use crate::interpret::PreparedPredicate;
use crate::link::quick::{Quick, Range};
use crate::link::{Aids, Comparison, Question};
use crate::value::{Tidy, Value};

/// It may leave any row unsure.
pub(super) fn question(
    kernels: Kernels,
    block: &mut Block,
    column: &Column,
    (question, tidy): (&Question, Tidy),
    aids: &mut Aids,
) {
    match (&question.quick, &question.exact, column.data) {
        (Some(form), ..) => quick(kernels, block, column, form),
        (_, PreparedPredicate::Matches(matcher), Data::Texts(texts)) => {
            text::patterns(
                kernels,
                block,
                texts,
                (matcher, tidy),
                (&mut aids.scratches[question.scratch], &aids.limits),
            );
        }
        (_, exact @ PreparedPredicate::Compare(relation, side), Data::Texts(texts))
            if exact.is_about_text() && tidy == Tidy::None =>
        {
            text::comparisons(kernels, block, texts, column.len(), (*relation, side));
        }
        _ => block.verdicts.fill(Verdict::UNSURE),
    }
}

pub(super) fn range(kernels: Kernels, block: &mut Block, column: &Column, range: Range) {
    number::ranges(kernels, block, column, [range]);
}

/// It may leave any row unsure, and takes no notice of which are unset.
pub(super) fn comparison(
    kernels: Kernels,
    block: &mut Block,
    columns: [&Column; 2],
    comparison: &Comparison,
    tidies: [Tidy; 2],
) {
    match (comparison.numbers, columns.map(|it| it.data)) {
        // A column mostly holds either words or numbers.
        (Some(pair), _)
            if !matches!(columns[0].value(block.first), Value::Text([b':'..=0xFF, ..])) =>
        {
            number::pair(kernels, block, columns, pair);
        }
        (_, [Data::Texts(left), Data::Texts(right)]) => {
            text::pairs(block, [left, right], comparison, tidies)
        }
        _ => block.verdicts.fill(Verdict::UNSURE),
    }
}

fn quick(kernels: Kernels, block: &mut Block, column: &Column, quick: &Quick) {
    match (quick, column.data) {
        (Quick::Range(range), _) => self::range(kernels, block, column, *range),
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
        (Quick::True, Data::Bits(bits)) => {
            each_word!(block, |first, _rows| Verdict::sure(bits.word(first)));
        }
        (
            Quick::Set,
            Data::Ints(_) | Data::Floats(_) | Data::Bools(_) | Data::Bits(_) | Data::Texts(_),
        ) => {
            block.verdicts.fill(Verdict::of_all(Some(true)));
        }
        (Quick::Numbers(set), Data::Ints(ints)) => {
            each_row(block, |row| set.contains_number(&Value::Int(ints[row])));
        }
        (Quick::MultipleOf(divisor), Data::Ints(ints)) => {
            each_row(block, |row| Some(divisor.remainder(ints[row]) == 0));
        }
        _ => each_row(block, |row| quick.test(&column.value(row))),
    }
}
