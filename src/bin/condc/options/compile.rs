//! How a source is compiled.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use condc::driver::failure::{Failure, Outcome, shown_path};
use condc::driver::limits::{self, Setting};
use condc::driver::text_file;
use condc::{Compiler, Dialect, Limits};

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

    /// Take TCC's user functions from this file, which has one `name=definition` a line
    #[arg(long, value_name = "FILE")]
    pub(super) functions: Vec<PathBuf>,

    #[arg(from_global)]
    limit: Vec<Setting>,
}

impl CompileOptions {
    /// The dialect of text on the command line.
    pub fn dialect(&self) -> Outcome<Dialect> {
        self.dialect.ok_or_else(|| no_dialect("no dialect was given"))
    }

    /// The dialect of a file.
    pub fn dialect_of(&self, path: &Path) -> Outcome<Dialect> {
        let unnamed =
            || no_dialect(&format!("the extension of {} names no dialect", shown_path(path)));
        self.dialect.or_else(|| Dialect::from_path(path)).ok_or_else(unnamed)
    }

    pub fn limits(&self) -> Limits {
        limits::limits(&self.limit)
    }

    pub fn compiler(&self, dialect: Dialect) -> Outcome<Compiler> {
        let compiler = Compiler::new(dialect).limits(self.limits());
        self.with_functions(compiler.optimize(!self.no_optimize).by_the_manual(self.by_the_manual))
    }

    pub(super) fn with_functions(&self, compiler: Compiler) -> Outcome<Compiler> {
        self.functions.iter().try_fold(compiler, |compiler, path| {
            let list = text_file::read(path, None, self.limits().source_bytes)?;
            compiler.user_functions(&list).map_err(|error| Failure::reading(path, error))
        })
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
