//! The ways of ignoring letter case.

use std::cmp::Ordering;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::characters;
use super::scan::{equal, equal_blind, is_ascii};

/// What each character becomes before text is compared.
///
/// A character always becomes one character, so `ß` is never `SS`. Bytes that are not UTF-8 stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fold {
    /// Case counts.
    None,
    /// `A` to `Z` become lower case, and nothing else changes.
    AsciiLower,
    /// Unicode lower case. The Kelvin sign becomes `k`, and `İ` becomes `i`.
    Lower,
    /// Unicode upper case. `ſ` becomes `S`, and `ı` becomes `I`.
    Upper,
    /// Unicode's simple case folding. The Kelvin sign becomes `k`, and `ſ` becomes `s`.
    Simple,
}

impl Fold {
    /// The bit in which the two cases of an ASCII letter differ, if they are to match.
    pub(crate) fn case_bit(self, byte: u8) -> u8 {
        if self != Fold::None && byte.is_ascii_alphabetic() { 0x20 } else { 0 }
    }

    pub fn character(self, character: char) -> char {
        match self {
            Fold::None => character,
            Fold::AsciiLower => character.to_ascii_lowercase(),
            // Only `İ` has a longer lower case, which starts with its simple one.
            Fold::Lower => character.to_lowercase().next().unwrap_or(character),
            Fold::Upper => {
                let mut upper = character.to_uppercase();
                if upper.len() == 1 { upper.next().unwrap_or(character) } else { character }
            }
            Fold::Simple => match character {
                // Only Turkish pairs these with `i` and `I`.
                'İ' | 'ı' => character,
                // These have the same upper case as their partners, but one of several characters.
                '\u{1FD3}' => '\u{390}',
                '\u{1FE3}' => '\u{3B0}',
                'ﬅ' => 'ﬆ',
                _ => Fold::Lower.character(Fold::Upper.character(character)),
            },
        }
    }

    /// Folds an ASCII letter and leaves every other byte.
    #[inline]
    pub fn ascii(self, byte: u8) -> u8 {
        match self {
            Fold::None => byte,
            Fold::AsciiLower | Fold::Lower | Fold::Simple => byte.to_ascii_lowercase(),
            Fold::Upper => byte.to_ascii_uppercase(),
        }
    }

    /// Whether characters outside ASCII may change.
    #[inline]
    pub fn is_unicode(self) -> bool {
        matches!(self, Fold::Lower | Fold::Upper | Fold::Simple)
    }

    /// Whether some character outside ASCII folds to the same as this ASCII byte.
    pub fn has_foreign_twin(self, byte: u8) -> bool {
        matches!(
            (self, self.ascii(byte)),
            (Fold::Lower, b'k' | b'i') | (Fold::Upper, b'S' | b'I') | (Fold::Simple, b'k' | b's')
        )
    }

    /// Appends the folded text.
    pub fn write(self, text: &[u8], out: &mut Vec<u8>) {
        if self.is_unicode() && !is_ascii(text) {
            out.extend(self.bytes(text));
        } else {
            out.extend(text.iter().map(|&byte| self.ascii(byte)));
        }
    }

    pub fn to_vec(self, text: &[u8]) -> Vec<u8> {
        let mut folded = Vec::with_capacity(text.len());
        self.write(text, &mut folded);
        folded
    }

    /// Writes the folded text to the start of `out`, if there is room, and gives its length.
    #[inline]
    pub(crate) fn write_into(self, text: &[u8], out: &mut [u8]) -> Option<usize> {
        let mut length = 0;
        for byte in self.bytes(text) {
            *out.get_mut(length)? = byte;
            length += 1;
        }
        Some(length)
    }

    /// Whether `compare` would find the texts equal.
    #[inline]
    pub(crate) fn equal(self, left: &[u8], right: &[u8]) -> bool {
        if self == Fold::None {
            return equal(left, right);
        }
        !differ_at_once(left, right)
            && (equal_blind(left, right) || self.is_unicode() && self.compare(left, right).is_eq())
    }

