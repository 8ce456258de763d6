//! `condc filter`: one condition on every row of CSV, JSON or plain text.
//!
//! Data flows one way. The [`condition`] says which columns it wants, and [`table`](crate::table) opens
//! an input, binds them and cuts it into blocks. On each core a [`sieve`] reads a block, has the
//! [`watch`] look at its cells, and runs the batch VM. The [`printer`] takes the results in order.

mod condition;
mod options;
mod pipeline;
mod printer;
mod progress;
mod remarks;
mod sieve;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use clap::Args;
use condc_vm::fault::Shown;

use self::condition::Condition;
use self::options::{BindOptions, Selection};
use self::printer::Printer;
use self::progress::Progress;
use crate::failure::{Failure, Outcome, is_stdin};
use crate::options::{ConditionOptions, Uncompiled, VariableOptions};
use crate::table::{Alphabet, Blocks, Input, Layout, ReadOptions, Request, is_stream};
use crate::warnings::{WarningOptions, Warnings};

const EXAMPLES: &str = "\
Examples:
  condc filter -d datamine '$au#>=2.5, $rock#<>waste' assays.csv > ore.csv
  condc filter -d golf --count 'status greater-equal 500' requests.jsonl
  tail -f app.log | condc filter -d tcc '%line =~ timeout'";

/// Print the rows for which a condition is true (exit status 0), if there are any (else 1)
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Filter {
    #[command(flatten)]
    condition: ConditionOptions,

    /// CSV, TSV, JSON or plain text, which may be gzipped; `-`, or no file, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    variables: VariableOptions,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    binding: BindOptions,

    #[command(flatten)]
    warnings: WarningOptions,

    #[command(flatten)]
    reading: ReadOptions,
}

impl Filter {
    pub fn execute(mut self) -> Outcome {
        self.files.splice(..0, self.condition.spare_word().map(PathBuf::from));
        if self.files.is_empty() {
            self.files.push("-".into());
        }
        if self.condition.reads_stdin() && self.files.iter().any(|path| is_stdin(path)) {
            return Err(Failure::new(
                "the condition and the rows cannot both come from standard input",
            ));
        }
        let (source, mut warnings) = (self.condition.load()?, Warnings::new(self.warnings));
        let variables = self.variables.load(source.dialect(), &source.limits)?;
        let report = source.check(&variables, &[]);
        warnings.warn(report.warnings())?;
        if !report.errors().is_empty() {
            // A header such as `Au (g/t)` may explain the error.
            let names = self.first_names().unwrap_or_default();
            let names: Vec<_> = names.iter().map(String::as_str).collect();
            warnings.check(|| source.check(&variables, &names))?;
        }
        let condition = Arc::new(Condition::new(&source, variables, &self.binding)?);
        warnings.warn(self.idle_columns(&condition))?;

        let progress = Progress::new(&self.files);
        let mut printer = Printer::new(&condition, self.selection, &progress, warnings);
        let open = |path, counter, printer: &mut Printer| {
            self.open(path, counter, (&source, &condition), printer)
        };
        // This finds a missing file, a missing column or a different header before anything is printed.
        // A pipe can be read only once, so it waits for its turn.
        for path in self.files.iter().filter(|path| self.files.len() > 1 && !is_stream(path)) {
            open(path, Arc::default(), &mut printer)?;
        }
        for path in &self.files {
            let (input, mut layout) = open(path, progress.counter(), &mut printer)?;
            printer.print_header(&layout)?;
            let blocks = Blocks::new(input, &mut layout, &self.reading);
            printer.start_rows(path, &layout);
            let outcome =
                pipeline::run(blocks, layout, &condition, self.selection, |it| printer.take(it));
            // Whoever reads only the first rows must hear of their faults too.
            if !matches!(outcome, Err(Failure::Message(_))) {
                printer.remark(outcome.is_ok())?;
            }
            outcome?;
        }
        printer.finish()
    }

    /// Reads an input's header, and warns of what the condition seems to mean by its names.
    fn open(
        &self,
        path: &Path,
        counter: Arc<AtomicU64>,
        (source, condition): (&Uncompiled, &Condition),
        printer: &mut Printer,
    ) -> Outcome<(Input, Layout)> {
        let mut input = Input::open(path, self.reading.decoding(), counter)?;
        let layout = Layout::read(&mut input, &condition.request, &self.reading);
        let names = layout.as_ref().map(Layout::names).unwrap_or_default();
        printer.warnings.check(|| source.check(condition.variables(), &names))?;
        if printer.warnings.are_none_yet() {
            printer.warnings.warn(reads_no_column(condition, &names))?;
        }
        let layout = layout?;
        printer.admit(path, &layout)?;
        Ok((input, layout))
    }

    /// The columns of the first input, if they can be had without waiting.
    fn first_names(&self) -> Option<Vec<String>> {
        let path = self.files.first().filter(|path| !is_stream(path))?;
        let mut input = Input::open(path, self.reading.decoding(), Arc::default()).ok()?;
        let request = Request::new(Vec::new(), Alphabet::of(""));
        let layout = Layout::read(&mut input, &request, &self.reading).ok()?;
        Some(layout.names().into_iter().map(String::from).collect())
    }

    fn idle_columns(&self, condition: &Condition) -> Vec<String> {
        let is_read = |name: &str| {
            condition.program.variables().iter().any(|it| condition.variables().names(name, it))
        };
        let idle = self.binding.columns.iter().filter(|(name, _)| !is_read(name));
        idle.map(|(name, _)| {
            format!("`--column` names {}, which the condition does not read", Shown(name))
        })
        .collect()
    }
}

fn reads_no_column(condition: &Condition, names: &[&str]) -> Option<Failure> {
    let request = &condition.request;
    let is_read = request.wanted.iter().any(|wanted| wanted.is_required)
        || names.iter().any(|name| !request.fits(name).is_empty());
    (!is_read).then(|| {
        Failure::new("the condition reads no column, so it gives the same answer for every row")
            .help(
                "write a column as the dialect writes a variable; plain text has the column `line`",
            )
    })
}
