//! `condc eval`: one condition on one set of values.

use clap::Args;
use condc::driver::evaluate;
use condc::driver::failure::Outcome;

use crate::host::HostOptions;
use crate::options::{ConditionOptions, VariableOptions};
use crate::output;
use crate::warnings::{WarningOptions, Warnings};

const EXAMPLES: &str = "\
Examples:
  condc eval -d tcc -v n=7 '%n gt 5 .and. %n lt 10'
  condc eval -d golf --explain --vars request.json 'status greater-equal 400'";

/// Print whether a condition is true (exit status 0) or false (1)
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Eval {
    #[command(flatten)]
    condition: ConditionOptions,

    #[command(flatten)]
    variables: VariableOptions,

    #[command(flatten)]
    host: HostOptions,

    #[command(flatten)]
    warnings: WarningOptions,
}

impl Eval {
    pub fn execute(self) -> Outcome {
        self.condition.refuse_spare_word()?;
        let condition = self.condition.load()?.for_one_use();
        let variables = self.variables.load(condition.dialect(), &condition.limits)?;
        Warnings::new(self.warnings).check(|| condition.check(&variables, &[]))?;
        let (program, inputs) = condition.compile(&variables, self.host.explain)?;
        let mut host = self.host.for_condition(&variables);

        let outcome = evaluate((&program, &inputs), &variables, &mut host)?;
        let holds = host.finish(outcome)?;
        output::conclude(format_args!("{holds}\n"), i32::from(!holds))
    }
}
