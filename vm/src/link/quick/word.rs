//! Short text, compared as machine words.

use std::hint::select_unpredictable;

use super::lowest_tidy_edge;
use crate::pattern::Anchor;
use crate::value::scan::HIGH_BITS;
use crate::value::{Fold, Tidy};

/// For a text of 1 to 3 bytes, a word that holds each of them at least once.
#[inline(always)]
pub(super) fn cover_narrow(text: &[u8]) -> u64 {
    u64::from(text[0])
        | u64::from(text[text.len() / 2]) << 8
        | u64::from(text[text.len() - 1]) << 16
}

/// The same for a text of 4 to 8 bytes.
#[inline(always)]
pub(super) fn cover_wide(text: &[u8]) -> u64 {
    let half = |bytes: Option<&[u8; 4]>| bytes.map_or(0, |it| u64::from(u32::from_le_bytes(*it)));
    half(text.first_chunk()) | half(text.last_chunk()) << 32
}

/// The same in two words, for a text of up to 16 bytes. The first byte is the lowest.
#[inline(always)]
fn cover(text: &[u8]) -> (u64, Option<u64>) {
    let word = |bytes: Option<&[u8; 8]>| bytes.map_or(0, |it| u64::from_le_bytes(*it));
    match text.len() {
        1..=3 => (cover_narrow(text), None),
        4..=8 => (cover_wide(text), None),
        _ => (word(text.first_chunk()), Some(word(text.last_chunk()))),
    }
}

/// A short literal that is the whole of a text, its start or its end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub anchor: Anchor,
    pub length: usize,
    /// The literal with `case` set in it.
    pub bytes: [u8; Word::LONGEST],
    /// For each letter whose case is ignored, the bit in which its two cases differ.
    pub case: [u8; Word::LONGEST],
    /// `HIGH_BITS` if a character outside ASCII could fold into the literal.
    pub foreign: u64,
    /// A lower byte at the anchored end may be one that tidying removes.
    pub lowest_edge: u8,
    /// The length if the anchor is `Whole`, and else one that no text has.
    whole_length: usize,
    /// A text of the literal's length, for where one is needed and there is none.
    pub stand_in: &'static [u8],
    covered_bytes: [u64; 2],
    covered_case: [u64; 2],
    /// Whether the rule needs more than the comparison itself.
    is_wary: bool,
    /// Whether only a text of just its length can match.
    is_strict: bool,
}

impl Word {
    pub const LONGEST: usize = 16;

    /// `text` is folded already.
    pub fn new(anchor: Anchor, fold: Fold, text: &[u8], tidy: Tidy) -> Option<Self> {
        let (length, lowest_edge) = (text.len(), lowest_tidy_edge(tidy)?);
        let is_plain = text.first()?.min(text.last()?) >= &lowest_edge
            && (text.is_ascii() || !fold.is_unicode());
        if anchor == Anchor::Anywhere || length > Self::LONGEST || !is_plain {
            return None;
        }
        let (mut bytes, mut case) = ([0; Self::LONGEST], [0; Self::LONGEST]);
        for (at, byte) in text.iter().enumerate() {
            case[at] = fold.case_bit(*byte);
            bytes[at] = byte | case[at];
        }
        let foreign = if text.iter().any(|&it| fold.has_foreign_twin(it)) { HIGH_BITS } else { 0 };
        let covered = |bytes: &[u8]| {
            let (head, tail) = cover(&bytes[..length]);
            [head, tail.unwrap_or(0)]
        };
        let is_wary = foreign != 0 || lowest_edge != 0;
        Some(Self {
            anchor,
            length,
            bytes,
            case,
            foreign,
            lowest_edge,
            whole_length: if anchor == Anchor::Whole { length } else { usize::MAX },
            stand_in: &[b'0'; Self::LONGEST][..length],
            covered_bytes: covered(&bytes),
            covered_case: covered(&case),
            is_wary,
            is_strict: anchor == Anchor::Whole && !is_wary,
        })
    }

    /// It may branch on the length, and never does on the content.
    #[inline(always)]
    pub fn test(&self, text: &[u8]) -> Option<bool> {
        self.differences(text).map(|bits| bits == 0)
    }

    /// None at all for a match. With booleans here, the compiler would branch on the content.
    #[inline(always)]
    fn differences(&self, text: &[u8]) -> Option<u64> {
        if self.is_strict {
            let excess = text.len() ^ self.stand_in.len();
            let window = select_unpredictable(excess == 0, text, self.stand_in);
            return Some(self.compare(window.get(..self.stand_in.len())?).0 | excess as u64);
        }
        // Neither padding nor a foreign letter, which takes more bytes, fits in just this length.
        if text.len() == self.whole_length {
            return Some(self.compare(text).0);
        }
        if text.len() < self.length {
            return Some((text.len() ^ self.length) as u64);
        }
        let (window, edge) = match self.anchor {
            Anchor::End => (&text[text.len() - self.length..], text.last()),
            _ => (&text[..self.length], text.first()),
        };
        let (differences, seen) = self.compare(window);
        // A text that starts with the whole literal may be that literal with padding.
        let is_open = self.is_wary
            && (seen & self.foreign != 0
                || *edge? < self.lowest_edge
                || self.anchor == Anchor::Whole && differences == 0);
        (!is_open).then_some(differences)
    }

    /// For a text of the literal's length, the bits in which they differ, and all that are set in it.
    #[inline(always)]
    fn compare(&self, window: &[u8]) -> (u64, u64) {
        let differences =
            |part: usize, word: u64| (word | self.covered_case[part]) ^ self.covered_bytes[part];
        match cover(window) {
            (head, None) => (differences(0, head), head),
            (head, Some(tail)) => (differences(0, head) | differences(1, tail), head | tail),
        }
    }
}
