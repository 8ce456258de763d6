//! Looks at many bytes of a text at once.
//!
//! Texts are short and of any length, so a loop over their bytes ends on a mispredicted branch.
//! Here a fixed number of loads, which may overlap, covers a whole class of lengths.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{mask8x16, u8x16, u64x2};

use super::bitset::first_bits;

pub(crate) const LOW_BITS: u64 = 0x0101_0101_0101_0101;
pub(crate) const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// The vectors that every processor of the target has, so that they need no dispatch.
#[cfg(target_feature = "sse2")]
mod baseline {
    pub type Token = fearless_simd::Sse2;

    #[inline(always)]
    pub fn token() -> Token {
        fearless_simd::Level::baseline().as_sse2().expect("the target has SSE2")
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod baseline {
    pub type Token = fearless_simd::Neon;

    #[inline(always)]
    pub fn token() -> Token {
        fearless_simd::Level::baseline().as_neon().expect("the target has Neon")
    }
}

#[cfg(not(any(target_feature = "sse2", all(target_arch = "aarch64", target_feature = "neon"))))]
mod baseline {
    pub type Token = fearless_simd::Fallback;

    #[inline(always)]
    pub fn token() -> Token {
        Token::new()
    }
}

pub(crate) type Sixteen = u8x16<baseline::Token>;
pub(crate) type Chosen = mask8x16<baseline::Token>;

#[inline(always)]
pub(crate) fn splat(byte: u8) -> Sixteen {
    Sixteen::splat(baseline::token(), byte)
}

/// The sixteen bytes from `at` on.
#[inline(always)]
pub(crate) fn sixteen(text: &[u8], at: usize) -> Sixteen {
    Sixteen::from_slice(baseline::token(), &text[at..at + 16])
}

#[inline(always)]
fn eight(text: &[u8], at: usize) -> u64 {
    text[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes))
}

#[inline(always)]
fn four(text: &[u8], at: usize) -> u64 {
    text[at..].first_chunk().map_or(0, |bytes| u32::from_le_bytes(*bytes).into())
}

/// The bytes of a text of 1 to 8 bytes, the first lowest, without a branch on its length.
#[inline(always)]
pub fn pack(text: &[u8]) -> u64 {
    let (middle, last) = (text.len() / 2, text.len() - 1);
    let byte = |at: usize| u64::from(text[at]) << (8 * at % 64);
    let wide = select_unpredictable(text.len() >= 4, text, &[0; 4]);
    let (head, tail) =
        (wide.first_chunk().unwrap_or(&[0; 4]), wide.last_chunk().unwrap_or(&[0; 4]));
    let [head, tail] = [head, tail].map(|half| u64::from(u32::from_le_bytes(*half)));
    byte(0) | byte(middle) | byte(last) | head | tail << (8 * (wide.len() - 4) % 64)
}

/// Two words that hold each byte of a text of 4 to 16 bytes at least once.
#[inline(always)]
fn quarters(text: &[u8]) -> [u64; 2] {
    let (last, step) = (text.len() - 4, (text.len() / 8 * 4).min(text.len() - 4));
    [four(text, 0) | four(text, step) << 32, four(text, last - step) | four(text, last) << 32]
}

#[inline(always)]
pub(crate) fn is_ascii(text: &[u8]) -> bool {
    match text.len() {
        0 => true,
        1..4 => (text[0] | text[text.len() / 2] | text[text.len() - 1]).is_ascii(),
        4..16 => quarters(text).into_iter().fold(0, |all, word| all | word) & HIGH_BITS == 0,
        16..=64 => {
            let part = |at: usize| sixteen(text, at.min(text.len() - 16));
            (part(0) | part(16) | part(32) | part(48)).simd_ge(0x80).to_bitmask() == 0
        }
        _ => text.is_ascii(),
    }
}

/// As `==`, with no call for a short text.
#[inline(always)]
pub(crate) fn equal(left: &[u8], right: &[u8]) -> bool {
    match left.len() {
        length if length != right.len() => false,
        4..16 => quarters(left) == quarters(right),
        length @ 16..=32 => {
            let agree = |at| sixteen(left, at).simd_eq(sixteen(right, at));
            (agree(0) & agree(length - 16)).all_true()
        }
        _ => left == right,
    }
}

/// Each ASCII capital as a small letter.
#[inline(always)]
fn lowered(word: u64) -> u64 {
    let from = |letter: u8| (word & !HIGH_BITS) + LOW_BITS * u64::from(0x80 - letter);
    word | ((from(b'A') ^ from(b'Z' + 1)) & !word & HIGH_BITS) >> 2
}

/// Whether two texts differ at most in the case of ASCII letters.
#[inline]
pub(crate) fn equal_blind(left: &[u8], right: &[u8]) -> bool {
    if left.len() != right.len() {
        return false;
    }
    let differences = |a, b| lowered(a) ^ lowered(b);
    match left.len() {
        0 => true,
        1..4 => differences(pack(left), pack(right)) == 0,
        4..=16 => {
            let ([a, b], [c, d]) = (quarters(left), quarters(right));
            differences(a, c) | differences(b, d) == 0
        }
        length => {
            let mut starts = (0..length).step_by(8).map(|at| at.min(length - 8));
            starts.all(|at| differences(eight(left, at), eight(right, at)) == 0)
        }
    }
}

/// For each of the tests, a bit for each of the text's first 64 bytes that passes it.
#[inline(always)]
pub(crate) fn places<const N: usize>(
    text: &[u8],
    tests: impl Fn(Sixteen) -> [Chosen; N],
) -> [u64; N] {
    let mut found = [0; N];
    let halves = |low, high| u64x2::from_slice(baseline::token(), &[low, high]).bitcast();
    match text.len() {
        0 => {}
        1..8 => {
            for (found, chosen) in found.iter_mut().zip(tests(halves(pack(text), 0))) {
                *found = chosen.to_bitmask() & first_bits(text.len());
            }
        }
        8..16 => {
            let last = text.len() - 8;
            let bytes = halves(eight(text, 0), eight(text, last));
            for (found, chosen) in found.iter_mut().zip(tests(bytes)) {
                *found = chosen.to_bitmask() & 0xff | chosen.to_bitmask() >> 8 << last;
            }
        }
        _ => {
            for start in [0, 16, 32, 48] {
                let at = start.min(text.len() - 16);
                for (found, chosen) in found.iter_mut().zip(tests(sixteen(text, at))) {
                    *found |= chosen.to_bitmask() << at;
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_odd_byte_is_seen_at_every_place_of_every_length() {
        for length in 0..=80 {
            let plain = vec![b'a'; length];
            assert!(is_ascii(&plain) && equal_blind(&plain, &plain.to_ascii_uppercase()));
            assert_eq!(places(&plain, |bytes| [bytes.simd_eq(0)]), [0]);
            for at in 0..length {
                let mut odd = plain.clone();
                odd[at] = b'a' | 0x80;
                assert!(!is_ascii(&odd) && !equal_blind(&plain, &odd), "{length} {at}");
                let expected = 1_u64.checked_shl(at as u32).unwrap_or(0);
                assert_eq!(places(&odd, |bytes| [bytes.simd_ne(b'a')]), [expected]);
            }
        }
    }

    #[test]
    fn only_letters_have_two_cases() {
        for byte in 0..=u8::MAX {
            assert_eq!(equal_blind(&[byte; 5], &[byte ^ 0x20; 5]), byte.is_ascii_alphabetic());
        }
    }
}
