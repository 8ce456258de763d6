//! The missing cells of one batch.

#[derive(Default)]
pub struct Gaps {
    /// For each row, whether it has every value.
    pub is_whole: Vec<bool>,
    /// A lane and a row, in order.
    cells: Vec<(usize, usize)>,
}

impl Gaps {
    pub fn clear(&mut self, rows: usize) {
        self.is_whole.clear();
        self.is_whole.resize(rows, true);
        self.cells.clear();
    }

    /// The lanes come in order, and so do the rows of each.
    pub fn add(&mut self, lane: usize, row: usize) {
        self.is_whole[row] = false;
        self.cells.push((lane, row));
    }

    pub fn has(&self, lane: usize, row: usize) -> bool {
        self.cells.binary_search(&(lane, row)).is_ok()
    }
}
