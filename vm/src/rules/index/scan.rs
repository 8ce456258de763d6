//! Finds which of many literals a text holds, in one sweep.
//!
//! Each literal is filed under its rarest four bytes, and each place of the text is looked up in a
//! table of bits. Unlike in an automaton, no look-up waits for the one before it.

use foldhash::HashMap;

use super::lists::Lists;
use crate::pattern::{EDGE, spell_plainly};

const GRAM: usize = 4;

/// Among more literals than [`CROWD`], most four bytes are taken, so the long ones are filed under so many.
const WIDE_GRAM: usize = 8;
const CROWD: usize = 4096;

/// Only so much of a literal is looked for, which bounds the work at each place.
pub const LONGEST_LITERAL: usize = 256;

/// One in 2 to this power of the places is a false alarm, or fewer.
const SPARSENESS: u32 = 8;

pub struct Scanner {
    /// One for each length of gram: a short literal is its own.
    sweeps: Vec<Sweep>,
}

struct Sweep {
    mask: u64,
    shift: u32,
    bits: Box<[u64]>,
    /// One list for each word of `bits`.
    entries: Lists<Entry>,
}

struct Entry {
    gram: u64,
    /// Where the gram lies in the text.
    offset: u32,
    literal: u32,
    text: Box<[u8]>,
}

fn gram(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

#[inline(always)]
fn hash(gram: u64, shift: u32) -> usize {
    (gram.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize
}

impl Scanner {
    /// `wanted` have their numbers, and none is empty. `known` show which grams are common.
    pub fn new<'a>(wanted: &[(u32, &[u8])], known: impl Iterator<Item = &'a [u8]>) -> Self {
        let widest = if wanted.len() > CROWD { WIDE_GRAM } else { GRAM };
        let mut counts = HashMap::<u64, u32>::default();
        for text in known {
            let wide = text.windows(WIDE_GRAM).filter(|_| widest == WIDE_GRAM);
            text.windows(GRAM).chain(wide).for_each(|it| *counts.entry(gram(it)).or_default() += 1);
        }
        let mut by_width: [Vec<Entry>; WIDE_GRAM] = Default::default();
        for &(literal, text) in wanted {
            let width = if text.len() >= widest { widest } else { text.len().min(GRAM) };
            let grams = text.windows(width).map(gram).zip(0..);
            let (gram, offset) = grams.min_by_key(|it| counts.get(&it.0)).unwrap_or_default();
            by_width[width - 1].push(Entry { gram, offset, literal, text: text.into() });
        }
        let sweeps = by_width.into_iter().zip(1..).filter(|it| !it.0.is_empty());
        Self { sweeps: sweeps.map(|(entries, width)| Sweep::new(entries, width)).collect() }
    }

    /// Reports a literal at each place where it stands.
    #[inline]
    pub fn scan(&self, text: &[u8], buffer: &mut Vec<u8>, mut report: impl FnMut(u32)) {
        buffer.clear();
        buffer.push(EDGE);
        spell_plainly(text, buffer);
        buffer.extend_from_slice(&[EDGE, 0, 0, 0, 0, 0, 0, 0]);
        for sweep @ Sweep { mask, shift, bits, .. } in &self.sweeps {
            for (at, bytes) in buffer.windows(WIDE_GRAM).enumerate() {
                let gram = u64::from_le_bytes(std::array::from_fn(|at| bytes[at])) & mask;
                let bit = hash(gram, *shift);
                if bits[bit / 64] >> (bit % 64) & 1 == 1 {
                    sweep.confirm(gram, buffer, at, &mut report);
                }
            }
        }
    }
}

impl Sweep {
    fn new(entries: Vec<Entry>, width: u32) -> Self {
        let size = (entries.len().next_power_of_two().ilog2() + SPARSENESS).clamp(12, 24);
        let (shift, mut bits) = (64 - size, vec![0; (1 << size) / 64]);
        let file = |entry: Entry| {
            let bit = hash(entry.gram, shift);
            bits[bit / 64] |= 1 << (bit % 64);
            (bit as u32 / 64, entry)
        };
        let entries = Lists::new((1 << size) / 64, entries.into_iter().map(file).collect());
        Self { mask: u64::MAX >> (64 - 8 * width), shift, bits: bits.into(), entries }
    }

    #[inline(never)]
    fn confirm(&self, gram: u64, text: &[u8], at: usize, report: &mut impl FnMut(u32)) {
        for entry in
            self.entries.get(hash(gram, self.shift) / 64).iter().filter(|it| it.gram == gram)
        {
            if at
                .checked_sub(entry.offset as usize)
                .is_some_and(|start| text[start..].starts_with(&entry.text))
            {
                report(entry.literal);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_just_what_stands_in_the_text() {
        let edged = b"\n1200000003400005\n";
        for count in [CROWD, 2 * CROWD] {
            let padded = (0..count - 2).map(|it| format!("{it:0width$}", width = it % 11));
            let texts: Vec<String> =
                padded.chain(["\n1200000".into(), "3400005\n".into()]).collect();
            let wanted: Vec<_> = (0..).zip(texts.iter().map(|it| it.as_bytes())).collect();
            let stands = |text: &[u8]| edged.windows(text.len()).any(|it| it == text);
            let expected: Vec<u32> =
                wanted.iter().filter(|it| stands(it.1)).map(|it| it.0).collect();

            let mut found = std::collections::BTreeSet::new();
            let scanner = Scanner::new(&wanted, wanted.iter().map(|it| it.1));
            scanner.scan(edged.trim_ascii(), &mut Vec::new(), |it| _ = found.insert(it));
            assert!(expected.len() > 4);
            assert_eq!(Vec::from_iter(found), expected);
        }
    }
}
