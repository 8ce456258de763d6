//! `condc match`: a set of rules on every row.

use std::path::PathBuf;

use clap::Args;
use condc::Reach;
use condc::driver::failure::{Outcome, is_stdin};
use condc::driver::sift::{Engine, Labelling};

use crate::options::{CompileOptions, RuleSource, SavedOption};
use crate::sift::SiftOptions;

const EXAMPLES: &str = "\
Examples:
  condc match -d tcc samples/alerts.rules samples/requests.csv
  condc match -d tcc --count alerts.csv 2024.jsonl 2025.jsonl.gz
  tail -f app.log | condc match -p alerts.cbr --first";

/// Print the rows that match some rule (exit status 0) with the rules' names, if there are any (else 1)
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("count", |it| it.help("Print only each rule's name and its number of rows").conflicts_with_all(["invert", "unmatched"])))]
#[command(mut_arg("invert", |it| it.help("Print the rows that match no rule").conflicts_with("unmatched")))]
pub struct Match {
    /// Lines of `name: condition`, or a table or JSON with `name` and `condition`
    #[arg(required_unless_present = "program")]
    rules: Option<PathBuf>,

    #[command(flatten)]
    saved: SavedOption,

    #[command(flatten)]
    compile: CompileOptions,

    /// Name only the first rule that a row matches
    #[arg(long)]
    first: bool,

    /// Print the rows that match no rule too
    #[arg(long)]
    unmatched: bool,

    #[command(flatten)]
    sifting: SiftOptions,
}

impl Match {
    pub fn execute(mut self) -> Outcome {
        // With a saved set, what stands in the place of RULES is the first input.
        let spare = self.rules.take_if(|_| self.saved.program.is_some());
        self.sifting.settle_files(spare, self.rules.as_deref().is_some_and(is_stdin))?;
        let source = match &self.rules {
            Some(path) => RuleSource::read(path, &self.compile)?,
            None => RuleSource::load(&self.saved, &self.compile)?,
        };
        let (limits, mut warnings) = (self.compile.limits(), self.sifting.warnings());
        let variables = self.sifting.variables.load(source.dialect(), &limits)?;
        source.check(&variables, &[], &mut warnings)?;
        let (rules, inputs) = source.compile_by_spelling(&variables)?;
        let reach = if self.first { Reach::First } else { Reach::All };
        let engine = Engine::Rules(Labelling { rules, reach, keeps_unmatched: self.unmatched });
        let job = self.sifting.job((engine, &inputs), &source.text(), variables, limits)?;
        self.sifting.run(job, warnings, &|variables, names, warnings| {
            source.check(variables, names, warnings)
        })
    }
}
