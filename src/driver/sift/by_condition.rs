//! Picks the rows for which one condition holds, by columns.

use std::ops::ControlFlow;

use crate::{Column, Host, Mask, Program, Value, Vm};

use super::collector::Collector;
use super::job::{Job, Origin};
use super::options::Missing;
use super::watch::Gaps;
use crate::driver::table::{Batch, Row};

pub struct ByCondition<'s> {
    job: &'s Job,
    vm: Vm,
    mask: Mask,
}

impl<'s> ByCondition<'s> {
    pub fn new(job: &'s Job, program: &Program) -> Self {
        Self { job, vm: Vm::new(program), mask: Mask::new() }
    }

    pub fn judge(
        &mut self,
        batch: &mut Batch,
        gaps: &mut Gaps,
        host: &mut dyn Host,
        out: &mut Collector,
    ) -> ControlFlow<()> {
        let job = self.job;
        if job.missing == Some(Missing::Skip) && gaps.is_whole.contains(&false) {
            batch.retain(&gaps.is_whole);
            gaps.clear(batch.rows.len());
        }
        let Batch { rows, cells, .. } = &*batch;
        let column = |origin| match origin {
            &Origin::Lane(lane) => cells.column(lane),
            Origin::Constant(constant) => Column::repeat(constant.value(), rows.len()),
        };
        // The extra column gives the number of rows to a condition without variables.
        let counter = Column::repeat(Value::Unset, rows.len());
        let columns: Vec<_> = job.origins.iter().map(column).chain([counter]).collect();
        let result = self.vm.eval_batch_with(&columns, &mut self.mask, host);
        let sound = result.err().map_or(rows.len(), |error| error.row().unwrap_or(0));
        self.keep_masked(&rows[..sound], out);

        // Starting a new batch after each failure could take quadratic time.
        let mut values = Vec::new();
        for (index, row) in rows.iter().enumerate().skip(sound) {
            job.fill(batch, index, &mut values);
            match self.vm.eval_with(&values, host) {
                Ok(holds) if holds == job.selection.invert => {}
                Ok(_) => out.keep(row.text),
                Err(error) => out.fail_on(
                    row,
                    &error,
                    !gaps.is_whole[index] || job.blames_unset(&error, &values),
                )?,
            }
        }
        ControlFlow::Continue(())
    }

    fn keep_masked(&self, rows: &[Row], out: &mut Collector) {
        let flip = if self.job.selection.invert { u64::MAX } else { 0 };
        for (number, rows) in rows.chunks(64).enumerate() {
            let mut wanted = self.mask.words()[number] ^ flip;
            while let Some(row) = rows.get(wanted.trailing_zeros() as usize) {
                out.keep(row.text);
                wanted &= wanted - 1;
            }
        }
    }
}
