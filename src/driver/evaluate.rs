//! One condition on the values that were given.

use condc_vm::fault::{Escaped, Shown};

use super::failure::{Failure, Outcome};
use super::types::untyped;
use super::variables::Variables;
use crate::usage::Input;
use crate::{Dialect, Error, Host, Program, Type, Value, Variable, Vm};

/// The host supplies the variables that were not given. The outer failure is that of a value, and
/// the inner error that of the program.
pub fn evaluate(
    (program, inputs): (&Program, &[Input]),
    variables: &Variables,
    host: &mut dyn Host,
) -> Outcome<Result<bool, Error>> {
    let names = program.variables().iter().map(Variable::name);
    let inherited: Vec<_> = names.map(|name| host.variable(name).ok().flatten()).collect();
    let mut row = Vec::new();
    for ((variable, input), inherited) in program.variables().iter().zip(inputs).zip(&inherited) {
        let given = variables.value(variable, input.spelling)?;
        if variables.dialect() == Dialect::Golf {
            check_golf_value(variable, input, given)?;
        }
        row.push(given.unwrap_or(inherited.as_deref().into()));
    }
    Ok(Vm::new(program).eval_with(&row, host))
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
