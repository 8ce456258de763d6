//! The result of a batch.

/// For each row of a batch, the rules that it matches. Keep it, and the next batch reuses its memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matches {
    /// Where each row's rules end.
    ends: Vec<usize>,
    rules: Vec<usize>,
}

impl Matches {
    /// It has no rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The rules of one row, ascending, if there is such a row.
    pub fn get(&self, row: usize) -> Option<&[usize]> {
        (row < self.len()).then(|| self.row(row))
    }

    /// The rules of each row in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        (0..self.len()).map(|row| self.row(row))
    }

    fn row(&self, row: usize) -> &[usize] {
        &self.rules[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    pub(super) fn clear(&mut self) {
        self.ends.clear();
        self.rules.clear();
    }

    pub(super) fn push(&mut self, rules: &[usize]) {
        self.rules.extend_from_slice(rules);
        self.ends.push(self.rules.len());
    }
}
