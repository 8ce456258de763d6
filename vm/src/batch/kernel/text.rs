//! Tests of a column of text.

use fearless_simd::dispatch;
use smallvec::SmallVec;

use super::settle;
use crate::batch::needle::Needle;
use crate::batch::texts::{Edges, Packed, TextColumn, Texts, with_texts};
use crate::batch::vector::{self, EdgeWord, Kernels};
use crate::batch::{Block, Verdict, each_word};
use crate::bytecode::Tidy;
use crate::link::quick::Word;
use crate::pattern::{Anchor, Dfa, Matcher, Scratch};
use crate::value::bitset::ones;
use crate::value::{Comparand, Relation};

/// With fewer rows of a word to test, taking them one by one beats gathering all 64.
const FEWEST_TO_GATHER: u32 = 16;

pub(super) fn patterns(
    kernels: Kernels,
    block: &mut Block,
    column: TextColumn,
    (matcher, tidy): (&Matcher, Tidy),
    scratch: &mut Scratch,
) {
    match (matcher.literal().and_then(Needle::new).filter(|_| tidy == Tidy::None), column) {
        (Some(needle), TextColumn::Packed(texts)) => substrings(kernels, block, texts, needle),
        (Some(needle), TextColumn::LargePacked(texts)) => substrings(kernels, block, texts, needle),
        _ => match matcher.for_many() {
            Some(dfa) => with_texts!(column, texts => in_turns(block, texts, dfa, tidy)),
            None => block.verdicts.fill(Verdict::UNSURE),
        },
    }
    with_texts!(column, texts => {
        settle(block, |row| Some(matcher.is_match(tidy.within(texts.text(row))?, scratch)));
    });
}

fn in_turns<'a>(block: &mut Block, texts: impl Texts<'a>, dfa: &Dfa, tidy: Tidy) {
    let mut subjects = [&[][..]; 64];
    each_word!(block, |first, rows| {
        let mut given = rows;
        for bit in ones(rows) {
            match tidy.within(texts.text(first + bit)) {
                Some(text) => subjects[bit] = text,
                None => given ^= 1 << bit,
            }
        }
        let (holds, fails) = dfa.match_in_turns(&subjects, given);
        Verdict { holds, unsure: !(holds | fails) }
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
    if side.is_bytewise {
        dispatch!(kernels.0, simd => by_edges(block, column, count, false, #[inline(always)] |edges| {
            vector::starts(simd, edges, relation, &side.text)
        }));
    } else {
        block.verdicts.fill(Verdict::UNSURE);
    }
    with_texts!(column, texts => settle(block, |row| Some(side.test_text(texts.text(row), relation))));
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
