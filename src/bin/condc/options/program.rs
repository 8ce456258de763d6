//! Which program is meant, and how it is compiled.

use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use condc::{Compiler, Dialect, Program, Type};

use super::Variables;
use crate::failure::{Failure, Outcome, shown_path};
use crate::text_file::{self, Named};

/// What every subcommand that compiles takes.
#[derive(Args)]
pub struct CompileOptions {
    /// The source language; for a script file, the default follows from its extension
    #[arg(short, long, value_parser = dialect_parser(), ignore_case = true)]
    dialect: Option<Dialect>,

    /// Leave the optimizer out
    #[arg(long)]
    no_optimize: bool,

    /// Follow the dialect's manual where its real program differs (Golf's `contain`)
    #[arg(long)]
    by_the_manual: bool,
}

impl CompileOptions {
    /// The dialect of text on the command line.
    pub fn dialect(&self) -> Outcome<Dialect> {
        self.dialect.ok_or_else(|| no_dialect("no dialect was given"))
    }

    pub fn compiler(&self, dialect: Dialect) -> Compiler {
        Compiler::new(dialect).optimize(!self.no_optimize).by_the_manual(self.by_the_manual)
    }
}

fn dialect_names() -> impl Iterator<Item = &'static str> {
    Dialect::ALL.iter().map(|dialect| dialect.name())
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(dialect_names()).try_map(|name| name.parse::<Dialect>())
}

fn no_dialect(message: &str) -> Failure {
    let names: Vec<_> = dialect_names().collect();
    Failure::new(message).help(format_args!("add `-d` with one of {}", names.join(", ")))
}

/// A condition on the command line.
#[derive(Args)]
pub struct ConditionOptions {
    /// The condition, as one argument
    #[arg(allow_hyphen_values = true)]
    condition: String,

    #[command(flatten)]
    compile: CompileOptions,
}

impl ConditionOptions {
    pub fn dialect(&self) -> Outcome<Dialect> {
        self.compile.dialect()
    }

    /// Compiles the condition with the types that `variables` declares.
    pub fn program(&self, variables: &Variables, explain: bool) -> Outcome<Program> {
        Ok(self.compiler(variables)?.explain(explain).compile(&self.condition)?)
    }

    /// Whether the condition orders or adds a Golf variable that has no type, so that `9` and `10`
    /// would give one answer as numbers and another as text. Such a variable is one that cannot be
    /// a bool, since a test for equality takes every type.
    pub fn needs_type(&self, variables: &Variables, name: &str) -> Outcome<bool> {
        let as_bool = self.compiler(variables)?.variable(name, Type::Bool);
        Ok(self.dialect()? == Dialect::Golf && as_bool.compile(&self.condition).is_err())
    }

    fn compiler(&self, variables: &Variables) -> Outcome<Compiler> {
        Ok(variables.declare(self.compile.compiler(self.dialect()?)))
    }
}

/// What the subcommands that read script files take.
#[derive(Args)]
pub struct ScriptOptions {
    #[command(flatten)]
    pub compile: CompileOptions,

    /// The encoding of a script without a byte-order mark, such as cp437 [default: UTF-16 or UTF-8 if it is
    /// that, else windows-1252]
    #[arg(long, value_name = "NAME", value_parser = Named::parse)]
    encoding: Option<Named>,
}

/// A source, and the compiler that suits it.
pub struct Script {
    pub dialect: Dialect,
    pub compiler: Compiler,
    pub text: String,
}

impl ScriptOptions {
    /// The script in a file.
    pub fn read(&self, path: &Path) -> Outcome<Script> {
        let text = text_file::read(path, self.encoding)?;
        let dialect =
            self.compile.dialect.or_else(|| Dialect::from_path(path)).ok_or_else(|| {
                no_dialect(&format!("the extension of {} names no dialect", shown_path(path)))
            })?;
        let compiler = self.compile.compiler(dialect).file_name(path.to_string_lossy());
        Ok(Script { dialect, compiler, text })
    }

    /// Text from the command line.
    pub fn inline(&self, text: &str) -> Outcome<Script> {
        let dialect = self.compile.dialect()?;
        Ok(Script { dialect, compiler: self.compile.compiler(dialect), text: text.to_owned() })
    }
}
