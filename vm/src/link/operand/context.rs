//! What an operand is computed from: one row, or one block of rows by columns.

use crate::link::workspace::{Room, Workspace};
use crate::value::number::Fraction;
use crate::value::{OwnedValue, Value};

/// The most operands whose values are kept for a later test. Any others are computed again.
pub(crate) const MOST_SHARED: usize = 16;

/// Columns go through in blocks of this many times 64 rows, so that a block stays in the cache
/// while several tests read it.
pub(crate) const WORDS: usize = 32;

/// Some of the rows of a block.
pub(crate) type Rows = [u64; WORDS];

/// The value of an operand that several tests use.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(crate) enum Memo<'a> {
    Unknown,
    Text(&'a [u8]),
    Int(i64),
    Float(f64),
    Fraction(Fraction),
    Any(Value<'a>),
}

/// One row.
pub(crate) struct Frame<'a> {
    pub row: &'a [Value<'a>],
    /// The variables of a script, whose row is empty.
    pub cells: &'a [OwnedValue],
    /// Without it, nothing is kept.
    pub memos: Option<&'a mut [Memo<'a>; MOST_SHARED]>,
    pub room: Room<'a>,
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn new(
        row: &'a [Value<'a>],
        cells: &'a [OwnedValue],
        workspace: &'a mut Workspace,
    ) -> Self {
        Self { row, cells, memos: None, room: workspace.room() }
    }

    #[inline(always)]
    pub fn variable(&self, slot: usize) -> Option<Value<'a>> {
        self.row.get(slot).copied().or_else(|| self.cells.get(slot).map(OwnedValue::value))
    }
}

/// How a block's column lies in memory.
#[derive(Clone, Copy)]
pub(crate) enum Stored<'a> {
    Ints(&'a [i64]),
    Floats(&'a [f64]),
    Texts,
    Mixed,
}

/// The columns of one block. What they hold for a row that is unset is arbitrary.
pub(crate) trait BlockColumns<'a> {
    fn stored(&self, slot: usize) -> Stored<'a>;

    /// Adds the rows of a column of [`Stored::Texts`].
    fn texts(&self, slot: usize, out: &mut Vec<&'a [u8]>);

    /// Adds the rows of any column.
    fn values(&self, slot: usize, out: &mut Vec<Value<'a>>);

    /// Those of `rows` that a bitmap marks as unset, if there are any.
    fn unset(&self, slot: usize, rows: &Rows) -> Option<Rows>;
}

/// Empty vectors for the values of a block, kept so that a warm batch allocates nothing.
#[derive(Default)]
pub(crate) struct Pools {
    pub(super) texts: Vec<Vec<&'static [u8]>>,
    pub(super) ints: Vec<Vec<i64>>,
    pub(super) floats: Vec<Vec<f64>>,
    pub(super) fractions: Vec<Vec<Fraction>>,
    pub(super) values: Vec<Vec<Value<'static>>>,
    memos: Vec<Vec<Memo<'static>>>,
    memo_lists: Vec<Vec<Memo<'static>>>,
}

/// Empties a vector for items of another lifetime. Collecting in place keeps its memory.
pub(crate) fn recycle<A, B>(mut vector: Vec<A>) -> Vec<B> {
    vector.clear();
    vector.into_iter().filter_map(|_| None).collect()
}

/// One block of rows.
pub(crate) struct Sheet<'a> {
    pub columns: &'a dyn BlockColumns<'a>,
    /// The number of rows.
    pub count: usize,
    pub room: Room<'a>,
    pub(super) pools: &'a mut Pools,
    memos: Vec<Vec<Memo<'a>>>,
}

impl<'a> Sheet<'a> {
    pub fn new(
        columns: &'a dyn BlockColumns<'a>,
        count: usize,
        room: Room<'a>,
        pools: &'a mut Pools,
    ) -> Self {
        Self { columns, count, room, pools, memos: Default::default() }
    }

    /// The values of a shared operand, one for each row.
    pub(super) fn memos(&mut self, index: usize) -> &mut [Memo<'a>] {
        if self.memos.is_empty() {
            self.memos = recycle(std::mem::take(&mut self.pools.memo_lists));
            self.memos.resize_with(MOST_SHARED, Vec::new);
        }
        let memos = &mut self.memos[index];
        if memos.is_empty() {
            *memos = self.pools.memos.pop().unwrap_or_default();
            memos.resize(self.count, Memo::Unknown);
        }
        memos
    }

    /// Gives its memory back for the next block.
    pub fn finish(mut self) {
        if !self.memos.is_empty() {
            let used = self.memos.drain(..).filter(|memos| !memos.is_empty());
            self.pools.memos.extend(used.map(recycle));
            self.pools.memo_lists = recycle(self.memos);
        }
    }
}
