//! Tests of a column of text.

use fearless_simd::dispatch;
use smallvec::SmallVec;

use super::rows::{one_by_one, settle};
use super::turns::in_turns;
use crate::batch::block::{Block, Verdict, each_word};
use crate::batch::needle::Needles;
use crate::batch::texts::{Edges, Packed, TextColumn, Texts, with_texts};
use crate::batch::vector::{self, EdgeWord, Kernels};
use crate::bytecode::Tidy;
use crate::error::Limits;
use crate::link::Comparison;
use crate::link::quick::Word;
use crate::pattern::{Anchor, Clues, CompiledPattern, Scratch};
use crate::value::bitset::{ones, those};
use crate::value::fold::differ_at_once;
use crate::value::{Comparand, Relation, scan};

/// With fewer rows of a word to test, taking them one by one beats gathering all 64.
const FEWEST_TO_GATHER: u32 = 16;

/// Up to this mean length, searching texts for clues beats even an anchored DFA.
const SHORT_TEXT: i32 = 48;

pub(super) fn patterns(
    kernels: Kernels,
    block: &mut Block,
    column: TextColumn,
    (matcher, tidy): (&CompiledPattern, Tidy),
    (scratch, limits): (&mut Scratch, &Limits),
) {
    block.verdicts.fill(Verdict::UNSURE);
    // Tidying cuts only the ends, so what the rest holds, the whole does.
    if let Some(clues) = matcher.clues().filter(|_| tidy != Tidy::Squeeze) {
        literals(kernels, block, column, clues);
        let is_at_an_end =
            |it: &Vec<_>| [it[0], it[it.len() - 1]].iter().any(|(byte, _)| b" \t\"".contains(byte));
        if tidy != Tidy::None && clues.literals.iter().any(is_at_an_end) {
            block.verdicts.iter_mut().for_each(|verdict| verdict.unsure |= verdict.holds);
        }
    }
    if let Some(dfa) = matcher.for_many() {
        with_texts!(column, texts => in_turns(block, texts, dfa, tidy));
    }
    with_texts!(column, texts => {
        settle(block, |row| matcher.is_match(tidy.within(texts.text(row))?, scratch, limits).ok());
    });
}

/// The first bytes decide most comparisons with a constant that is no number.
pub(super) fn comparisons(
    kernels: Kernels,
    block: &mut Block,
    column: TextColumn,
    count: usize,
    (relation, side): (Relation, &Comparand),
) {
    if side.is_bytewise
        && relation.is_equality()
        && let TextColumn::Packed(texts) = column
    {
        return equal_to(kernels, block, texts, &side.text, relation == Relation::Equal);
    } else if side.is_bytewise {
        dispatch!(kernels.0, simd => by_edges(block, column, count, false, #[inline(always)] |edges| {
            vector::starts(simd, edges, relation, &side.text)
        }));
    } else {
        block.verdicts.fill(Verdict::UNSURE);
    }
    with_texts!(column, texts => settle(block, |row| Some(side.test_text(texts.text(row), relation))));
}

