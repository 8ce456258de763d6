//! The matrix. Each axis has a sheaf of it: for each cell, a bit for each rule that may hold there.

use super::cells::Cells;
use crate::value::bitset::{first_bits, ones};

/// The words of a cache line. A block is read only if each axis has some bit in it.
const BLOCK: usize = 8;

pub struct Sheaf {
    /// Neighbouring cells share a row if no rule tells them apart, or if there is too little room.
    row_of: Box<[u32]>,
    words: usize,
    bits: Box<[u64]>,
    /// For each row, a bit for each block that is not empty.
    summaries: Box<[u64]>,
    /// No rule has a bit in a cell where it does not hold.
    pub is_exact: bool,
}

impl Sheaf {
    /// `clauses` have the bits of the rules that test this axis. All others hold everywhere.
    pub fn new(clauses: &[(u32, Cells)], cells: u32, rules: usize, most_bytes: usize) -> Self {
        let words = rules.div_ceil(64).next_multiple_of(BLOCK);
        let mut is_border = vec![false; cells as usize + 1];
        for run in clauses.iter().flat_map(|it| it.1.runs()) {
            (is_border[run.start as usize], is_border[run.end as usize]) = (true, true);
        }
        let borders = &is_border[1..cells as usize];
        let wanted = 1 + borders.iter().filter(|&&it| it).count();
        let pooled = wanted.div_ceil((most_bytes / (8 * words)).max(1));
        let passed = borders.iter().scan(0, |count, &is_one| {
            *count += usize::from(is_one);
            Some((*count / pooled) as u32)
        });
        let row_of: Box<[u32]> = [0].into_iter().chain(passed).collect();

        // Each row first notes the bits in which it differs from the row before.
        let rows = wanted.div_ceil(pooled);
        let mut bits = vec![0; (rows + 1) * words];
        (0..words).for_each(|word| bits[word] = first_bits(rules.saturating_sub(64 * word)));
        for (bit, cells) in clauses {
            let spans = cells
                .runs()
                .map(|run| row_of[run.start as usize]..row_of[run.end as usize - 1] + 1);
            for row in Cells::union(spans).runs().flat_map(|span| [span.start, span.end]).chain([0])
            {
                bits[row as usize * words + *bit as usize / 64] ^= 1 << (bit % 64);
            }
        }
        bits.truncate(rows * words);
        (words..bits.len()).for_each(|at| bits[at] ^= bits[at - words]);
        let summary = |words: &[u64]| {
            words.chunks(BLOCK).rfold(0, |used, block| used << 1 | u64::from(block != [0; BLOCK]))
        };
        let summaries =
            bits.chunks(words).flat_map(|row| row.chunks(64 * BLOCK)).map(summary).collect();
        Self { row_of, words, summaries, bits: bits.into(), is_exact: pooled == 1 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.bits)
    }

    #[inline(always)]
    pub fn row_of(&self, cell: u32) -> usize {
        self.row_of[cell as usize] as usize
    }
}

/// Reports the bits that are set in all of `rows`, each of which names its sheaf first.
#[inline]
pub fn intersect(sheaves: &[Sheaf], rows: &[(usize, usize)], mut report: impl FnMut(usize)) {
    let Some(&(first, _)) = rows.first() else { return };
    let blocks = sheaves[first].words / BLOCK;
    let length = blocks.div_ceil(64);
    for index in 0..length {
        let summaries =
            rows.iter().map(|&(sheaf, row)| sheaves[sheaf].summaries[row * length + index]);
        for block in ones(summaries.fold(u64::MAX, |all, own| all & own)).map(|it| 64 * index + it)
        {
            let words = rows.iter().fold([u64::MAX; BLOCK], |all, &(sheaf, row)| {
                let own = &sheaves[sheaf].bits.as_chunks::<BLOCK>().0[row * blocks + block];
                std::array::from_fn(|at| all[at] & own[at])
            });
            // Whether a word is empty is hard to predict, so that is found without a branch.
            for word in ones(words.iter().rfold(0, |used, &word| used << 1 | u64::from(word != 0)))
            {
                ones(words[word % BLOCK]).for_each(|bit| report(64 * (BLOCK * block + word) + bit));
            }
        }
    }
}
