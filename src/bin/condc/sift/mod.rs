//! What `filter` and `match` share: the library's [sifting](condc::driver::sift), on files.
//!
//! The [`pipeline`] sifts an input's blocks on all cores, and the [`printer`] takes the results in order.

mod progress;

mod pipeline;
mod printer;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use clap::Args;
use condc::Limits;
use condc::driver::failure::{Failure, Outcome, is_stdin, shown_path};
use condc::driver::sift::{BindOptions, Engine, Job, Selection};
use condc::driver::table::{Alphabet, Blocks, Input, Layout, ReadOptions, Request, is_stream};

use self::printer::Printer;
use self::progress::Progress;
use crate::options::{VariableOptions, Variables};
use crate::warnings::{WarningOptions, Warnings};

/// Warns of what the source seems to mean by an input's names.
type Check<'a> = &'a dyn Fn(&Variables, &[&str], &mut Warnings) -> Outcome<()>;

#[derive(Args)]
pub struct SiftOptions {
    /// CSV, TSV, JSON or plain text, which may be gzipped; `-`, or no file, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    pub variables: VariableOptions,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    binding: BindOptions,

    #[command(flatten)]
    warnings: WarningOptions,

    #[command(flatten)]
    reading: ReadOptions,
}

impl SiftOptions {
    /// `first` comes before the others. Without any, standard input is read, unless it `is_taken`.
    pub fn settle_files(&mut self, first: Option<PathBuf>, is_taken: bool) -> Outcome<()> {
        self.files.splice(..0, first);
        if self.files.is_empty() {
            self.files.push("-".into());
        }
        if is_taken && self.files.iter().any(|path| is_stdin(path)) {
            return Err(Failure::new(
                "the source and the rows cannot both come from standard input",
            ));
        }
        Ok(())
    }

    pub fn warnings(&self) -> Warnings {
        Warnings::new(self.warnings)
    }

    /// `text` is all of the engine's source.
    pub fn job(
        &self,
        compiled: (Engine, &[condc::usage::Input]),
        text: &str,
        variables: Variables,
        limits: Limits,
    ) -> Outcome<Job> {
        Job::new(compiled, text, variables, (&self.binding, self.selection, limits))
    }

    pub fn run(&self, job: Job, mut warnings: Warnings, check: Check) -> Outcome {
        let job = Arc::new(job);
        warnings.warn(job.idle_columns(&self.binding))?;
        let progress = Progress::new(&self.files);
        let (mut printer, mut checked) = (Printer::new(&job, &progress, warnings), None);
        let mut open = |path: &Path, counter: Arc<AtomicU64>, printer: &mut Printer| {
            let mut input = Input::open(path, self.reading.decoding(), counter)?;
            let layout = Layout::read(&mut input, &job.request, &self.reading);
            let names = layout.as_ref().map(Layout::names).unwrap_or_default();
            if checked.as_ref().is_none_or(|it: &Vec<String>| *it != names) {
                check(job.variables(), &names, &mut printer.warnings)?;
                checked = Some(names.iter().map(ToString::to_string).collect());
            }
            if printer.warnings.are_none_yet() {
                printer.warnings.warn(job.reads_no_column(&names))?;
            }
            let layout = layout?;
            printer.admit(path, &layout)?;
            Outcome::Ok((input, layout))
        };
        // This finds a missing file, a missing column or a different header before anything is printed.
        // A pipe can be read only once, so it waits for its turn.
        for path in self.files.iter().filter(|path| self.files.len() > 1 && !is_stream(path)) {
            open(path, Arc::default(), &mut printer)?;
        }
        for path in &self.files {
            let (input, mut layout) = open(path, progress.counter(), &mut printer)?;
            let labels = job
                .labels(&layout)
                .map_err(|it| Failure::new(format_args!("{}: {it}", shown_path(path))))?;
            printer.print_header(&layout, labels.as_ref())?;
            let blocks = Blocks::new(input, &mut layout, &self.reading);
            printer.start_rows(path, &layout);
            let outcome = pipeline::run(blocks, (layout, labels), &job, |it| printer.take(it));
            // Whoever reads only the first rows must hear of their faults too.
            if !matches!(outcome, Err(Failure::Message(_))) {
                printer.remark(outcome.is_ok())?;
            }
            outcome?;
        }
        printer.finish()
    }

    /// The columns of the first input, if they can be had without waiting.
    pub fn first_names(&self) -> Option<Vec<String>> {
        let path = self.files.first().filter(|path| !is_stream(path))?;
        let mut input = Input::open(path, self.reading.decoding(), Arc::default()).ok()?;
        let request = Request::new(Vec::new(), Alphabet::of(""));
        let layout = Layout::read(&mut input, &request, &self.reading).ok()?;
        Some(layout.names().into_iter().map(String::from).collect())
    }
}
