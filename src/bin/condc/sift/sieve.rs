//! Runs the job over the rows of one block.

use std::ops::ControlFlow;

use condc::Host;

use super::by_condition::ByCondition;
use super::by_rules::ByRules;
use super::collector::{Collector, Sifted};
use super::job::{Engine, Job};
use super::watch::{Findings, Gaps};
use crate::table::{Labels, Layout, Reader};

/// One thread's means of sifting.
pub struct Sieve<'s> {
    job: &'s Job,
    reader: Reader<'s>,
    picker: Picker<'s>,
    host: Box<dyn Host>,
    gaps: Gaps,
    collector: Collector,
}

enum Picker<'s> {
    Condition(Box<ByCondition<'s>>),
    Rules(Box<ByRules<'s>>),
}

impl<'s> Sieve<'s> {
    pub fn new(job: &'s Job, layout: &'s Layout, labels: Option<&'s Labels>) -> Self {
        let picker = match &job.engine {
            Engine::Condition(program) => {
                Picker::Condition(Box::new(ByCondition::new(job, program)))
            }
            Engine::Rules(labelling) => {
                Picker::Rules(Box::new(ByRules::new(job, labelling, labels)))
            }
        };
        let (reader, collector) = (Reader::new(layout, &job.request), Collector::new(job, layout));
        Self { job, reader, picker, host: Box::new(job.host()), gaps: Gaps::default(), collector }
    }

    pub fn sift(&mut self, block: &[u8]) -> Sifted {
        let Self { job, reader, picker, host, gaps, collector } = self;
        collector.sifted.findings.resize_with(job.watches.len(), Findings::default);
        let summary = reader.read(block, &mut |batch| {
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
