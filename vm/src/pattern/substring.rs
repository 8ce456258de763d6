//! Finds one literal in many texts. On a line of text a search that stops at the first hit spends
//! most of its time on mispredicted branches, so such a text is swept whole.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x32};
use memchr::memmem::Finder;

use super::case::{Case, SHORT_NEEDLE, Samples};
use crate::value::Fold;

/// The places that one wide vector tries.
const LANES: usize = 32;

/// From this length on, `memchr` is faster with the processor's widest vectors.
const LONG_TEXT: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Substring {
    finder: Finder<'static>,
    samples: Samples,
    case: Case,
    level: Level,
}

impl Substring {
    /// Under a fold it ignores the case of ASCII letters only. The needle is not empty, and under a
    /// fold it is short.
    pub fn new(needle: &[u8], fold: Fold) -> Option<Self> {
        let case = if fold == Fold::None { Case::Exact } else { Case::Blind };
        if needle.is_empty() || case == Case::Blind && needle.len() > SHORT_NEEDLE {
            return None;
        }
        let (finder, samples) = (Finder::new(needle).into_owned(), Samples::new(needle, case));
        Some(Self { finder, samples, case, level: Level::new() })
    }

    pub fn len(&self) -> usize {
        self.finder.needle().len()
    }

    #[inline(always)]
    fn suits_the_finder(&self, text: &[u8]) -> bool {
        self.case == Case::Exact && (text.len() >= LONG_TEXT || self.len() > SHORT_NEEDLE)
    }

    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        match self.suits_the_finder(text) {
            true => self.finder.find(text),
            false => self.samples.find(text, self.finder.needle()),
        }
    }

    #[inline(always)]
    pub fn occurs_in(&self, text: &[u8]) -> bool {
        let needle = self.finder.needle();
        let places = (text.len() + 1).saturating_sub(needle.len());
        if self.case == Case::Exact && needle.len() <= 3 && (LANES..=3 * LANES).contains(&places) {
            return dispatch!(self.level, simd => sweep(simd, text, needle));
        }
        self.occurs_in_any(text)
    }

    #[inline(never)]
    fn occurs_in_any(&self, text: &[u8]) -> bool {
        let is_too_short_for_samples = self.case == Case::Exact && text.len() < self.len() + 15;
        match self.suits_the_finder(text) || is_too_short_for_samples {
            true => self.finder.find(text).is_some(),
            false => self.samples.occurs_in(text, self.finder.needle()),
        }
    }
}

/// Whether the needle's first, middle and last bytes agree at some place. Three vectors, which may
/// overlap, must cover the places.
#[inline(always)]
fn sweep<S: Simd>(simd: S, text: &[u8], needle: &[u8]) -> bool {
    let last = needle.len() - 1;
    let last_start = text.len() - last - LANES;
    let mut least = u8x32::splat(simd, 0xff);
    for start in [0, last_start / 2, last_start] {
        let window = &text[start..][..last + LANES];
        let mut differences = u8x32::splat(simd, 0);
        for at in [0, last / 2, last] {
            differences |= u8x32::from_slice(simd, &window[at..][..LANES]) ^ needle[at];
        }
        least = least.min(differences);
    }
    least.simd_eq(0).any_true()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_needle_is_found_at_every_place_and_a_near_miss_at_none() {
        for needle in [&b"x"[..], b"xy", b"xyz", b"wxyz", b"stuvwxyz"] {
            let substring = Substring::new(needle, Fold::None).unwrap();
            for length in needle.len()..120 {
                for at in 0..=length - needle.len() {
                    let mut text = vec![b'.'; length];
                    text[at..at + needle.len()].copy_from_slice(needle);
                    assert!(substring.occurs_in(&text), "{length} {at}");
                    text[at + (length + at) % needle.len()] = b'.';
                    assert!(!substring.occurs_in(&text), "{length} {at}");
                }
            }
        }
    }
}
