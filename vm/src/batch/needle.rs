//! The vector kernel for substrings: it searches the buffer under 64 rows at once, and not each row.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::u8x64;
use smallvec::SmallVec;

use super::Verdict;
use super::texts::Packed;
use crate::pattern::{Anchor, Literal};

/// A needle up to this long is found exactly. Of a longer one, so many bytes are sampled.
const MOST_SAMPLES: usize = 3 * GROUP;
/// The samples that one sweep over the buffer compares.
const GROUP: usize = 3;
/// The rows must fill fewer blocks of 64 bytes. Longer ones are worth a search of their own.
const BLOCKS: usize = 128;
const NOWHERE: u32 = BLOCKS as u32 * 64;

/// A literal to look for anywhere.
pub(super) struct Needle {
    length: usize,
    /// Whether a character outside ASCII could fold into it.
    is_wary: bool,
    /// Each an offset, the byte there, and the bit that tells its cases apart.
    samples: SmallVec<[(usize, u8, u8); MOST_SAMPLES]>,
    /// A bit for each byte under the rows: whether the needle may start there.
    starts: [u64; BLOCKS],
}

impl Needle {
    pub fn new(Literal { anchor, fold, text }: Literal<'_>) -> Option<Self> {
        if anchor != Anchor::Anywhere || text.is_empty() || fold.is_unicode() && !text.is_ascii() {
            return None;
        }
        let count = text.len().min(MOST_SAMPLES);
        let sample = |index: usize| {
            let at = index * (text.len() - 1) / (count - 1).max(1);
            let case = fold.case_bit(text[at]);
            (at, text[at] | case, case)
        };
        Some(Self {
            length: text.len(),
            is_wary: text.iter().any(|&byte| fold.has_foreign_twin(byte)),
            samples: (0..count).cycle().take(count.next_multiple_of(GROUP)).map(sample).collect(),
            starts: [0; BLOCKS],
        })
    }

    /// Gives nothing for long rows, and near the end of the column.
    #[inline(always)]
    pub fn search<S: Simd, O: Copy + Into<i64>>(
        &mut self,
        simd: S,
        texts: Packed<'_, O>,
        first: usize,
    ) -> Option<Verdict> {
        let offsets: &[O; 65] = texts.offsets[first..].first_chunk()?;
        let at = |row: usize| (offsets[row].into() - offsets[0].into()) as usize;
        let blocks = Some(at(64).div_ceil(64)).filter(|&blocks| blocks < BLOCKS)?;
        let bytes = texts.bytes[offsets[0].into() as usize..].get(..blocks * 64 + self.length)?;
        if self.is_wary && !bytes.is_ascii() {
            return None;
        }
        let starts = &mut self.starts[..blocks];
        starts.fill(u64::MAX);
        for group in self.samples.as_chunks::<GROUP>().0 {
            let under = group.map(|(offset, ..)| &bytes[offset..].as_chunks::<64>().0[..blocks]);
            for (block, start) in starts.iter_mut().enumerate() {
                let mut differences = u8x64::splat(simd, 0);
                for (under, (_, wanted, case)) in under.iter().zip(*group) {
                    differences |= (u8x64::from_slice(simd, &under[block]) | case) ^ wanted;
                }
                *start &= differences.simd_eq(0).to_bitmask();
            }
        }

        // For each block, the first start after it.
        let (mut later, mut next) = ([NOWHERE; BLOCKS], NOWHERE);
        self.starts[blocks] = 0;
        for block in (0..blocks).rev() {
            later[block] = next;
            next = first_start(self.starts[block], block * 64, next);
        }
        let mut likely = 0;
        for row in (0..64).rev() {
            let (from, block) = (at(row), at(row) / 64 % BLOCKS);
            let start = first_start(self.starts[block] >> (from % 64), from, later[block]);
            likely = likely << 1 | u64::from(start as usize + self.length <= at(row + 1));
        }
        Some(Verdict {
            holds: likely,
            unsure: if self.length <= MOST_SAMPLES { 0 } else { likely },
        })
    }
}

/// The place of the first of `starts`, which begin at `from`.
#[inline(always)]
fn first_start(starts: u64, from: usize, otherwise: u32) -> u32 {
    select_unpredictable(starts != 0, from as u32 + starts.trailing_zeros(), otherwise)
}
