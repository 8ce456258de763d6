//! Finds which of many literals a text holds, in one sweep.
//!
//! Each literal is filed under its rarest four bytes, and each place of the text is looked up in a
//! table of bits. Unlike in an automaton, no look-up waits for the one before it.

use foldhash::HashMap;

use super::lists::Lists;
use crate::pattern::{EDGE, spell_plainly};

const GRAM: usize = 4;

/// Only so much of a literal is looked for, which bounds the work at each place.
pub const LONGEST_LITERAL: usize = 256;

/// One in 2 to this power of the places is a false alarm, or fewer.
const SPARSENESS: u32 = 8;

pub struct Scanner {
    /// One for each length of gram: a short literal is its own.
    sweeps: Vec<Sweep>,
}

struct Sweep {
    mask: u32,
    shift: u32,
    bits: Box<[u64]>,
    /// One list for each word of `bits`.
    entries: Lists<Entry>,
}

struct Entry {
    gram: u32,
    /// Where the gram lies in the text.
    offset: u32,
    literal: u32,
    text: Box<[u8]>,
}

fn gram(bytes: &[u8]) -> u32 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte))
}

#[inline(always)]
fn hash(gram: u32, shift: u32) -> usize {
    (gram.wrapping_mul(0x9e37_79b1) >> shift) as usize
}

impl Scanner {
    /// `wanted` have their numbers, and none is empty. `known` show which grams are common.
    pub fn new<'a>(wanted: &[(u32, &[u8])], known: impl Iterator<Item = &'a [u8]>) -> Self {
        let mut counts = HashMap::<u32, u32>::default();
        known
            .flat_map(|it| it.windows(GRAM))
            .for_each(|it| *counts.entry(gram(it)).or_default() += 1);
        let mut by_width: [Vec<Entry>; GRAM] = Default::default();
        for &(literal, text) in wanted {
            let width = text.len().min(GRAM);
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
        buffer.extend_from_slice(&[EDGE, 0, 0, 0]);
        for sweep @ Sweep { mask, shift, bits, .. } in &self.sweeps {
            for (at, bytes) in buffer.windows(GRAM).enumerate() {
                let gram = u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) & mask;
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
        let (shift, mut bits) = (32 - size, vec![0; (1 << size) / 64]);
        let file = |entry: Entry| {
            let bit = hash(entry.gram, shift);
            bits[bit / 64] |= 1 << (bit % 64);
            (bit as u32 / 64, entry)
        };
        let entries = Lists::new((1 << size) / 64, entries.into_iter().map(file).collect());
        Self { mask: u32::MAX >> (32 - 8 * width), shift, bits: bits.into(), entries }
    }

    #[inline(never)]
    fn confirm(&self, gram: u32, text: &[u8], at: usize, report: &mut impl FnMut(u32)) {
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
