//! The variables and types given by `-v`, `--vars` and `--type`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{OsStringValueParser, TypedValueParser};
use condc::{Compiler, Dialect, SystemHost, Type, Value, Variable};
use condc_vm::fault::{Escaped, Shown};
use serde_json::value::RawValue;

use crate::failure::{Failure, Outcome};
use crate::text_file;

#[derive(Args)]
pub struct VariableOptions {
    /// Set a variable, named without its sigils; this wins over --vars
    #[arg(short = 'v', long = "var", value_name = "NAME=VALUE")]
    #[arg(value_parser = OsStringValueParser::new().try_map(assignment))]
    assignments: Vec<(String, Vec<u8>)>,

    /// Set the variables of a JSON object; null is unset
    #[arg(long, value_name = "FILE")]
    vars: Vec<PathBuf>,

    /// Declare a variable as int, float, bool or text
    #[arg(long = "type", value_name = "NAME=TYPE", value_parser = declaration)]
    types: Vec<(String, Type)>,
}

fn assignment(argument: OsString) -> Result<(String, Vec<u8>), &'static str> {
    let mut parts = argument.as_encoded_bytes().splitn(2, |&byte| byte == b'=');
    match (parts.next().map(str::from_utf8), parts.next()) {
        (Some(Err(_)), _) => Err("the name is not valid UTF-8"),
        (Some(Ok(name)), Some(value)) if !name.is_empty() => Ok((name.into(), value.into())),
        _ => Err("write a name, `=` and the value, as in `n=7`"),
    }
}

fn declaration(argument: &str) -> Result<(String, Type), &'static str> {
    let (name, ty) = argument.split_once('=').unwrap_or_default();
    let ty = match ty.to_ascii_lowercase().as_str() {
        "int" | "number" => Some(Type::Int),
        "float" => Some(Type::Float),
        "bool" => Some(Type::Bool),
        "text" | "string" => Some(Type::Text),
        _ => None,
    };
    let declared = ty.filter(|_| !name.is_empty()).map(|ty| (name.to_owned(), ty));
    declared.ok_or("write a name, `=` and one of int, float, bool and text, as in `n=int`")
}

impl VariableOptions {
    pub fn gives_values(&self) -> bool {
        !self.assignments.is_empty() || !self.vars.is_empty()
    }

    pub fn load(&self, dialect: Dialect) -> Outcome<Variables> {
        let mut variables = Variables { dialect, entries: BTreeMap::new() };
        for path in &self.vars {
            variables.read_json(path)?;
        }
        for (name, text) in &self.assignments {
            variables.entry(name).given = Some(Given::Text(text.clone()));
        }
        for (name, ty) in &self.types {
            variables.entry(name).ty = Some(*ty);
        }
        Ok(variables)
    }
}

/// All that the command line says about variables.
pub struct Variables {
    dialect: Dialect,
    /// By [`Variables::key`].
    entries: BTreeMap<String, Entry>,
}

struct Entry {
    name: String,
    ty: Option<Type>,
    given: Option<Given>,
}

/// Values stay text until a type is asked for, so that no digit is lost.
enum Given {
    Null,
    Text(Vec<u8>),
}

impl Given {
    fn text(&self) -> Option<&[u8]> {
        match self {
            Given::Null => None,
            Given::Text(text) => Some(text),
        }
    }
}

impl Variables {
    /// Declares the variables whose types are known, and lets the program name others.
    pub fn declare(&self, compiler: Compiler) -> Compiler {
        let typed = self.entries.values().filter_map(|entry| Some((&entry.name, entry.ty?)));
        typed.fold(compiler.allow_undeclared(true), |compiler, (name, ty)| {
            compiler.variable(name, ty)
        })
    }

    pub fn ty(&self, name: &str) -> Option<Type> {
        self.entries.get(&self.key(name))?.ty
    }

