//! The vector kernel for substrings: it searches the buffer under 64 rows at once, and not each row.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;
use smallvec::SmallVec;

use super::Verdict;
use super::texts::Packed;
use crate::fold::Fold;
use crate::pattern::{Anchor, Literal};

/// A needle up to this long is found exactly. Of a longer one, so many bytes are sampled.
const MOST_SAMPLES: usize = 8;
/// The places that one load from the bitmap covers at any bit offset. A longer row is worth a
/// search of its own.
const MOST_PLACES: usize = 120;

/// A literal to look for anywhere.
pub(super) struct Needle {
    length: usize,
    /// Whether a character outside ASCII could fold into it.
    is_wary: bool,
    /// Each an offset, the byte there, and the bit that tells its cases apart.
    samples: SmallVec<[(usize, u8, u8); MOST_SAMPLES]>,
    /// A bit for each byte under the rows: whether the needle may start there.
    starts: [[u8; 8]; MOST_PLACES + 2],
}

impl Needle {
    pub fn new(Literal { anchor, fold, text }: Literal<'_>) -> Option<Self> {
        if anchor != Anchor::Anywhere || text.is_empty() || fold.is_unicode() && !text.is_ascii() {
            return None;
        }
        let count = text.len().min(MOST_SAMPLES);
        let sample = |index: usize| {
            let at = index * (text.len() - 1) / (count - 1).max(1);
            let case = if fold != Fold::None && text[at].is_ascii_alphabetic() { 0x20 } else { 0 };
            (at, text[at] | case, case)
        };
        Some(Self {
            length: text.len(),
            is_wary: text.iter().any(|&byte| fold.has_foreign_twin(byte)),
            samples: (0..count).map(sample).collect(),
            starts: [[0; 8]; MOST_PLACES + 2],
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
        let blocks = Some(at(64).div_ceil(64)).filter(|&blocks| blocks <= MOST_PLACES)?;
        let bytes = texts.bytes[offsets[0].into() as usize..].get(..blocks * 64 + self.length)?;
        if self.is_wary && !bytes.is_ascii() {
            return None;
        }
        let starts = &mut self.starts[..blocks];
        starts.fill([0xff; 8]);
        for &(offset, wanted, case) in &self.samples {
            for (start, block) in starts.iter_mut().zip(bytes[offset..].as_chunks::<64>().0) {
                let agree = (u8x64::from_slice(simd, block) | case).simd_eq(wanted).to_bitmask();
                *start = (u64::from_le_bytes(*start) & agree).to_le_bytes();
            }
        }

        let (bitmap, mut likely, mut long) = (self.starts.as_flattened(), 0, 0);
        for row in (0..64).rev() {
            let places = (at(row + 1) - at(row) + 1).saturating_sub(self.length);
            let bits =
                u128::from_le_bytes(*bitmap.get(at(row) / 8..)?.first_chunk()?) >> (at(row) % 8);
            likely = likely << 1 | u64::from((bits.trailing_zeros() as usize) < places);
            long = long << 1 | u64::from(places > MOST_PLACES);
        }
        let unsure = if self.length <= MOST_SAMPLES { long } else { long | likely };
        Some(Verdict { holds: likely, unsure })
    }
}
