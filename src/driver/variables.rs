//! The variables and types given by `-v`, `--vars` and `--type`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::usage::{Input, Spelling, reading_truths_as_words};
use crate::{Compiler, Dialect, Limits, Type, Value, Variable};
use clap::Args;
use clap::builder::{OsStringValueParser, TypedValueParser};
use condc_vm::fault::Shown;

use super::vars_file::{self, Given};
use crate::driver::failure::{Failure, Outcome};
use crate::driver::table::Truths;
use crate::driver::types::spelling;

#[derive(Args)]
pub struct VariableOptions {
    /// Set a variable, named without its sigils; this wins over --vars
    #[arg(short = 'v', long = "var", value_name = "NAME=VALUE")]
    #[arg(value_parser = OsStringValueParser::new().try_map(assignment))]
    assignments: Vec<(String, Vec<u8>)>,

    /// Set the variables of a JSON object; null is unset
    #[arg(long, value_name = "FILE")]
    vars: Vec<PathBuf>,

    /// Declare a variable as int, float, bool, text, or id, which never compares as a number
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
    let declared = Type::named(ty).filter(|_| !name.is_empty()).map(|ty| (name.to_owned(), ty));
    declared.ok_or("write a name, `=` and one of int, float, bool, text and id, as in `n=int`")
}

impl VariableOptions {
    pub fn gives_values(&self) -> bool {
        !self.assignments.is_empty() || !self.vars.is_empty()
    }

    pub fn load(&self, dialect: Dialect, limits: &Limits) -> Outcome<Variables> {
        let mut variables = Variables { dialect, entries: BTreeMap::new() };
        for path in &self.vars {
            variables.read_json(path, limits)?;
        }
        for (name, text) in &self.assignments {
            variables.set(name, text);
        }
        for (name, ty) in &self.types {
            variables.entry(name).ty = Some(*ty);
        }
        Ok(variables)
    }
}

/// All that the command line says about variables.
#[derive(Clone)]
pub struct Variables {
    dialect: Dialect,
    /// By [`Variables::key`].
    entries: BTreeMap<Vec<u8>, Entry>,
}

#[derive(Clone)]
struct Entry {
    name: String,
    ty: Option<Type>,
    given: Option<Given>,
}

impl Entry {
    fn text(&self, truths: Truths) -> Option<&[u8]> {
        match self.given.as_ref()? {
            Given::Null => None,
            Given::Truth(truth) => Some(truths.spell(*truth).as_bytes()),
            Given::Text(text) => Some(text),
        }
    }
}

/// How a use spells `true` and `false`.
pub fn truths(spelling: Spelling) -> Truths {
    match spelling {
        Spelling::Text => Truths::Words,
        Spelling::Truth => Truths::AllDigits,
        Spelling::Digit | Spelling::Either | Spelling::Number => Truths::Digits,
    }
}

impl Variables {
    pub fn set(&mut self, name: &str, text: &[u8]) {
        self.entry(name).given = Some(Given::Text(text.into()));
    }

    /// Declares the variables whose types are known, and lets the program name others.
    pub fn declare(&self, compiler: Compiler) -> Compiler {
        let typed = self.entries.values().filter_map(|entry| Some((&entry.name, entry.ty?)));
        typed.fold(compiler.allow_undeclared(true), |compiler, (name, ty)| {
            compiler.variable(name, ty)
        })
    }

    /// Declares those of a saved program's variables that it left without a type, and says if it did.
    pub fn declare_untyped(&self, compiler: &Compiler, saved: &[Variable]) -> (Compiler, bool) {
        let untyped = saved.iter().filter(|variable| variable.ty().is_none());
        let mut typed = untyped.filter_map(|it| Some((it.name(), self.ty(it.name())?))).peekable();
        let (has_any, compiler) = (typed.peek().is_some(), compiler.clone().allow_undeclared(true));
        (typed.fold(compiler, |compiler, (name, ty)| compiler.variable(name, ty)), has_any)
    }

