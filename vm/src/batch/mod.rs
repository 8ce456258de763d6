//! Evaluating many rows on the same bytecode. Jumps become masks: each instruction has the set of
//! rows that reach it, and since a condition jumps only forward, one pass serves them all.

mod arithmetic;
#[cfg(feature = "arrow")]
pub(crate) mod arrow;
pub(crate) mod column;
mod kernel;
pub(crate) mod mask;
mod needle;
mod pass;
pub(crate) mod texts;
mod vector;

pub use column::Column;
pub use mask::Mask;
pub use vector::Kernels;

use self::pass::Pass;
use crate::error::{Error, ErrorKind, Fault};
use crate::host::Host;
use crate::interpret::{Executable, Machine};

/// Rows go through in blocks of this many words, so that a block's columns stay in the first-level
/// cache while several tests read them.
const WORDS: usize = 32;

type Rows = [u64; WORDS];

/// What a kernel says of 64 rows. Only the bits of the rows that it was given count.
#[derive(Clone, Copy, Default)]
struct Verdict {
    holds: u64,
    /// Those that the interpreter must decide.
    unsure: u64,
}

impl Verdict {
    const UNSURE: Self = Self { holds: 0, unsure: u64::MAX };

    #[inline(always)]
    fn sure(holds: u64) -> Self {
        Self { holds, unsure: 0 }
    }

    #[inline(always)]
    fn record(&mut self, bit: usize, answer: Option<bool>) {
        match answer {
            Some(holds) => self.holds |= u64::from(holds) << bit,
            None => self.unsure |= 1 << bit,
        }
    }
}

/// The rows that a kernel is to test, and the place for its verdicts.
struct Block<'a> {
    first: usize,
    rows: &'a Rows,
    verdicts: &'a mut [Verdict; WORDS],
}

/// Sets the verdict of each word of a block that has rows to test.
macro_rules! each_word {
    ($block:expr, |$first:ident, $rows:ident| $verdict:expr) => {
        for (index, (&$rows, verdict)) in $block.rows.iter().zip(&mut *$block.verdicts).enumerate()
        {
            let $first = $block.first + index * 64;
            if $rows != 0 {
                *verdict = $verdict;
            }
        }
    };
}
use each_word;

/// A `Vm`'s scratch space for batches.
#[derive(Default)]
pub(crate) struct Batch {
    pub kernels: Kernels,
    /// For each instruction, the rows that wait there.
    waiting: Vec<Option<Rows>>,
}

impl Batch {
    pub fn evaluate(
        &mut self,
        (program, steps): (&std::sync::Arc<Executable>, &[crate::link::LinkedOp]),
        machine: &mut Machine,
        columns: &[Column<'_>],
        mask: &mut Mask,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        mask.reset(0);
        let count = count_rows(program, columns).map_err(|fault| program.error(fault))?;
        self.waiting.resize(steps.len(), None);
        let mut pass =
            Pass::new((program, steps), machine, host, columns, self.kernels, &mut self.waiting);
        for (index, answers) in mask.reset(count).chunks_mut(WORDS).enumerate() {
            pass.block(index * WORDS * 64, count, answers);
        }
        let Some((row, fault)) = pass.into_failure() else { return Ok(()) };
        mask.truncate(row);
        Err(program.error(fault).in_row(row))
    }
}

fn count_rows(program: &Executable, columns: &[Column<'_>]) -> Result<usize, Fault> {
    /// Only repeated values can claim so many. Their mask alone would take 512 MiB.
    const MOST_ROWS: usize = u32::MAX as usize;
    program.check_count(columns.len(), "column")?;
    let count = columns.first().map_or(0, Column::len);
    let message = match columns.iter().position(|column| column.len() != count) {
        Some(odd) => {
            format!("column {odd} has {} rows, but column 0 has {count}", columns[odd].len())
        }
        None if count > MOST_ROWS => format!("a batch has at most {MOST_ROWS} rows, not {count}"),
        None => return Ok(count),
    };
    Err(Fault::new(ErrorKind::Input, message))
}
