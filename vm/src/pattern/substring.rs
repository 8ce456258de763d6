//! Whether a text holds a literal. On a line of text a search that stops at the first hit spends
//! most of its time on mispredicted branches, so such a text is swept whole.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x32};
use memchr::memmem::Finder;

/// The places that one vector tries.
const LANES: usize = 32;

pub(crate) struct Substring {
    finder: Finder<'static>,
    level: Level,
}

impl Substring {
    pub fn new(needle: &[u8]) -> Self {
        Self { finder: Finder::new(needle).into_owned(), level: Level::new() }
    }

    #[inline(always)]
    pub fn occurs_in(&self, text: &[u8]) -> bool {
        let needle = self.finder.needle();
        let places = (text.len() + 1).saturating_sub(needle.len());
        if !needle.is_empty() && (LANES..=3 * LANES).contains(&places) {
            let is_likely = dispatch!(self.level, simd => sweep(simd, text, needle));
            if needle.len() <= 3 || !is_likely {
                return is_likely;
            }
        }
        self.finder.find(text).is_some()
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
            let substring = Substring::new(needle);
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