    /// Orders by folded bytes, which for UTF-8 is by code point. A prefix sorts first.
    #[inline]
    pub fn compare(self, left: &[u8], right: &[u8]) -> Ordering {
        if self == Fold::None {
            return left.cmp(right);
        }
        for (at, (&a, &b)) in left.iter().zip(right).enumerate() {
            if (a | b) >= 0x80 && self.is_unicode() {
                return self.compare_unicode(&left[at..], &right[at..]);
            }
            if self.ascii(a) != self.ascii(b) {
                return self.ascii(a).cmp(&self.ascii(b));
            }
        }
        left.len().cmp(&right.len())
    }

    #[inline(never)]
    fn compare_unicode(self, left: &[u8], right: &[u8]) -> Ordering {
        self.bytes(left).cmp(self.bytes(right))
    }

    #[inline(always)]
    fn bytes(self, mut text: &[u8]) -> impl Iterator<Item = u8> {
        // The rest of the latest character. No byte of one outside ASCII is zero.
        let mut pending = 0_u32;
        std::iter::from_fn(move || {
            if pending == 0 {
                let &byte = text.first()?;
                if byte.is_ascii() || !self.is_unicode() {
                    text = &text[1..];
                    return Some(self.ascii(byte));
                }
                let taken;
                (pending, taken) = self.foreign(text);
                text = &text[taken..];
            }
            let byte = pending as u8;
            pending >>= 8;
            Some(byte)
        })
    }

    /// The folded bytes of the text's first character, the first lowest, and that one's length.
    #[inline]
    fn foreign(self, text: &[u8]) -> (u32, usize) {
        /// The characters of two bytes, which are Latin, Greek and Cyrillic, by each Unicode fold.
        static PAIRS: [LazyLock<[u32; 0x800]>; 3] = [
            LazyLock::new(|| Fold::Lower.pairs()),
            LazyLock::new(|| Fold::Upper.pairs()),
            LazyLock::new(|| Fold::Simple.pairs()),
        ];
        let Some(character) = characters::first(text) else { return (text[0].into(), 1) };
        let known = PAIRS[self as usize - Fold::Lower as usize].get(character as usize);
        (known.copied().unwrap_or_else(|| self.encoded(character)), character.len_utf8())
    }

    fn pairs(self) -> [u32; 0x800] {
        std::array::from_fn(|code| char::from_u32(code as u32).map_or(0, |it| self.encoded(it)))
    }

    fn encoded(self, character: char) -> u32 {
        let mut bytes = [0; 4];
        self.character(character).encode_utf8(&mut bytes);
        u32::from_le_bytes(bytes)
    }
}

/// Whether two texts differ under every fold by their first bytes, as most that differ do.
#[inline(always)]
pub(crate) fn differ_at_once(left: &[u8], right: &[u8]) -> bool {
    left.first_chunk().zip(right.first_chunk()).is_some_and(|(a, b)| {
        let (a, b) = (u32::from_le_bytes(*a), u32::from_le_bytes(*b));
        ((a | b) & 0x8080_8080 == 0) & ((a ^ b) & !0x2020_2020 != 0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn foreign_twins_are_all_known() {
        for fold in [Fold::None, Fold::AsciiLower, Fold::Lower, Fold::Upper, Fold::Simple] {
            let folded = ('\u{80}'..=char::MAX).map(|character| fold.character(character));
            let twins: Vec<char> = folded.filter(char::is_ascii).collect();
            for byte in 0..0x80 {
                let has_twin = twins.contains(&char::from(fold.ascii(byte)));
                assert_eq!(fold.has_foreign_twin(byte), has_twin, "{fold:?} {byte}");
            }
        }
    }

    #[test]
    fn one_character_stays_one() {
        assert_eq!(Fold::Upper.to_vec("aßﬀé".as_bytes()), "AßﬀÉ".as_bytes());
        assert_eq!(Fold::Lower.to_vec(b"\xffA\xc4\xb0"), b"\xffai");
    }
}
