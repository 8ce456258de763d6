//! `condc eval`: one condition on one set of values.

use clap::Args;
use condc::usage::Input;
use condc::{Dialect, Host, Type, Value, Variable, Vm};
use condc_vm::fault::{Escaped, Shown};

use crate::failure::{Failure, Outcome};
use crate::host::HostOptions;
use crate::options::{ConditionOptions, VariableOptions};
use crate::output;
use crate::types::untyped;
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
        let dialect = condition.dialect();
        let variables = self.variables.load(dialect, &condition.limits)?;
        Warnings::new(self.warnings).check(|| condition.check(&variables, &[]))?;
        let (program, inputs) = condition.compile(&variables, self.host.explain)?;
        let mut host = self.host.for_condition(&variables);

        let names = program.variables().iter().map(Variable::name);
        let inherited: Vec<_> = names.map(|name| host.variable(name).ok().flatten()).collect();
        let mut row = Vec::new();
        for ((variable, input), inherited) in
            program.variables().iter().zip(&inputs).zip(&inherited)
        {
            let given = variables.value(variable, input.spelling)?;
            if dialect == Dialect::Golf {
                Self::check_golf_value(variable, input, given)?;
            }
            row.push(given.unwrap_or(inherited.as_deref().into()));
        }

        let outcome = Vm::new(&program).eval_with(&row, &mut host);
        let holds = host.finish(outcome)?;
        output::conclude(format_args!("{holds}\n"), i32::from(!holds))
    }

    /// Golf refuses an unknown variable even where it is not read, and converts nothing.
    fn check_golf_value(variable: &Variable, input: &Input, given: Option<Value>) -> Outcome<()> {
        let (name, bare) = (Shown(variable.name()), Escaped(variable.name().as_bytes()));
        match given {
            None => Err(Failure::new(format_args!("the variable {name} has no value"))
                .help(format_args!("add `-v {bare}=VALUE`; a string goes in double quotes"))),
            Some(Value::Text(text))
                if variable.ty().is_none()
                    && input.depends_on_type
                    && text.iter().any(u8::is_ascii_digit)
                    && Type::Float.read(text).is_some() =>
            {
                Err(untyped(variable.name()))
            }
            Some(_) => Ok(()),
        }
    }
}
