//! `condc eval`: one condition on one set of values.

use clap::Args;
use condc::{Dialect, Host, Value, Variable, Vm};
use condc_vm::fault::{Escaped, Shown};

use crate::failure::{Failure, Outcome};
use crate::host::HostOptions;
use crate::options::variables::{looks_like_number, untyped};
use crate::options::{ConditionOptions, Uncompiled, VariableOptions, Variables};
use crate::output;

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
}

impl Eval {
    pub fn execute(self) -> Outcome {
        if let Some(word) = self.condition.spare_word() {
            return Err(Failure::new(format_args!(
                "both `-p` and the condition {} were given",
                Shown(word)
            )));
        }
        let condition = self.condition.load()?;
        let dialect = condition.dialect();
        let variables = self.variables.load(dialect)?;
        let program = condition.program(&variables, self.host.explain)?;
        let mut host = self.host.for_condition(&variables);

        let names = program.variables().iter().map(Variable::name);
        let inherited: Vec<_> = names.map(|name| host.variable(name).ok().flatten()).collect();
        let mut row = Vec::new();
        for (variable, inherited) in program.variables().iter().zip(&inherited) {
            let given = variables.value(variable)?;
            if dialect == Dialect::Golf {
                Self::check_golf_value(&condition, &variables, variable, given)?;
            }
            row.push(given.unwrap_or(inherited.as_deref().into()));
        }

        let outcome = Vm::new(&program).eval_with(&row, &mut host);
        let holds = host.finish(outcome)?;
        output::conclude(format_args!("{holds}\n"), i32::from(!holds))
    }

    /// Golf refuses an unknown variable even where it is not read, and converts nothing.
    fn check_golf_value(
        condition: &Uncompiled,
        variables: &Variables,
        variable: &Variable,
        given: Option<Value>,
    ) -> Outcome<()> {
        let (name, bare) = (Shown(variable.name()), Escaped(variable.name().as_bytes()));
        match given {
            None => Err(Failure::new(format_args!("the variable {name} has no value"))
                .help(format_args!("add `-v {bare}=VALUE`; a string goes in double quotes"))),
            Some(Value::Text(text))
                if variable.ty().is_none()
                    && looks_like_number(text)
                    && condition.needs_type(variables, variable.name()) =>
            {
                Err(untyped(variable.name()))
            }
            Some(_) => Ok(()),
        }
    }
}
