//! The compiled condition, and where each of its variables gets its values.

use condc::{Dialect, Host, Program, Type, Value, Variable};
use condc_vm::bytecode::Constant;
use condc_vm::fault::Shown;
use encoding_rs::WINDOWS_1252;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::cell::{has_comma_as_mark, is_number};
use super::usage::{Usage, usages};
use crate::failure::{Failure, Outcome};
use crate::host::HostOptions;
use crate::options::variables::untyped;
use crate::options::{Uncompiled, VariableOptions, Variables};

pub struct Condition {
    pub program: Program,
    /// One for each of the program's variables.
    pub origins: Vec<Origin>,
    pub fields: Vec<Field>,
    pub alphabet: Alphabet,
    variables: Variables,
}

pub enum Origin {
    Constant(Constant),
    /// An index of [`Condition::fields`].
    Field(usize),
}

/// A variable that rows supply.
pub struct Field {
    /// The name of its column or key.
    pub name: String,
    /// The name that `-v` and `--type` know it by.
    pub variable: String,
    pub is_required: bool,
    pub reading: Reading,
}

/// What a cell becomes.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// Text. If it is a number and may be used as one, it is spelt as every dialect reads it.
    Loose(Usage),
    Typed(Type),
    /// Golf takes the type from the value, which a cell lacks. So it must not be a number if it is
    /// ordered.
    Untyped {
        is_ordered: bool,
    },
}

/// The characters that the condition and its constants hold.
#[derive(Clone, Copy)]
pub struct Alphabet {
    /// It has letters beyond ASCII, with their accents composed, as cells must then have them.
    pub is_composed: bool,
    /// Otherwise Windows-1252 is no likely guess for text that it should match.
    pub is_western: bool,
}

impl Condition {
    pub fn new(options: &Uncompiled, variables: &VariableOptions) -> Outcome<Self> {
        let dialect = options.dialect();
        let variables = variables.load(dialect)?;
        let program = options.program(&variables, false)?;
        let given = |variable: &Variable| -> Outcome<_> {
            let bare = column_name(dialect, variable).to_owned();
            let bare = Variable::new(bare, variable.ty(), variable.role());
            Ok(variables.value(variable)?.or(variables.value(&bare)?).map(Constant::from))
        };
        let given: Vec<_> = program.variables().iter().map(given).collect::<Outcome<_>>()?;
        let usages = usages(&program, &given)?;

        let (mut origins, mut fields) = (Vec::new(), Vec::new());
        for ((variable, given), usage) in program.variables().iter().zip(given).zip(usages) {
            let reading = match variable.ty() {
                Some(ty) => Reading::Typed(ty),
                None if dialect != Dialect::Golf => Reading::Loose(usage),
                None => {
                    Reading::Untyped { is_ordered: options.needs_type(&variables, variable.name()) }
                }
            };
            if let Some(constant) = given {
                check_constant(variable, constant.value(), reading)?;
                origins.push(Origin::Constant(constant));
            } else {
                origins.push(Origin::Field(fields.len()));
                fields.push(Field {
                    name: column_name(dialect, variable).to_owned(),
                    variable: variable.name().to_owned(),
                    is_required: !variable.has_default(),
                    reading,
                });
            }
        }
        let alphabet = Alphabet::of(&program, &variables);
        Ok(Self { program, origins, fields, alphabet, variables })
    }

    /// It reads files, and starts and writes nothing.
    pub fn host(&self) -> impl Host + use<> {
        HostOptions::default().for_condition(&self.variables)
    }

    pub fn required(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.is_required)
    }
}

fn column_name(dialect: Dialect, variable: &Variable) -> &str {
    let unscoped = variable.name().strip_prefix(['#', '@', '&']);
    unscoped.filter(|name| dialect == Dialect::Stx && !name.is_empty()).unwrap_or(variable.name())
}

fn check_constant(variable: &Variable, value: Value, reading: Reading) -> Outcome<()> {
    let Value::Text(text) = value else { return Ok(()) };
    match reading {
        Reading::Untyped { is_ordered: true } if is_number(text) => Err(untyped(variable.name())),
        Reading::Loose(Usage::Number | Usage::Quantity) if has_comma_as_mark(text) => {
            let (name, text) = (Shown(variable.name()), Shown(text));
            Err(Failure::new(format_args!("the constant {name} is {text}, a number with a comma"))
                .help("write it with a decimal point and no separators, whatever the file has"))
        }
        _ => Ok(()),
    }
}

impl Alphabet {
    fn of(program: &Program, variables: &Variables) -> Self {
        let mut text = program.source().replace('\u{a0}', " ");
        text.extend(variables.texts().filter_map(|(_, text)| str::from_utf8(text?).ok()));
        let (_, _, has_foreign) = WINDOWS_1252.encode(&text);
        Self { is_composed: !text.is_ascii() && is_nfc(&text), is_western: !has_foreign }
    }
}

impl Field {
    /// Whether `name` is this field's when case and padding are ignored.
    pub fn answers_to(&self, name: &str) -> bool {
        let name = trim_name(name);
        if name.is_ascii() && self.name.is_ascii() {
            return name.eq_ignore_ascii_case(&self.name);
        }
        loose_name(name) == loose_name(&self.name)
    }
}

/// The same for all spellings of a column's name.
pub fn loose_name(name: &str) -> String {
    trim_name(name).nfc().flat_map(char::to_lowercase).collect()
}

pub fn trim_name(name: &str) -> &str {
    name.trim_matches(|it: char| it.is_whitespace() || it == '\u{feff}')
}
