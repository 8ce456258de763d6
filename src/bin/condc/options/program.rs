//! Which program is meant, and how it is compiled.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use condc::{Compiler, Dialect, Error, Program, Type};

use super::saved::{Saved, SavedOption};
use super::{VariableOptions, Variables};
use crate::failure::{Failure, Outcome, shown_path};
use crate::text_file::{self, Named};

/// What every subcommand that compiles takes.
#[derive(Args)]
pub struct CompileOptions {
    /// The source language; for a script file, the default follows from its extension
    #[arg(short, long, value_parser = dialect_parser(), ignore_case = true)]
    pub(super) dialect: Option<Dialect>,

    /// Leave the optimizer out
    #[arg(long)]
    pub(super) no_optimize: bool,

    /// Follow the dialect's manual where its real program differs (Golf's `contain`)
    #[arg(long)]
    pub(super) by_the_manual: bool,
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

/// A condition on the command line, or a saved one.
#[derive(Args)]
pub struct ConditionOptions {
    /// The condition, as one argument
    #[arg(allow_hyphen_values = true, required_unless_present = "program")]
    condition: Option<String>,

    #[command(flatten)]
    saved: SavedOption,

    #[command(flatten)]
    compile: CompileOptions,
}

impl ConditionOptions {
    /// With `-p`, what stands in the condition's place is the next argument.
    pub fn spare_word(&self) -> Option<&str> {
        self.saved.program.as_ref().and(self.condition.as_deref())
    }

    pub fn load(&self) -> Outcome<Uncompiled> {
        match self.saved.load(&self.compile)? {
            Some(saved) if saved.program.is_script() => {
                Err(Failure::new("the saved program is a script").help("use `condc run -p`"))
            }
            Some(saved) => Ok(Uncompiled::Saved(saved)),
            None => {
                let compiler = self.compile.compiler(self.compile.dialect()?);
                Ok(Uncompiled::Typed(compiler, self.condition.clone().unwrap_or_default()))
            }
        }
    }
}

/// A condition that still waits for the types of its variables.
pub enum Uncompiled {
    Typed(Compiler, String),
    Saved(Saved),
}

impl Uncompiled {
    pub fn dialect(&self) -> Dialect {
        match self {
            Uncompiled::Typed(compiler, _) => compiler.dialect(),
            Uncompiled::Saved(saved) => saved.dialect(),
        }
    }

    /// Compiles the condition with the types that `variables` declares.
    pub fn program(&self, variables: &Variables, explain: bool) -> Outcome<Program> {
        if let Uncompiled::Saved(saved) = self {
            return Ok(saved.program(variables, explain)?);
        }
        let (compiler, text) = self.source(variables);
        Ok(compiler.explain(explain).compile(text)?)
    }

    /// Whether the condition orders or adds a Golf variable that has no type, so that `9` and `10`
    /// would give one answer as numbers and another as text. Such a variable is one that cannot be
    /// a bool, since a test for equality takes every type.
    pub fn needs_type(&self, variables: &Variables, name: &str) -> bool {
        let (compiler, text) = self.source(variables);
        self.dialect() == Dialect::Golf
            && compiler.variable(name, Type::Bool).compile(text).is_err()
    }

    fn source(&self, variables: &Variables) -> (Compiler, &str) {
        match self {
            Uncompiled::Typed(compiler, text) => (variables.declare(compiler.clone()), text),
            Uncompiled::Saved(saved) => (saved.compiler(variables).0, saved.program.source()),
        }
    }
}

/// Text on the command line, a script file, or a saved program.
#[derive(Args)]
pub struct SourceOptions {
    /// The condition, as one argument; `dump` also takes a statement
    #[arg(allow_hyphen_values = true, required_unless_present_any = ["file", "program"])]
    #[arg(conflicts_with_all = ["file", "program"])]
    condition: Option<String>,

    /// Take this script
    #[arg(short, long, conflicts_with = "program")]
    file: Option<PathBuf>,

    #[command(flatten)]
    saved: SavedOption,

    #[command(flatten)]
    script: ScriptOptions,

    #[command(flatten)]
    variables: VariableOptions,
}

impl SourceOptions {
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub fn gives_values(&self) -> bool {
        self.variables.gives_values()
    }

    /// `compile` is for text on the command line.
    pub fn program(
        &self,
        compile: fn(&Compiler, &str) -> Result<Program, Error>,
    ) -> Outcome<Program> {
        if let Some(saved) = self.saved.load(&self.script.compile)? {
            return Ok(saved.program(&self.variables.load(saved.dialect())?, false)?);
        }
        if let Some(path) = &self.file {
            let script = self.script.read(path)?;
            return Ok(script.compiler.compile_script(&script.text)?);
        }
        let typed = self.script.inline(self.condition.as_deref().unwrap_or_default())?;
        let variables = self.variables.load(typed.dialect)?;
        Ok(compile(&variables.declare(typed.compiler), &typed.text)?)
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