/// Only the rows of the constant's length are looked at.
fn equal_to(
    kernels: Kernels,
    block: &mut Block,
    texts: Packed<i32>,
    constant: &[u8],
    wanted: bool,
) {
    let length = i32::try_from(constant.len()).unwrap_or(-1);
    dispatch!(kernels.0, simd => each_word!(block, |first, rows| {
        let fitting = texts.offsets[first..].first_chunk().map_or(rows, #[inline(always)] |it| rows & vector::of_length(simd, it, length));
        let equal = those(fitting, #[inline(always)] |bit| scan::equal(texts.text(first + bit), constant));
        Verdict::sure(if wanted { equal } else { !equal })
    }));
}

/// Searches the column's bytes for the clues, for as long as that settles most rows.
fn literals(kernels: Kernels, block: &mut Block, column: TextColumn, clues: &Clues) {
    if matches!(column, TextColumn::Strs(_) | TextColumn::Slices(_)) {
        return;
    }
    let (mut needles, mut offsets, mut misses) = (Needles::new(clues), [0; 65], 0);
    #[cfg(feature = "arrow")]
    let mut copies = [0; 8 << 10];
    dispatch!(kernels.0, simd => each_word!(block, |first, rows| {
        let texts = match column {
            _ if rows.count_ones() < FEWEST_TO_GATHER || misses > 2 => None,
            TextColumn::Packed(texts) => Some((texts, first)),
            TextColumn::LargePacked(texts) => texts.narrowed(first, &mut offsets).zip(Some(0)),
            #[cfg(feature = "arrow")]
            TextColumn::Views(views) => {
                let bytes = views.pack(first, &mut offsets, &mut copies);
                misses += usize::from(bytes.is_none());
                bytes.map(|(offsets, bytes)| (Packed { offsets, bytes }, 0))
            }
            _ => None,
        };
        let pays = |(texts, first): &(Packed<i32>, usize)| {
            let end = texts.offsets[texts.offsets.len().min(first + 65) - 1];
            !clues.only_in_short_texts || end - texts.offsets[*first] <= 64 * SHORT_TEXT
        };
        let mut verdict = Verdict::UNSURE;
        if let Some((texts, first)) = texts.filter(pays) {
            verdict = needles.search(simd, texts, first);
            misses += usize::from(verdict.unsure.count_ones() > 48);
        }
        verdict
    }));
}

pub(super) fn pairs(
    block: &mut Block,
    columns: [TextColumn; 2],
    comparison: &Comparison,
    tidies: [Tidy; 2],
) {
    let (mut sides, if_different) = ([[&[][..]; 64]; 2], comparison.if_different(tidies));
    each_word!(block, |first, rows| {
        let mut given = rows;
        for ((side, column), tidy) in sides.iter_mut().zip(columns).zip(tidies) {
            with_texts!(column, texts => ones(rows).for_each(|bit| side[bit] = texts.text(first + bit)));
            for bit in ones(if tidy == Tidy::None { 0 } else { rows }) {
                match tidy.within(side[bit]) {
                    Some(text) => side[bit] = text,
                    None => given &= !(1 << bit),
                }
            }
        }
        let [left, right] = &sides;
        let different =
            if_different.map_or(0, |_| those(given, |bit| differ_at_once(left[bit], right[bit])));
        let mut verdict =
            one_by_one(0, given & !different, |bit| comparison.of_texts(left[bit], right[bit]));
        verdict.replace(different, Verdict::of_all(if_different));
        Verdict { unsure: verdict.unsure | !given, ..verdict }
    });
}

/// Whether a row has any of the words, which share their anchor.
pub(super) fn words(
    kernels: Kernels,
    block: &mut Block,
    column: TextColumn,
    count: usize,
    words: &[Word],
) {
    let from_end = words.first().is_some_and(|word| word.anchor == Anchor::End);
    let words: SmallVec<[EdgeWord; 8]> = words.iter().map(EdgeWord::new).collect();
    dispatch!(kernels.0, simd => by_edges(block, column, count, from_end, #[inline(always)] |edges| {
        let mut any = Verdict::default();
        for word in &words {
            let Verdict { holds, unsure } = vector::words(simd, edges, word);
            any = Verdict { holds: any.holds | holds, unsure: any.unsure | unsure };
        }
        any
    }));
}

/// Judges rows by their first or last bytes, of a column of `count` rows.
#[inline(always)]
fn by_edges(
    block: &mut Block,
    column: TextColumn,
    count: usize,
    from_end: bool,
    judge: impl Fn(&Edges) -> Verdict,
) {
    let mut edges = Edges { words: [0; 64], lengths: [0; 64] };
    each_word!(block, |first, rows| {
        if rows.count_ones() < FEWEST_TO_GATHER {
            Verdict::UNSURE
        } else {
            with_texts!(column, texts => texts.gather(first, (count - first).min(64), from_end, &mut edges));
            judge(&edges)
        }
    });
}
