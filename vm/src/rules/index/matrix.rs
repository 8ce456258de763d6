//! One axis's part of the matrix: for each cell, a bit for each rule that may hold there.

use super::cells::Cells;

pub struct Sheaf {
    /// Neighbouring cells share a row if no rule tells them apart, or if there is too little room.
    row_of: Box<[u32]>,
    words: usize,
    bits: Box<[u64]>,
    /// No rule has a bit in a cell where it does not hold.
    pub is_exact: bool,
}

impl Sheaf {
    /// `clauses` have the bits of the rules that test this axis. All others hold everywhere.
    pub fn new(clauses: &[(u32, Cells)], cells: u32, words: usize, most_bytes: usize) -> Self {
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
        bits[..words].fill(u64::MAX);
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
        Self { row_of, words, bits: bits.into(), is_exact: pooled == 1 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.bits)
    }

    /// Clears the bits of the rules that cannot hold in this cell.
    #[inline]
    pub fn narrow(&self, cell: u32, possible: &mut [u64]) {
        let row = &self.bits[self.row_of[cell as usize] as usize * self.words..][..self.words];
        possible.iter_mut().zip(row).for_each(|(word, allowed)| *word &= allowed);
    }
}
