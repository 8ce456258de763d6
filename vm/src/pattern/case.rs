//! Compares and searches bytes, with or without regard to ASCII case.

use fearless_simd::prelude::*;
use memchr::memmem;

use crate::value::bitset::ones;
use crate::value::scan::{Chosen, Sixteen, equal_blind, places, sixteen, splat};

/// The longest needle that is checked afresh at each likely place. The bound keeps that linear.
pub(super) const SHORT_NEEDLE: usize = 32;

/// Whether `A` to `Z` differ from `a` to `z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Case {
    Exact,
    Blind,
}

impl Case {
    #[inline]
    pub(super) fn equal(self, left: &[u8], right: &[u8]) -> bool {
        match self {
            // `memcmp` can be very slow on the dangling address of an empty slice.
            Case::Exact => left.len() == right.len() && (left.is_empty() || left == right),
            Case::Blind => equal_blind(left, right),
        }
    }

    #[inline]
    pub(super) fn strip_prefix<'a>(self, text: &'a [u8], prefix: &[u8]) -> Option<&'a [u8]> {
        let (head, rest) = text.split_at_checked(prefix.len())?;
        self.equal(head, prefix).then_some(rest)
    }

    #[inline]
    pub(super) fn strip_suffix<'a>(self, text: &'a [u8], suffix: &[u8]) -> Option<&'a [u8]> {
        let (rest, tail) = text.split_at(text.len().checked_sub(suffix.len())?);
        self.equal(tail, suffix).then_some(rest)
    }

    /// Where `needle` first occurs. A blind search is linear only for a [`SHORT_NEEDLE`].
    pub(super) fn find(self, text: &[u8], needle: &[u8]) -> Option<usize> {
        match needle.len() {
            0 => Some(0),
            length if self == Case::Exact && length > SHORT_NEEDLE => memmem::find(text, needle),
            _ => Samples::new(needle, self).find(text, needle),
        }
    }
}

/// A needle up to this long is all samples.
const SAMPLES: usize = 4;

/// Some bytes of a needle, which are compared at 64 places of a text with no branch between them.
#[derive(Clone, Debug)]
pub(super) struct Samples {
    case: Case,
    length: usize,
    offsets: [u8; SAMPLES],
    /// With the case bit set.
    bytes: [Sixteen; SAMPLES],
    case_bits: [Sixteen; SAMPLES],
}

impl Samples {
    /// `needle` is not empty.
    #[inline]
    pub fn new(needle: &[u8], case: Case) -> Self {
        let last = (needle.len() - 1).min(SHORT_NEEDLE - 1);
        let offsets = [0, last.div_ceil(3), 2 * last / 3, last];
        let bytes = offsets.map(|at| needle[at]);
        let bit = |byte: u8| u8::from(case == Case::Blind && byte.is_ascii_alphabetic()) << 5;
        Self {
            case,
            length: needle.len(),
            offsets: offsets.map(|at| at as u8),
            bytes: bytes.map(|byte| splat(byte | bit(byte))),
            case_bits: bytes.map(|byte| splat(bit(byte))),
        }
    }

    #[inline(always)]
    fn agrees(&self, sample: usize, bytes: Sixteen) -> Chosen {
        (bytes | self.case_bits[sample]).simd_eq(self.bytes[sample])
    }

    /// A bit for each of the first 64 places at which the samples agree and the needle has room.
    #[inline(always)]
    fn likely_starts(&self, text: &[u8]) -> u64 {
        let offsets = self.offsets.map(|at| usize::from(at) % SHORT_NEEDLE);
        let Some(last_start) = text.len().checked_sub(self.length + 15) else {
            return self.likely_starts_in_short(text);
        };
        let mut starts = 0;
        for start in [0, 16, 32, 48] {
            let at = start.min(last_start);
            let agrees = |sample: usize| self.agrees(sample, sixteen(text, at + offsets[sample]));
            starts |= (agrees(0) & agrees(1) & agrees(2) & agrees(3)).to_bitmask() << at;
        }
        starts
    }

    #[inline(never)]
    fn likely_starts_in_short(&self, text: &[u8]) -> u64 {
        let found = places(text, |bytes| [0, 1, 2, 3].map(|sample| self.agrees(sample, bytes)));
        let room = (1 << (text.len() + 1).saturating_sub(self.length)) - 1;
        found.iter().zip(self.offsets).fold(room, |starts, (found, at)| starts & found >> at)
    }

    /// Where `needle`, of which these are the samples, first occurs.
    #[inline]
    pub fn find(&self, text: &[u8], needle: &[u8]) -> Option<usize> {
        let mut start = 0;
        loop {
            let is_there = |&at: &usize| {
                needle.len() <= SAMPLES || self.case.equal(&text[at..][..needle.len()], needle)
            };
            let likely = ones(self.likely_starts(&text[start..])).map(|at| start + at);
            if let Some(at) = { likely }.find(is_there) {
                return Some(at);
            }
            if text.len() < start + 64 + needle.len() {
                return None;
            }
            // The last round goes back, so that it has enough text for whole vectors.
            start = (start + 64).min(text.len() - needle.len() - 63);
        }
    }

    /// As `find`, but with no branch on the answer for a short needle in a line of text.
    #[inline(always)]
    pub fn occurs_in(&self, text: &[u8], needle: &[u8]) -> bool {
        match self.length <= SAMPLES && text.len() < 64 + self.length {
            true => self.likely_starts(text) != 0,
            false => self.find(text, needle).is_some(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_needle_is_found_at_every_place_and_a_near_miss_at_none() {
        for needle in ["x", "x-", "xyz", "wxyz", "stuvwxyz", "abcdefghijklmnopqrstuvwxyz012345"] {
            let (needle, capitals) = (needle.as_bytes(), needle.to_ascii_uppercase());
            let samples = Samples::new(needle, Case::Blind);
            for length in needle.len()..170 {
                for at in 0..=length - needle.len() {
                    let mut text = vec![b'.'; length];
                    text[at..at + needle.len()].copy_from_slice(capitals.as_bytes());
                    assert_eq!(samples.find(&text, needle), Some(at), "{length}");
                    assert_eq!(Case::Exact.find(&text, needle), None);
                    text[at + (length + at) % needle.len()] = b'\r';
                    assert!(!samples.occurs_in(&text, needle), "{length} {at}");
                }
            }
        }
    }
}