    /// The names that were given values, and then the columns.
    pub fn names_beside<'a>(&'a self, columns: &[&'a str]) -> Vec<&'a str> {
        self.texts().map(|(name, _)| name).chain(columns.iter().copied()).collect()
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub fn ty(&self, name: &str) -> Option<Type> {
        self.entries.get(&self.key(name))?.ty
    }

    /// The value that was given for a program's variable, in the variable's type.
    pub fn value(&self, variable: &Variable, needed: Spelling) -> Outcome<Option<Value<'_>>> {
        let Some(entry) = self.given(variable) else { return Ok(None) };
        let Some(text) = entry.text(truths(needed)) else { return Ok(Some(Value::Unset)) };
        let ty = variable.ty().unwrap_or(Type::Text);
        ty.read(text).map(Some).ok_or_else(|| {
            let (name, text) = (Shown(variable.name()), Shown(text));
            Failure::new(format_args!("{name} is of type {ty}, but was given {text}"))
                .help(format_args!("give it {}", spelling(ty)))
        })
    }

    /// That value, before it is known how it must be spelt.
    pub fn constant(&self, variable: &Variable) -> Option<Value<'_>> {
        match self.given(variable)?.given {
            Some(Given::Truth(truth)) => Some(Value::Bool(truth)),
            _ => self.value(variable, Spelling::Either).ok()?,
        }
    }

    /// Whether a name on the command line means this variable.
    pub fn names(&self, name: &str, variable: &Variable) -> bool {
        [variable.name(), self.unscoped(variable.name())]
            .iter()
            .any(|own| self.key(own) == self.key(name))
    }

    /// Without STx's scope mark.
    pub fn unscoped<'n>(&self, name: &'n str) -> &'n str {
        let unscoped = name.strip_prefix(['#', '@', '&']);
        unscoped.filter(|rest| self.dialect == Dialect::Stx && !rest.is_empty()).unwrap_or(name)
    }

    pub fn has_truths(&self) -> bool {
        self.entries.values().any(|entry| matches!(entry.given, Some(Given::Truth(_))))
    }

    /// A script's variable has one text, so a truth value is either a word or a digit.
    pub fn spell_truths(&mut self, variables: &[Variable], inputs: &[Input]) {
        for variable in reading_truths_as_words(variables, inputs) {
            if let Some(entry @ Entry { given: Some(Given::Truth(_)), .. }) =
                self.entries.get_mut(&self.key(variable.name()))
            {
                entry.given = entry.text(Truths::Words).map(|word| Given::Text(word.into()));
            }
        }
    }

    /// A host that knows these variables.
    #[cfg(any(unix, windows))]
    pub fn system_host(&self) -> crate::SystemHost {
        let host = crate::SystemHost::new(self.dialect);
        self.texts().fold(host, |host, (name, text)| host.with_variable(name, text))
    }

    /// Each variable that was given, as text. JSON's null has none.
    pub fn texts(&self) -> impl Iterator<Item = (&str, Option<&[u8]>)> {
        let truths = if self.dialect == Dialect::Golf { Truths::Words } else { Truths::Digits };
        let given = self.entries.values().filter(|entry| entry.given.is_some());
        given.map(move |entry| (entry.name.as_str(), entry.text(truths)))
    }

    /// A script's arguments: the variables `1`, `2` and so on, up to the last one that is set.
    pub fn arguments(&self) -> Vec<&[u8]> {
        /// A higher number is taken for a name.
        const MOST: usize = 9999;
        let numbers = self.texts().filter_map(|(name, text)| text.and(name.parse().ok()));
        let count = numbers.filter(|&number| number <= MOST).max().unwrap_or(0);
        let argument =
            |number: usize| self.entries.get(number.to_string().as_bytes())?.text(Truths::Digits);
        (1..=count).map(|number| argument(number).unwrap_or_default()).collect()
    }

    fn given(&self, variable: &Variable) -> Option<&Entry> {
        let entry = |name| self.entries.get(&self.key(name)).filter(|it| it.given.is_some());
        entry(variable.name()).or_else(|| entry(self.unscoped(variable.name())))
    }

    fn entry(&mut self, name: &str) -> &mut Entry {
        let blank = || Entry { name: name.to_owned(), ty: None, given: None };
        self.entries.entry(self.key(name)).or_insert_with(blank)
    }

    /// The same for all spellings of one name.
    fn key(&self, name: &str) -> Vec<u8> {
        self.dialect.fold_name(name)
    }

    fn read_json(&mut self, path: &Path, limits: &Limits) -> Outcome<()> {
        let (is_golf, mut names) = (self.dialect == Dialect::Golf, BTreeMap::new());
        for (name, given, ty) in vars_file::read(path, limits)? {
            let earlier = names.insert(self.key(&name), name.clone());
            let entry = self.entry(&name);
            if let Some(earlier) = earlier.filter(|_| entry.given.as_ref() != Some(&given)) {
                let cause =
                    format!("{} and {} are one variable, and differ", Shown(earlier), Shown(name));
                return Err(Failure::reading(path, cause).help("remove one of them"));
            }
            (entry.given, entry.ty) = (Some(given), ty.filter(|_| is_golf));
        }
        Ok(())
    }
}
