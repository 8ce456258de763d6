//! What one input has shown so far that is within the rules, but probably not what was meant.

use std::path::PathBuf;

use condc_vm::fault::Shown;

use super::job::Job;
use super::watch::Findings;
use crate::driver::failure::{Failure, Outcome, shown_path};
use crate::driver::table::{Layout, Sightings, Signature, Summary};

#[derive(Default)]
pub struct Remarks {
    pub path: PathBuf,
    /// The number of the next block's first line.
    pub line: u64,
    /// The rows have keys, which any of them may lack.
    has_keys: bool,
    has_rows: bool,
    /// The line of the latest row, if it looks like totals.
    totals: Option<u64>,
    lanes: Vec<(Sightings, Findings)>,
}

impl Remarks {
    pub fn new(path: PathBuf, layout: &Layout) -> Self {
        let has_keys =
            matches!(layout.signature(), Some(Signature::JsonLines | Signature::JsonArray));
        Self { path, line: layout.lines_above + 1, has_keys, ..Self::default() }
    }

    /// Adds the next block. It fails if that shows an earlier number to be in doubt.
    pub fn add(&mut self, summary: Summary, findings: Vec<Findings>) -> Outcome<()> {
        self.lanes.resize_with(findings.len(), Default::default);
        for ((seen, found), new) in
            self.lanes.iter_mut().zip(summary.sightings.into_iter().zip(findings))
        {
            seen.merge(new.0, self.line);
            found.merge(new.1, self.line);
            if let Some((line, failure)) = seen.conflict() {
                return Err(failure.at(&self.path, line));
            }
        }
        if let Some((line, is_total)) = summary.last_row {
            (self.has_rows, self.totals) = (true, is_total.then_some(self.line + line));
        }
        self.line += summary.lines;
        Ok(())
    }

    /// Some hold only once the input `is_whole`.
    pub fn warnings(&self, job: &Job, is_whole: bool) -> Vec<Failure> {
        let mut warnings = Vec::new();
        if let Some(line) = self.totals.filter(|_| is_whole) {
            let message = "this looks like a row of totals, but was filtered like any other";
            warnings.push(Failure::new(message).at(&self.path, line));
        }
        for (wanted, (seen, found)) in job.request.wanted.iter().zip(&self.lanes) {
            if is_whole && self.has_keys && self.has_rows && wanted.is_required && !seen.is_present
            {
                let (path, name) = (shown_path(&self.path), Shown(&wanted.name));
                warnings.push(Failure::new(format_args!(
                    "no row of {path} has the key {name}, so it was unset"
                )));
                continue;
            }
            let own = found.warnings(wanted, job.missing.is_none(), is_whole);
            warnings.extend(own.into_iter().map(|(line, warning)| warning.at(&self.path, line)));
        }
        warnings
    }
}
