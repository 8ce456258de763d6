//! `condc filter`: one condition on every row of CSV, JSON or plain text.

use clap::Args;
use condc::driver::failure::Outcome;
use condc::driver::sift::Engine;

use crate::options::ConditionOptions;
use crate::sift::SiftOptions;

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

    #[command(flatten)]
    sifting: SiftOptions,
}

impl Filter {
    pub fn execute(mut self) -> Outcome {
        self.sifting.settle_files(
            self.condition.spare_word().map(Into::into),
            self.condition.reads_stdin(),
        )?;
        let (source, mut warnings) = (self.condition.load()?, self.sifting.warnings());
        let variables = self.sifting.variables.load(source.dialect(), &source.limits)?;
        let report = source.check(&variables, &[]);
        warnings.warn(report.warnings())?;
        if !report.errors().is_empty() {
            // A header such as `Au (g/t)` may explain the error.
            let names = self.sifting.first_names().unwrap_or_default();
            let names: Vec<_> = names.iter().map(String::as_str).collect();
            warnings.check(|| source.check(&variables, &names))?;
        }
        let (program, inputs) = source.compile(&variables, false)?;
        let text = program.source().to_owned();
        let job = self.sifting.job(
            (Engine::Condition(program), &inputs),
            &text,
            variables,
            source.limits,
        )?;
        self.sifting.run(job, warnings, &|variables, names, warnings| {
            warnings.check(|| source.check(variables, names))
        })
    }
}
