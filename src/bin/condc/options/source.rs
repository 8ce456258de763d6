//! A condition or a script, wherever it comes from.

use std::path::{Path, PathBuf};

use clap::Args;
use condc::driver::encoding::Named;
use condc::driver::failure::Outcome;
use condc::driver::text_file;
use condc::{Compiler, Dialect, Error, Program, Report, RuleSet};

use super::compile::CompileOptions;
use super::condition::ConditionFile;
use super::rules::RuleSource;
use super::saved::{Loaded, SavedOption};
use crate::warnings::{WarningOptions, Warnings};
use condc::driver::variables::VariableOptions;

type Stage<T> = fn(&Compiler, &str) -> T;

/// Text on the command line, a script file, or a saved program.
#[derive(Args)]
pub struct SourceOptions {
    /// The condition, as one argument; `dump` also takes a statement
    #[arg(allow_hyphen_values = true, required_unless_present_any = ["file", "program", "condition_file", "rules"])]
    #[arg(conflicts_with_all = ["file", "program", "condition_file", "rules"])]
    condition: Option<String>,

    #[command(flatten)]
    condition_file: ConditionFile,

    /// Take this script
    #[arg(short, long, conflicts_with_all = ["program", "condition_file"])]
    file: Option<PathBuf>,

    /// Take this set of rules, as `match` does
    #[arg(long, value_name = "FILE", conflicts_with_all = ["file", "program", "condition_file"])]
    rules: Option<PathBuf>,

    #[command(flatten)]
    saved: SavedOption,

    #[command(flatten)]
    script: ScriptOptions,

    #[command(flatten)]
    variables: VariableOptions,

    #[command(flatten)]
    warnings: WarningOptions,
}

pub enum Compiled {
    Program(Program),
    Rules(RuleSet),
}

impl SourceOptions {
    pub fn file(&self) -> Option<&Path> {
        self.file
            .as_deref()
            .or(self.rules.as_deref())
            .or(self.condition_file.condition_file.as_deref())
    }

    pub fn gives_values(&self) -> bool {
        self.variables.gives_values()
    }

    pub fn warnings(&self) -> Warnings {
        Warnings::new(self.warnings)
    }

    /// Shows the warnings, and compiles. `check` and `compile` are for what is no script file.
    pub fn compile(
        &self,
        check: Stage<Report>,
        compile: Stage<Result<Program, Error>>,
    ) -> Outcome<Compiled> {
        let options = &self.script.compile;
        let declared = |dialect| self.variables.load(dialect, &options.limits());
        let of_rules = |source: RuleSource| {
            let variables = declared(source.dialect())?;
            source.check(&variables, &[], &mut self.warnings())?;
            source.compile(&variables).map(Compiled::Rules)
        };
        let saved = match (self.saved.open(options)?, &self.rules) {
            (Some(Loaded::Rules(rules)), _) => {
                return of_rules(RuleSource::of_saved(&self.saved, rules, options)?);
            }
            (Some(Loaded::Program(saved)), _) => Some(saved),
            (None, Some(path)) => return of_rules(RuleSource::read(path, options)?),
            (None, None) => None,
        };
        if let Some(saved) = saved {
            let variables = declared(saved.dialect())?;
            let check =
                if saved.program.is_script() { Compiler::check_script } else { Compiler::check };
            self.warnings()
                .check(|| check(&saved.compiler(&variables).0, saved.program.source()))?;
            return Ok(Compiled::Program(saved.program(&variables, false)?));
        }
        if let Some(path) = &self.file {
            let Script { compiler, text, .. } = self.script.read(path)?;
            self.warnings().check(|| compiler.check_script(&text))?;
            return Ok(Compiled::Program(compiler.compile_script(&text)?));
        }
        let (compiler, text) = match &self.condition_file.condition_file {
            Some(path) => ConditionFile::read(path, options)?,
            None => {
                (options.compiler(options.dialect()?)?, self.condition.clone().unwrap_or_default())
            }
        };
        let compiler = declared(compiler.dialect())?.declare(compiler);
        self.warnings().check(|| check(&compiler, &text))?;
        Ok(Compiled::Program(compile(&compiler, &text)?))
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
        let text = text_file::read(path, self.encoding, self.compile.limits().source_bytes)?;
        let dialect = self.compile.dialect_of(path)?;
        let compiler = self.compile.compiler(dialect)?.file_name(path.to_string_lossy());
        Ok(Script { dialect, compiler, text })
    }

    /// Text from the command line.
    pub fn inline(&self, text: &str) -> Outcome<Script> {
        let dialect = self.compile.dialect()?;
        Ok(Script { dialect, compiler: self.compile.compiler(dialect)?, text: text.to_owned() })
    }
}
