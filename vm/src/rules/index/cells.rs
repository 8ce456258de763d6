//! A set of an axis's cells.

use std::ops::Range;

use smallvec::SmallVec;

/// Runs that are in order, are not empty, and do not touch.
#[derive(Clone, Default)]
pub struct Cells(SmallVec<[Range<u32>; 2]>);

impl Cells {
    pub fn union(runs: impl IntoIterator<Item = Range<u32>>) -> Self {
        let mut runs: SmallVec<[_; 2]> = runs.into_iter().filter(|it| !it.is_empty()).collect();
        runs.sort_unstable_by_key(|run| run.start);
        runs.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            kept.end = if touches { kept.end.max(next.end) } else { kept.end };
            touches
        });
        Self(runs)
    }

    /// The others among so many.
    pub fn complement(&self, count: u32) -> Self {
        let starts = [0].into_iter().chain(self.runs().map(|run| run.end));
        let ends = self.runs().map(|run| run.start).chain([count]);
        Self(starts.zip(ends).map(|(start, end)| start..end).filter(|it| !it.is_empty()).collect())
    }

    pub fn runs(&self) -> impl ExactSizeIterator<Item = Range<u32>> {
        self.0.iter().cloned()
    }
}
