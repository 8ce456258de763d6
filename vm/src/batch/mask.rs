//! One bit for each row.

use fearless_simd::{Level, dispatch};

use crate::value::bitset::{first_bits, ones};

/// The results of a batch. Keep it between batches, and its memory is reused.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mask {
    words: Vec<u64>,
    rows: usize,
}

impl Mask {
    /// A mask of no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// The number of rows for which the condition holds.
    pub fn count(&self) -> usize {
        // For the instruction that counts bits, which not every x86-64 has.
        dispatch!(Level::new(), _ => count_ones(&self.words))
    }

    /// Whether the condition holds for this row. Past the end it does not.
    pub fn get(&self, row: usize) -> bool {
        self.words.get(row / 64).is_some_and(|word| word >> (row % 64) & 1 == 1)
    }

    /// The rows for which the condition holds, in order.
    pub fn ones(&self) -> impl Iterator<Item = usize> + use<'_> {
        let words = self.words.iter().enumerate();
        words.flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit))
    }

    /// The bits, 64 rows to a word with the first row lowest. Those past the end are zero.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Makes it `rows` rows, and gives the words to fill.
    pub(super) fn resize(&mut self, rows: usize) -> &mut [u64] {
        self.words.resize(rows.div_ceil(64), 0);
        self.rows = rows;
        &mut self.words
    }

    #[cfg(feature = "arrow")]
    pub(super) fn into_words(self) -> Vec<u64> {
        self.words
    }

    pub(super) fn truncate(&mut self, rows: usize) {
        self.rows = rows;
        self.words.truncate(rows.div_ceil(64));
        if let Some(partial) = self.words.get_mut(rows / 64) {
            *partial &= first_bits(rows % 64);
        }
    }
}

#[inline(always)]
fn count_ones(words: &[u64]) -> usize {
    let mut count = 0;
    for word in words {
        count += word.count_ones() as usize;
    }
    count
}

/// Bits in Arrow's layout, the first lowest in its byte, from some offset on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits<'a> {
    pub bytes: &'a [u8],
    pub offset: usize,
}

impl Bits<'_> {
    #[inline]
    pub(crate) fn get(self, row: usize) -> bool {
        let bit = self.offset + row;
        self.bytes.get(bit / 8).is_some_and(|byte| byte >> (bit % 8) & 1 == 1)
    }

    /// The 64 bits from `row` on.
    #[inline]
    pub(super) fn word(self, row: usize) -> u64 {
        let bit = self.offset + row;
        let rest = self.bytes.get(bit / 8..).unwrap_or_default();
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..rest.len()].copy_from_slice(rest);
            padded
        });
        (u128::from_le_bytes(bytes) >> (bit % 8)) as u64
    }
}
