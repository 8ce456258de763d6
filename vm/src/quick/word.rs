//! Short text, compared as machine words.

use std::hint::select_unpredictable;

use super::lowest_tidy_edge;
use crate::bytecode::Tidy;
use crate::fold::Fold;
use crate::pattern::Anchor;

pub(crate) const LOW_BITS: u64 = 0x0101_0101_0101_0101;
pub(crate) const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Read in place of a text that is too short, so that its length costs no branch.
const FILLER: &[u8] = &[b'x'; Word::LONGEST];

#[inline(always)]
pub(super) fn or_filler(text: &[u8], least: usize) -> &[u8] {
    select_unpredictable(text.len() >= least, text, FILLER)
}

/// The bytes of a text of 1 to 8 bytes, the first lowest, without a branch on its length.
#[inline(always)]
pub(crate) fn pack(text: &[u8]) -> u64 {
    let (middle, last) = (text.len() / 2, text.len() - 1);
    let byte = |at: usize| u64::from(text[at]) << (8 * at % 64);
    let wide = select_unpredictable(text.len() >= 4, text, &[0; 4]);
    let (head, tail) =
        (wide.first_chunk().unwrap_or(&[0; 4]), wide.last_chunk().unwrap_or(&[0; 4]));
    let [head, tail] = [head, tail].map(|half| u64::from(u32::from_le_bytes(*half)));
    byte(0) | byte(middle) | byte(last) | head | tail << (8 * (wide.len() - 4) % 64)
}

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
    covered_bytes: [u64; 2],
    covered_case: [u64; 2],
    /// All ones if the literal is a text's end.
    end_mask: usize,
    /// How much longer than the literal a text may be.
    slack: usize,
    /// Whether the rule needs more than the comparison itself.
    is_wary: bool,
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
            case[at] = if fold != Fold::None && byte.is_ascii_alphabetic() { 0x20 } else { 0 };
            bytes[at] = byte | case[at];
        }
        let foreign = if text.iter().any(|&it| fold.has_foreign_twin(it)) { HIGH_BITS } else { 0 };
        let covered = |bytes: &[u8]| {
            let (head, tail) = cover(&bytes[..length]);
            [head, tail.unwrap_or(0)]
        };
        Some(Self {
            anchor,
            length,
            bytes,
            case,
            foreign,
            lowest_edge,
            covered_bytes: covered(&bytes),
            covered_case: covered(&case),
            end_mask: if anchor == Anchor::End { usize::MAX } else { 0 },
            slack: if anchor == Anchor::Whole { 0 } else { usize::MAX / 2 },
            is_wary: foreign != 0 || lowest_edge != 0,
        })
    }

    #[inline(always)]
    pub fn test(&self, text: &[u8]) -> Option<bool> {
        let source = or_filler(text, self.length);
        let start = source.len().wrapping_sub(self.length) & self.end_mask;
        let window = source.get(start..)?.get(..self.length)?;
        let (mut seen, tail) = cover(window);
        let mut differences = (seen | self.covered_case[0]) ^ self.covered_bytes[0];
        let first = seen as u8;
        if let Some(tail) = tail {
            differences |= (tail | self.covered_case[1]) ^ self.covered_bytes[1];
            seen |= tail;
        }
        let surplus = text.len().wrapping_sub(self.length);
        if self.is_wary {
            let edge = if self.end_mask == 0 { first } else { *window.last()? };
            // A text that starts with the literal and is longer may be the literal with padding.
            let may_be_padded = differences | u64::from(surplus <= self.slack) == 0;
            if seen & self.foreign != 0 || edge < self.lowest_edge || may_be_padded {
                return None;
            }
        }
        Some((differences == 0) & (surplus <= self.slack))
    }
}
