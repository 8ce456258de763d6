//! Names the rules that each row matches. A rule gets the rows that it would get by itself.

use std::ops::ControlFlow;

use crate::{Host, Matcher, Reach};

use super::collector::Collector;
use super::job::{Job, Labelling, Origin};
use super::options::Missing;
use super::watch::Gaps;
use crate::driver::failure::Failure;
use crate::driver::table::{Batch, Broken, Labels};

pub struct ByRules<'s> {
    job: &'s Job,
    labelling: &'s Labelling,
    /// There are none if the matches are counted.
    labels: Option<&'s Labels>,
    matcher: Matcher,
    found: Vec<usize>,
    text: Vec<u8>,
}

impl<'s> ByRules<'s> {
    pub fn new(job: &'s Job, labelling: &'s Labelling, labels: Option<&'s Labels>) -> Self {
        let matcher = Matcher::new(&labelling.rules).skip_errors(true);
        Self { job, labelling, labels, matcher, found: Vec::new(), text: Vec::new() }
    }

    pub fn judge(
        &mut self,
        batch: &Batch,
        gaps: &Gaps,
        host: &mut dyn Host,
        out: &mut Collector,
    ) -> ControlFlow<()> {
        let (job, Labelling { rules, reach, .. }) = (self.job, self.labelling);
        let (skips_missing, mut values) = (job.missing == Some(Missing::Skip), Vec::new());
        for (index, row) in batch.rows.iter().enumerate() {
            let is_gap = |&slot: &u32| matches!(job.origins[slot as usize], Origin::Lane(lane) if gaps.has(lane, index));
            let has_gap =
                |rule: usize| !gaps.is_whole[index] && rules.slots(rule).iter().any(is_gap);
            let drops_rules = skips_missing && !gaps.is_whole[index];
            job.fill(batch, index, &mut values);
            self.found.clear();
            let outcome = match reach {
                Reach::First if !drops_rules => {
                    self.matcher.first_with(&values, host).map(|it| self.found.extend(it))
                }
                _ => self.matcher.all_with(&values, host).map(|it| self.found.extend(it)),
            };
            if let Err(error) = outcome {
                return out.fail(true, || Broken::rest(row.line, Failure::from(error)));
            }
            self.found.retain(|&rule| !(drops_rules && has_gap(rule)));
            self.found.truncate(if *reach == Reach::First { 1 } else { usize::MAX });

            let last = self
                .found
                .first()
                .copied()
                .filter(|_| *reach == Reach::First)
                .unwrap_or(usize::MAX);
            let mut is_settled = !drops_rules;
            for error in self.matcher.errors().iter().take_while(|it| it.rule() < Some(last)) {
                let lacks_value =
                    error.rule().is_some_and(has_gap) || job.blames_unset(error, &values);
                is_settled = false;
                if !(lacks_value && skips_missing) {
                    out.fail_on(row, error, lacks_value)?;
                    break;
                }
            }
            self.take(row.text, is_settled, out);
        }
        ControlFlow::Continue(())
    }

    /// A row that some rule could not judge is not known to be unmatched.
    fn take(&mut self, row: &[u8], is_settled: bool, out: &mut Collector) {
        let (invert, is_matched) = (self.job.selection.invert, !self.found.is_empty());
        let is_selected = if invert { !is_matched && is_settled } else { is_matched };
        out.sifted.matches += u64::from(is_selected);
        match self.labels {
            Some(labels) if is_selected || self.labelling.keeps_unmatched && is_settled => {
                labels.append(row, &self.found, &mut self.text);
                out.print(&self.text);
            }
            Some(_) => {}
            None => {
                out.sifted.counts.resize(self.labelling.rules.len(), 0);
                self.found.iter().for_each(|&rule| out.sifted.counts[rule] += 1);
            }
        }
    }
}
