//! What is compiled, and where each of its inputs gets its values.

use crate::usage::{Input, Spelling};
use crate::{Dialect, Error, Limits, Program, Reach, RuleSet, Value, Variable};
use condc_vm::bytecode::Constant;
use condc_vm::fault::{Fault, Shown};

use super::options::{BindOptions, Missing, Selection};
use super::watch::Watch;
use crate::driver::failure::{Failure, Outcome};
use crate::driver::table::{
    Alphabet, Batch, Labels, Layout, Reading, Request, Wanted, has_comma_as_mark, is_number,
};
use crate::driver::types::untyped;
use crate::driver::variables::{Variables, truths};

pub struct Job {
    pub engine: Engine,
    /// One for each of the engine's variables.
    pub origins: Vec<Origin>,
    pub request: Request,
    /// One for each wanted column.
    pub watches: Vec<Watch>,
    pub missing: Option<Missing>,
    pub selection: Selection,
    pub limits: Limits,
    variables: Variables,
}

pub enum Engine {
    Condition(Program),
    Rules(Labelling),
}

pub struct Labelling {
    pub rules: RuleSet,
    pub reach: Reach,
    pub keeps_unmatched: bool,
}

impl Engine {
    pub fn variables(&self) -> &[Variable] {
        match self {
            Engine::Condition(program) => program.variables(),
            Engine::Rules(labelling) => labelling.rules.variables(),
        }
    }

    pub fn rules(&self) -> Option<&RuleSet> {
        if let Engine::Rules(labelling) = self { Some(&labelling.rules) } else { None }
    }
}

pub enum Origin {
    Constant(Constant),
    /// An index of the wanted columns.
    Lane(usize),
}

impl Job {
    pub fn new(
        (engine, inputs): (Engine, &[Input]),
        text: &str,
        variables: Variables,
        (options, selection, limits): (&BindOptions, Selection, Limits),
    ) -> Outcome<Self> {
        let (mut origins, mut wanted) = (Vec::new(), Vec::new());
        for (variable, input) in engine.variables().iter().zip(inputs) {
            let reading = reading(variables.dialect(), variable, input, options.missing);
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
        let watches = Watch::all(engine.variables(), inputs, &wanted, &lane);
        let texts = variables.texts().filter_map(|(_, text)| str::from_utf8(text?).ok());
        let alphabet = Alphabet::of(&texts.chain([text]).collect::<String>());
        let (request, missing) = (Request::new(wanted, alphabet), options.missing);
        Ok(Self { engine, origins, request, watches, missing, selection, limits, variables })
    }

    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// How the rules' names join the rows of this input, if they are printed.
    pub fn labels(&self, layout: &Layout) -> Outcome<Option<Labels>> {
        let rules = self.engine.rules().filter(|_| !self.selection.count);
        rules.map(|it| Labels::new(layout, "rules", &Vec::from_iter(it.names()))).transpose()
    }

    /// Sets `values` to those of one row.
    pub fn fill<'a>(&'a self, batch: &Batch<'a>, row: usize, values: &mut Vec<Value<'a>>) {
        values.clear();
        values.extend(self.origins.iter().map(|origin| match origin {
            &Origin::Lane(lane) => batch.cells.value(lane, row),
            Origin::Constant(constant) => constant.value(),
        }));
    }

    /// Whether the error is that a cell has no value.
    pub fn blames_unset(&self, error: &Error, values: &[Value]) -> bool {
        self.engine.variables().iter().zip(&self.origins).zip(values).any(
            |((variable, origin), value)| {
                matches!((origin, value), (Origin::Lane(_), Value::Unset))
                    && error.message() == Fault::undefined(variable.name()).message()
            },
        )
    }

    /// The variables that only a row can give, whatever the host knows by their names.
    pub fn column_variables(&self) -> impl Iterator<Item = String> {
        self.request.wanted.iter().filter(|it| it.is_required).map(|it| it.variable.clone())
    }

    /// A warning for each `--column` that no variable answers to.
    pub fn idle_columns(&self, options: &BindOptions) -> Vec<Failure> {
        let is_read =
            |name: &str| self.engine.variables().iter().any(|it| self.variables.names(name, it));
        let idle = options.columns.iter().filter(|(name, _)| !is_read(name));
        idle.map(|(name, _)| {
            let name = Shown(name);
            Failure::new(format_args!("`--column` names {name}, which the condition does not read"))
        })
        .collect()
    }

    /// A warning, if an input with these columns has no bearing on the answer.
    pub fn reads_no_column(&self, names: &[&str]) -> Option<Failure> {
        let is_read = self.request.wanted.iter().any(|wanted| wanted.is_required)
            || names.iter().any(|name| !self.request.fits(name).is_empty());
        (!is_read).then(|| {
            Failure::new("the condition reads no column, so it gives the same answer for every row")
                .help("write a column as the dialect writes a variable; plain text has the column `line`")
        })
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
