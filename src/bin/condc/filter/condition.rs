//! The compiled condition, and where each of its inputs gets its values.

use condc::usage::{Input, Spelling};
use condc::{Dialect, Host, Limits, Program, Value, Variable};
use condc_vm::bytecode::Constant;
use condc_vm::fault::Shown;

use super::options::{BindOptions, Missing};
use super::watch::Watch;
use crate::failure::{Failure, Outcome};
use crate::host::HostOptions;
use crate::options::{Uncompiled, Variables, truths};
use crate::table::{Alphabet, Reading, Request, Wanted, has_comma_as_mark, is_number};
use crate::types::untyped;

pub struct Condition {
    pub program: Program,
    /// One for each of the program's variables.
    pub origins: Vec<Origin>,
    pub request: Request,
    /// One for each wanted column.
    pub watches: Vec<Watch>,
    pub missing: Option<Missing>,
    pub limits: Limits,
    variables: Variables,
}

pub enum Origin {
    Constant(Constant),
    /// An index of the wanted columns.
    Lane(usize),
}

impl Condition {
    pub fn new(source: &Uncompiled, variables: Variables, options: &BindOptions) -> Outcome<Self> {
        let (program, inputs) = source.compile(&variables, false)?;
        let (mut origins, mut wanted) = (Vec::new(), Vec::new());
        for (variable, input) in program.variables().iter().zip(&inputs) {
            let reading = reading(source.dialect(), variable, input, options.missing);
            if let Some(value) = variables.value(variable, input.spelling)? {
                check_constant(variable, value, reading)?;
                origins.push(Origin::Constant(value.into()));
                continue;
            }
            let header = options.columns.iter().rfind(|(name, _)| variables.names(name, variable));
            let header = header.map(|(_, header)| header.as_str());
            origins.push(Origin::Lane(wanted.len()));
            wanted.push(Wanted {
                name: header.unwrap_or(variables.unscoped(variable.name())).to_owned(),
                position: header.and_then(|it| it.parse::<usize>().ok()?.checked_sub(1)),
                variable: variable.name().to_owned(),
                is_required: header.is_some() || !variable.has_default(),
                reading,
                truths: truths(input.spelling),
            });
        }
        let lane =
            |input: usize| if let Origin::Lane(lane) = origins[input] { Some(lane) } else { None };
        let watches = Watch::all(program.variables(), &inputs, &wanted, &lane);
        let texts = variables.texts().filter_map(|(_, text)| str::from_utf8(text?).ok());
        let alphabet = Alphabet::of(&texts.chain([program.source()]).collect::<String>());
        let (request, missing) = (Request::new(wanted, alphabet), options.missing);
        Ok(Self { program, origins, request, watches, missing, limits: source.limits, variables })
    }

    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// It reads files, and starts and writes nothing.
    pub fn host(&self) -> impl Host + use<> {
        HostOptions::default().for_condition(&self.variables)
    }
}

fn reading(
    dialect: Dialect,
    variable: &Variable,
    input: &Input,
    missing: Option<Missing>,
) -> Reading {
    let number = |is_certain| Reading::Number { is_certain, drops_zeros: input.is_octal };
    match (variable.ty(), input.spelling) {
        (Some(ty), _) => Reading::Typed { ty, is_lenient: missing == Some(Missing::Skip) },
        (None, _) if dialect == Dialect::Golf => {
            Reading::Untyped { needs_type: input.depends_on_type }
        }
        (None, Spelling::Number) => number(true),
        (None, Spelling::Either) => number(false),
        (None, Spelling::Text | Spelling::Digit | Spelling::Truth) => Reading::Text,
    }
}

fn check_constant(variable: &Variable, value: Value, reading: Reading) -> Outcome<()> {
    let Value::Text(text) = value else { return Ok(()) };
    match reading {
        Reading::Untyped { needs_type: true } if is_number(text) => Err(untyped(variable.name())),
        Reading::Number { is_certain: true, .. } if has_comma_as_mark(text) => {
            let (name, text) = (Shown(variable.name()), Shown(text));
            Err(Failure::new(format_args!("the constant {name} is {text}, a number with a comma"))
                .help("write it with a decimal point and no separators, whatever the file has"))
        }
        _ => Ok(()),
    }
}
