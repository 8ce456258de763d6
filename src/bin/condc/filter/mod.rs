//! `condc filter`: one condition on every row of CSV, JSON Lines or plain text.
//!
//! An [`input`] is decoded, its [`layout`] is read from its start, and the rest is cut into
//! [`blocks`] of whole rows. On each core a [`sieve`] turns a block's rows into columns and runs the
//! batch VM. The [`printer`] takes the results in order.

mod blocks;
mod cell;
mod condition;
mod format;
mod input;
mod layout;
mod options;
mod pipeline;
mod printer;
mod progress;
mod sieve;
mod usage;

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use self::condition::Condition;
use self::input::Input;
use self::layout::Layout;
use self::options::{ReadOptions, Selection};
use self::printer::Printer;
use self::progress::Progress;
use crate::failure::Outcome;
use crate::options::{ConditionOptions, VariableOptions};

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

    /// CSV, TSV, JSON Lines or plain text; `-`, or no file, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    variables: VariableOptions,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    reading: ReadOptions,
}

impl Filter {
    pub fn execute(mut self) -> Outcome {
        self.files.splice(..0, self.condition.spare_word().map(PathBuf::from));
        if self.files.is_empty() {
            self.files.push("-".into());
        }
        let condition = Arc::new(Condition::new(&self.condition.load()?, &self.variables)?);
        let progress = Progress::new(&self.files);
        let mut printer = Printer::new(self.selection, &progress);
        if self.files.len() > 1 {
            self.check_files(&condition, &mut printer)?;
        }
        for path in &self.files {
            let mut input = Input::open(path, self.reading.encoding, progress.counter())?;
            let layout = Layout::read(&mut input, &condition, &self.reading)?;
            printer.start(path, &layout)?;
            let blocks = blocks::Blocks::new(input, &layout, self.reading.longest_record());
            pipeline::run(blocks, layout, &condition, self.selection, |it| printer.take(it))?;
            printer.remark(&condition);
        }
        printer.finish()
    }

    /// Finds a missing file, a missing column or a different header before anything is printed. A
    /// pipe can be read only once, so it waits for its turn.
    fn check_files(&self, condition: &Condition, printer: &mut Printer) -> Outcome<()> {
        for path in self.files.iter().filter(|path| !input::is_stream(path)) {
            let mut input = Input::open(path, self.reading.encoding, Arc::default())?;
            printer.admit(path, &Layout::read(&mut input, condition, &self.reading)?)?;
        }
        Ok(())
    }
}
