//! Prints the header once, the rows in order, and what the user should know of them.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use condc::RuleSet;
use condc::driver::failure::{Failure, Outcome, counted, shown_path};
use condc::driver::sift::{Job, Remarks, SHOWN_ERRORS, Sifted};
use condc::driver::table::{Broken, Labels, Layout, Signature};

use super::progress::Progress;
use crate::output;
use crate::warnings::Warnings;

pub struct Printer<'p> {
    pub warnings: Warnings,
    job: &'p Job,
    progress: &'p Progress,
    /// The first input that was admitted, which the others must be like.
    model: Option<(PathBuf, Signature)>,
    has_header: bool,
    has_rows: bool,
    matches: u64,
    /// One for each rule.
    counts: Vec<u64>,
    skipped: u64,
    /// On the input that is being read.
    remarks: Remarks,
}

impl<'p> Printer<'p> {
    pub fn new(job: &'p Job, progress: &'p Progress, warnings: Warnings) -> Self {
        let (model, has_header, has_rows, matches, skipped, remarks) = Default::default();
        let counts = vec![0; job.engine.rules().map_or(0, RuleSet::len)];
        Self {
            warnings,
            job,
            progress,
            model,
            has_header,
            has_rows,
            matches,
            counts,
            skipped,
            remarks,
        }
    }

    /// Refuses an input whose rows would not fit under the same header as the others.
    pub fn admit(&mut self, path: &Path, layout: &Layout) -> Outcome<()> {
        let Some(signature) = layout.signature().filter(|_| !self.job.selection.count) else {
            return Ok(());
        };
        let (first, model) = self.model.get_or_insert_with(|| (path.into(), signature.clone()));
        if *model == signature {
            return Ok(());
        }
        let (path, first) = (shown_path(path), shown_path(first));
        Err(Failure::new(format_args!("{path} has {signature}, but {first} has {model}"))
            .help("their rows cannot stand under one header: filter them apart, or use `--count`"))
    }

    pub fn print_header(&mut self, layout: &Layout, labels: Option<&Labels>) -> Outcome<()> {
        let header = labels.map_or(&layout.header, |it| &it.header);
        let header = if self.is_array() { b"[" } else { &header[..] };
        if self.job.selection.count || self.has_header {
            return Ok(());
        }
        self.has_header = !header.is_empty() || layout.signature().is_some();
        self.print(header)
    }

    pub fn start_rows(&mut self, path: &Path, layout: &Layout) {
        self.remarks = Remarks::new(path.into(), layout);
    }

    pub fn take(&mut self, block: Result<Sifted, Broken>) -> Outcome<()> {
        let (path, first_line) = (self.remarks.path.clone(), self.remarks.line);
        let placed = |broken: Broken| broken.failure.at(&path, first_line + broken.line);
        let block = block.map_err(placed)?;
        self.remarks.add(block.summary, block.findings)?;
        if self.warnings.are_errors() && block.error.is_none() {
            self.remark(false)?;
        }
        let is_first_item = self.is_array() && !self.has_rows;
        self.has_rows |= !block.output.is_empty();
        self.print(block.output.get(usize::from(is_first_item)..).unwrap_or_default())?;
        for (_, broken) in (self.skipped..SHOWN_ERRORS as u64).zip(block.skipped) {
            self.progress.hide();
            self.warnings.tell(format_args!("skipped {}", placed(broken)));
        }
        self.skipped += block.skipped_count;
        self.matches += block.matches;
        self.counts.iter_mut().zip(block.counts).for_each(|(all, new)| *all += u64::from(new));
        self.progress.show();
        block.error.map_or(Ok(()), |broken| Err(placed(broken)))
    }

    /// Warns of what the current input has shown.
    pub fn remark(&mut self, is_whole: bool) -> Outcome<()> {
        let warnings = self.remarks.warnings(self.job, is_whole);
        if !warnings.is_empty() {
            self.progress.hide();
        }
        self.warnings.warn(warnings)
    }

    pub fn finish(self) -> Outcome {
        self.progress.hide();
        if self.skipped > 0 {
            let rows = counted(self.skipped as usize, "row");
            self.warnings.tell(match self.job.engine.rules() {
                Some(_) => format!("skipped the errors of {rows}"),
                None => format!("skipped {rows} with errors"),
            });
        }
        let status = i32::from(self.matches == 0);
        if let Some(rules) = self.job.engine.rules().filter(|_| self.job.selection.count) {
            let lines =
                rules.names().zip(&self.counts).map(|(name, count)| format!("{name}\t{count}\n"));
            return output::conclude(lines.collect::<String>(), status);
        }
        match (self.job.selection.count, self.is_array()) {
            (true, _) => output::conclude(format_args!("{}\n", self.matches), status),
            (false, true) => output::conclude("\n]\n", status),
            (false, false) => Ok(status),
        }
    }

    fn is_array(&self) -> bool {
        matches!(self.model, Some((_, Signature::JsonArray)))
    }

    fn print(&self, bytes: &[u8]) -> Outcome<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        self.progress.make_way();
        let mut out = io::stdout().lock();
        out.write_all(bytes).and_then(|()| out.flush()).map_err(Failure::writing_output)
    }
}
