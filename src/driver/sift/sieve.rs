//! Runs the job over the rows of one block.

use std::ops::ControlFlow;

use crate::Host;

use super::by_condition::ByCondition;
use super::by_rules::ByRules;
use super::collector::{Collector, Sifted};
use super::job::{Engine, Job};
use super::watch::{Findings, Gaps};
use crate::driver::table::{Labels, Layout, Reader, Row};

/// One thread's means of sifting.
pub struct Sieve<'s> {
    job: &'s Job,
    reader: Reader<'s>,
    picker: Picker<'s>,
    host: Box<dyn Host>,
    gaps: Gaps,
    collector: Collector,
}

/// What became of one row.
pub struct Verdict {
    /// From the start of the block.
    pub line: u64,
    pub text: Vec<u8>,
    pub is_selected: bool,
}

enum Picker<'s> {
    Condition(Box<ByCondition<'s>>),
    Rules(Box<ByRules<'s>>),
}

impl<'s> Sieve<'s> {
    pub fn new(
        job: &'s Job,
        layout: &'s Layout,
        labels: Option<&'s Labels>,
        host: Box<dyn Host>,
    ) -> Self {
        let picker = match &job.engine {
            Engine::Condition(program) => {
                Picker::Condition(Box::new(ByCondition::new(job, program)))
            }
            Engine::Rules(labelling) => {
                Picker::Rules(Box::new(ByRules::new(job, labelling, labels)))
            }
        };
        let (reader, collector) = (Reader::new(layout, &job.request), Collector::new(job, layout));
        Self { job, reader, picker, host, gaps: Gaps::default(), collector }
    }

    pub fn sift(&mut self, block: &[u8]) -> Sifted {
        self.sift_batches(block, &mut |_| {})
    }

    /// Also gives the rows that were judged, and whether a condition selected each.
    pub fn sift_row_by_row(&mut self, block: &[u8]) -> (Sifted, Vec<Verdict>) {
        self.collector.kept_addresses = Some(Vec::new());
        let mut rows = Vec::new();
        let sifted = self.sift_batches(block, &mut |batch| {
            rows.extend(
                batch.iter().map(|it| (it.text.as_ptr().addr(), it.line, it.text.to_vec())),
            );
        });
        let kept = self.collector.kept_addresses.take().unwrap_or_default();
        let end = sifted.error.as_ref().map_or(u64::MAX, |it| it.line);
        let verdicts = rows.into_iter().filter_map(|(address, line, text)| {
            let is_selected = kept.binary_search(&address).is_ok();
            (is_selected || line < end).then_some(Verdict { line, text, is_selected })
        });
        (sifted, verdicts.collect())
    }

    fn sift_batches(&mut self, block: &[u8], see: &mut dyn FnMut(&[Row])) -> Sifted {
        let Self { job, reader, picker, host, gaps, collector } = self;
        collector.sifted.findings.resize_with(job.watches.len(), Findings::default);
        let summary = reader.read(block, &mut |batch| {
            see(&batch.rows);
            gaps.clear(batch.rows.len());
            for (lane, (watch, found)) in
                job.watches.iter().zip(&mut collector.sifted.findings).enumerate()
            {
                watch.inspect(batch, lane, found, &mut |row| gaps.add(lane, row));
            }
            match picker {
                Picker::Condition(picker) => picker.judge(batch, gaps, &mut **host, collector)?,
                Picker::Rules(picker) => picker.judge(batch, gaps, &mut **host, collector)?,
            }
            let broken = batch.broken.take();
            broken.map_or(ControlFlow::Continue(()), |it| collector.fail(it.is_final, || it))
        });
        Sifted { summary, ..std::mem::take(&mut collector.sifted) }
    }
}