    /// The value that was given for a program's variable, in the variable's type.
    pub fn value(&self, variable: &Variable) -> Outcome<Option<Value<'_>>> {
        let (name, ty) = (variable.name(), variable.ty().unwrap_or(Type::Text));
        let Some(given) = self.given(name) else { return Ok(None) };
        let Some(text) = given.text() else { return Ok(Some(Value::Unset)) };
        convert(text, ty).map(Some).ok_or_else(|| {
            let (name, text) = (Shown(name), Shown(text));
            Failure::new(format_args!("{name} is of type {ty}, but was given {text}"))
                .help(format_args!("give it {}", spelling(ty)))
        })
    }

    /// A host that knows these variables.
    pub fn system_host(&self) -> SystemHost {
        let host = SystemHost::new(self.dialect);
        self.texts().fold(host, |host, (name, text)| host.with_variable(name, text))
    }

    /// Each variable that was given, as text. JSON's null has none.
    pub fn texts(&self) -> impl Iterator<Item = (&str, Option<&[u8]>)> {
        self.entries.values().filter_map(|it| Some((it.name.as_str(), it.given.as_ref()?.text())))
    }

    /// A script's arguments: the variables `1`, `2` and so on, up to the last one that is set.
    pub fn arguments(&self) -> Vec<&[u8]> {
        /// A higher number is taken for a name.
        const MOST: usize = 9999;
        let numbers = self.texts().filter_map(|(name, text)| text.and(name.parse().ok()));
        let count = numbers.filter(|&number| number <= MOST).max().unwrap_or(0);
        let argument = |number: usize| self.given(&number.to_string()).and_then(Given::text);
        (1..=count).map(|number| argument(number).unwrap_or_default()).collect()
    }

    fn given(&self, name: &str) -> Option<&Given> {
        self.entries.get(&self.key(name))?.given.as_ref()
    }

    fn entry(&mut self, name: &str) -> &mut Entry {
        let blank = || Entry { name: name.to_owned(), ty: None, given: None };
        self.entries.entry(self.key(name)).or_insert_with(blank)
    }

    /// The same for all spellings of one name.
    fn key(&self, name: &str) -> String {
        match self.dialect {
            Dialect::Golf | Dialect::Datamine => name.to_owned(),
            _ => name.to_lowercase(),
        }
    }

    fn read_json(&mut self, path: &Path) -> Outcome<()> {
        let malformed = |cause: &dyn std::fmt::Display| {
            Failure::reading(path, cause).help(r#"write one flat JSON object, as in {"n": 7}"#)
        };
        let text = text_file::read(path, None)?;
        let object: BTreeMap<String, &RawValue> =
            serde_json::from_str(&text).map_err(|error| malformed(&error))?;
        let is_golf = self.dialect == Dialect::Golf;
        for (name, json) in object {
            let (given, ty) = match json.get() {
                "null" => (Given::Null, None),
                json => {
                    let (text, ty) = scalar(json, is_golf).map_err(|cause| {
                        malformed(&format_args!("the value of {} {cause}", Shown(&name)))
                    })?;
                    (Given::Text(text.into_bytes()), is_golf.then_some(ty))
                }
            };
            let entry = self.entry(&name);
            (entry.given, entry.ty) = (Some(given), ty);
        }
        Ok(())
    }
}

/// The text and the type of a JSON value.
fn scalar(json: &str, is_golf: bool) -> Result<(String, Type), &'static str> {
    Ok(match json {
        "true" | "false" if is_golf => (json.to_owned(), Type::Bool),
        "true" | "false" => (u8::from(json == "true").to_string(), Type::Bool),
        _ if json.starts_with(['[', '{']) => return Err("is an array or an object"),
        _ if json.starts_with('"') => {
            (serde_json::from_str(json).map_err(|_| "is not valid Unicode")?, Type::Text)
        }
        // Not every dialect reads an exponent.
        _ if json.contains(['e', 'E']) => {
            let number = json.parse().ok().filter(|number: &f64| number.is_finite());
            (number.ok_or("is too large")?.to_string(), Type::Float)
        }
        _ => (json.to_owned(), if json.parse::<i64>().is_ok() { Type::Int } else { Type::Float }),
    })
}

/// Text as a value of a type, if it spells one. Blanks around a number or a bool are ignored.
pub fn convert(text: &[u8], ty: Type) -> Option<Value<'_>> {
    let word = || str::from_utf8(text.trim_ascii()).ok();
    match ty {
        Type::Int => word()?.parse().ok().map(Value::Int),
        Type::Float => word()?.parse().ok().map(Value::Float),
        Type::Bool => match word()? {
            word if word == "1" || word.eq_ignore_ascii_case("true") => Some(Value::Bool(true)),
            word if word == "0" || word.eq_ignore_ascii_case("false") => Some(Value::Bool(false)),
            _ => None,
        },
        _ => Some(Value::Text(text)),
    }
}

/// What [`convert`] takes, for a message.
pub fn spelling(ty: Type) -> &'static str {
    match ty {
        Type::Int => "a whole decimal number that fits 64 bits",
        Type::Float => "a decimal number",
        Type::Bool => "`true` or `false`",
        _ => "text",
    }
}

/// Golf would order this variable's numbers as text.
pub fn untyped(name: &str) -> Failure {
    let (name, bare) = (Shown(name), Escaped(name.as_bytes()));
    Failure::new(format_args!("nothing says whether {name} is a number or text"))
        .help(format_args!("add `--type {bare}=int` or `--type {bare}=text`"))
}

/// Whether a person would read the text as a number.
pub fn looks_like_number(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_digit) && convert(text, Type::Float).is_some()
}
