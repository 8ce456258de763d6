//! The vector kernel for literals: it searches the buffer under 64 rows at once, and not each row.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::block::Verdict;
use super::texts::Packed;
use crate::pattern::{Clues, Letter};

/// A literal up to this long is found exactly. Of a longer one, only so many bytes count.
const LONGEST: usize = 24;
/// The letters that one sweep over the buffer compares.
const GROUP: usize = 3;
/// The rows that are searched together fill fewer blocks of 64 bytes. A row that is longer by itself
/// is worth a search of its own.
const BLOCKS: usize = 256;
const NOWHERE: u32 = BLOCKS as u32 * 64;

/// The first bytes of the characters that fold into ASCII.
const TWIN_LEADS: [u8; 3] = [0xC4, 0xC5, 0xE2];

pub(super) struct Needles<'a> {
    clues: &'a Clues,
    /// A bit for each byte under the rows: whether the literal may start there.
    starts: [u64; BLOCKS],
    /// For each block, the first start after it.
    later: [u32; BLOCKS],
}

impl<'a> Needles<'a> {
    pub fn new(clues: &'a Clues) -> Self {
        Self { clues, starts: [0; BLOCKS], later: [0; BLOCKS] }
    }

    /// Of the 64 rows from `first` on, it is unsure of those that have a clue but need the matcher.
    #[inline(always)]
    pub fn search<S: Simd>(&mut self, simd: S, texts: Packed<'_, i32>, first: usize) -> Verdict {
        let offsets = &texts.offsets[first..texts.offsets.len().min(first + 65)];
        let (mut verdict, mut row) = (Verdict::default(), 0);
        while row + 1 < offsets.len() {
            // Whole blocks are read, and a literal's length beyond them.
            let start = offsets[row] as usize;
            let room = texts.bytes.len().saturating_sub(start + LONGEST).min(NOWHERE as usize - 1)
                / 64
                * 64;
            let fits =
                |&end: &i32| end as usize - start <= room && start + LONGEST <= texts.bytes.len();
            let ends = &offsets[row + 1..];
            let count =
                if ends.last().is_some_and(fits) { ends.len() } else { ends.partition_point(fits) };
            let found = match count {
                0 => Verdict { holds: 0, unsure: 1 },
                _ => self.search_rows(simd, &offsets[row..=row + count], &texts.bytes[start..]),
            };
            verdict.holds |= found.holds << row;
            verdict.unsure |= found.unsure << row;
            row += count.max(1);
        }
        verdict
    }

    /// `bytes` starts with the first row.
    #[inline(always)]
    fn search_rows<S: Simd>(&mut self, simd: S, offsets: &[i32], bytes: &[u8]) -> Verdict {
        let own = &bytes[..(offsets[offsets.len() - 1] - offsets[0]) as usize];
        let (blocks, clues, mut verdict) = (own.len().div_ceil(64), self.clues, Verdict::default());
        let suffice = clues.suffice && !(clues.ends_at_nul && memchr::memchr(0, own).is_some());
        for literal in &clues.literals {
            let letters = &literal[..literal.len().min(LONGEST)];
            // The matcher has the last word on a mere clue, so two sweeps are enough for one.
            let sweeps = if suffice { usize::MAX } else { 2 };
            if self.sweep(simd, bytes, blocks, (letters, sweeps)) {
                let rows = self.rows_with_a_start(offsets, blocks, letters.len());
                *if suffice && literal.len() <= LONGEST {
                    &mut verdict.holds
                } else {
                    &mut verdict.unsure
                } |= rows;
            }
        }
        if clues.has_twins && !own.is_ascii() {
            let [a, b, c] = TWIN_LEADS;
            self.starts[..blocks].fill(0);
            memchr::memchr3_iter(a, b, c, own)
                .for_each(|at| self.starts[at / 64] |= 1 << (at % 64));
            verdict.unsure |= self.rows_with_a_start(offsets, blocks, 1);
        }
        Verdict { unsure: verdict.unsure & !verdict.holds, ..verdict }
    }

    /// Finds where the literal may start, as far as so many sweeps tell, and says whether it does.
    #[inline(always)]
    fn sweep<S: Simd>(
        &mut self,
        simd: S,
        bytes: &[u8],
        blocks: usize,
        (letters, sweeps): (&[Letter], usize),
    ) -> bool {
        let (starts, last) = (&mut self.starts[..blocks], letters.len() - 1);
        starts.fill(u64::MAX);
        // Each group is spread over the literal, so that the first mostly leaves nothing.
        let groups = letters.len().div_ceil(GROUP);
        for group in 0..groups.min(sweeps) {
            let places = [group, (group + groups).min(last), (group + 2 * groups).min(last)];
            let under = places.map(|at| &bytes[at..].as_chunks::<64>().0[..blocks]);
            let (letters, mut any) = (places.map(|at| letters[at]), 0);
            for (block, start) in starts.iter_mut().enumerate() {
                let mut differences = u8x64::splat(simd, 0);
                for (under, (wanted, case)) in under.iter().zip(letters) {
                    differences |= (u8x64::from_slice(simd, &under[block]) | case) ^ wanted;
                }
                *start &= differences.simd_eq(0).to_bitmask();
                any |= *start;
            }
            if any == 0 {
                return false;
            }
        }
        true
    }

    /// The rows that have a start with `length` bytes after it.
    #[inline(always)]
    fn rows_with_a_start(&mut self, offsets: &[i32], blocks: usize, length: usize) -> u64 {
        let mut next = NOWHERE;
        (self.starts[blocks], self.later[blocks]) = (0, NOWHERE);
        for block in (0..blocks).rev() {
            self.later[block] = next;
            next = first_start(self.starts[block], block * 64, next);
        }
        let mut rows = 0;
        for (from, to) in offsets.iter().zip(&offsets[1..]).rev() {
            let (from, to) = ((from - offsets[0]) as usize, (to - offsets[0]) as usize);
            let block = from / 64 % BLOCKS;
            let start = first_start(self.starts[block] >> (from % 64), from, self.later[block]);
            rows = rows << 1 | u64::from(start as usize + length <= to);
        }
        rows
    }
}

/// The place of the first of `starts`, which begin at `from`.
#[inline(always)]
fn first_start(starts: u64, from: usize, otherwise: u32) -> u32 {
    select_unpredictable(starts != 0, from as u32 + starts.trailing_zeros(), otherwise)
}
