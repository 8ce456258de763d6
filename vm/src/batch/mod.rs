//! Evaluating many rows on the same linked code. Jumps become masks: each instruction has the set of
//! rows that reach it, and since a condition jumps only forward, one pass serves them all.

#[cfg(feature = "arrow")]
pub(crate) mod arrow;
mod block;
mod column;
mod flags;
mod items;
mod judge;
mod kernel;
mod mask;
mod needle;
mod pass;
mod slices;
mod texts;
mod vector;
#[cfg(feature = "arrow")]
mod views;
mod window;

use std::sync::Arc;

pub use column::Column;
pub use mask::Mask;
pub use vector::Kernels;

use self::flags::FlagLogic;
use self::judge::Judge;
use self::pass::{Pass, Waiting};
use self::window::Window;
use crate::error::{Error, ErrorKind, Fault};
use crate::host::Host;
use crate::interpret::{Executable, Machine};
use crate::link::operand::{Pools, Sheet, WORDS};
use crate::link::{Plan, Workspace};
use crate::variable::Variable;

/// The room for built text that each row of a block starts with.
const ROOM_EACH: usize = 32;

/// A `Vm`'s scratch space for batches.
#[derive(Default)]
pub(crate) struct Batch {
    pub kernels: Kernels,
    waiting: Waiting,
    pools: Pools,
    flags: FlagLogic,
}

impl Batch {
    pub fn evaluate(
        &mut self,
        (program, plan): (&Arc<Executable>, &Plan),
        (machine, workspace): (&mut Machine, &mut Workspace),
        columns: &[Column<'_>],
        mask: &mut Mask,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        let count = count_rows(program, columns).inspect_err(|_| mask.truncate(0));
        let (count, kernels) = (count.map_err(|fault| program.error(fault))?, self.kernels);
        let fits = |(variable, column): (&Variable, &Column)| {
            variable.ty().is_none_or(|ty| column.first_misfit(ty).is_none())
        };
        if !program.facts.has_state
            && FlagLogic::suit(plan, columns)
            && program.inputs.iter().zip(columns).all(fits)
        {
            self.flags.evaluate(kernels, plan, columns, mask.resize(count));
            mask.truncate(count);
            return Ok(());
        }
        workspace.reserve(if plan.computes {
            ROOM_EACH * count.min(WORDS * 64).next_power_of_two()
        } else {
            0
        });
        let mut pass = Pass::new((program, plan), machine, host, columns, &mut self.waiting);
        for (first, answers) in (0..).step_by(WORDS * 64).zip(mask.resize(count).chunks_mut(WORDS))
        {
            if pass.failure.as_ref().is_some_and(|(row, _)| *row <= first) {
                break;
            }
            let window = Window { columns, rows: first..count.min(first + WORDS * 64) };
            let sheet = Sheet::new(&window, window.rows.len(), workspace.room(), &mut self.pools);
            let mut judge = Judge { kernels, columns, sheet };
            pass.block(first, &mut judge, answers);
            judge.sheet.finish();
            workspace.grow_if_cramped();
        }
        let Some((row, fault)) = pass.failure else { return Ok(()) };
        mask.truncate(row);
        Err(program.error(fault).in_row(row))
    }
}

pub(crate) fn count_rows(program: &Executable, columns: &[Column<'_>]) -> Result<usize, Fault> {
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
