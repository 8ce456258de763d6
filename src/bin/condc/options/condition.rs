//! A condition from the command line, from a file, or saved.

use std::path::{Path, PathBuf};

use clap::Args;
use condc::driver::failure::{Failure, Outcome, is_stdin};
use condc::driver::text_file;
use condc::usage::Input;
use condc::{Compiler, Dialect, Limits, Program, Report, Variable};
use condc_vm::fault::Shown;

use super::compile::CompileOptions;
use super::saved::{Saved, SavedOption};
use condc::driver::variables::Variables;

#[derive(Args)]
pub struct ConditionOptions {
    /// The condition, as one argument
    #[arg(allow_hyphen_values = true, required_unless_present_any = ["program", "condition_file"])]
    condition: Option<String>,

    #[command(flatten)]
    file: ConditionFile,

    #[command(flatten)]
    saved: SavedOption,

    #[command(flatten)]
    compile: CompileOptions,
}

#[derive(Args)]
pub struct ConditionFile {
    /// Take the condition from this file, or from standard input for `-`
    #[arg(long, value_name = "FILE", conflicts_with = "program")]
    pub condition_file: Option<PathBuf>,
}

impl ConditionFile {
    /// The compiler, which then names the file in errors, and the condition.
    pub fn read(path: &Path, options: &CompileOptions) -> Outcome<(Compiler, String)> {
        let compiler = options.compiler(options.dialect_of(path)?)?;
        let text = text_file::read(path, None, options.limits().source_bytes)?;
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        // Blanks at the end of the last line may be a part of the condition.
        let text = text.trim_end_matches(['\x1a', '\n']);
        let name = if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy() };
        if text.trim().is_empty() {
            return Err(Failure::reading(path, "it is empty, and so holds no condition"));
        }
        Ok((compiler.file_name(name), text.to_owned()))
    }
}

impl ConditionOptions {
    /// If the condition comes from elsewhere, what stands in its place is the next argument.
    pub fn spare_word(&self) -> Option<&str> {
        self.saved
            .program
            .as_ref()
            .or(self.file.condition_file.as_ref())
            .and(self.condition.as_deref())
    }

    /// For a subcommand that takes no further argument.
    pub fn refuse_spare_word(&self) -> Outcome<()> {
        let option = if self.saved.program.is_some() { "-p" } else { "--condition-file" };
        self.spare_word().map_or(Ok(()), |word| {
            let word = Shown(word);
            Err(Failure::new(format_args!("both `{option}` and the condition {word} were given")))
        })
    }

    pub fn reads_stdin(&self) -> bool {
        self.file.condition_file.as_deref().is_some_and(is_stdin)
    }

    pub fn load(&self) -> Outcome<Uncompiled> {
        let limits = self.compile.limits();
        let origin = match (self.saved.load(&self.compile)?, &self.file.condition_file) {
            (Some(saved), _) if saved.program.is_script() => {
                return Err(
                    Failure::new("the saved program is a script").help("use `condc run -p`")
                );
            }
            (Some(saved), _) => Origin::Saved(saved),
            (None, Some(path)) => {
                let (compiler, text) = ConditionFile::read(path, &self.compile)?;
                Origin::Written(compiler, text)
            }
            (None, None) => {
                let compiler = self.compile.compiler(self.compile.dialect()?)?;
                Origin::Written(compiler, self.condition.clone().unwrap_or_default())
            }
        };
        Ok(Uncompiled { origin, limits })
    }
}

/// A condition that still waits for the types of its variables.
pub struct Uncompiled {
    origin: Origin,
    pub limits: Limits,
}

enum Origin {
    Written(Compiler, String),
    Saved(Saved),
}

impl Uncompiled {
    pub fn dialect(&self) -> Dialect {
        match &self.origin {
            Origin::Written(compiler, _) => compiler.dialect(),
            Origin::Saved(saved) => saved.dialect(),
        }
    }

    /// Compiles the condition with the types that `variables` declares, and with one input for each
    /// spelling of a variable.
    pub fn compile(&self, variables: &Variables, explain: bool) -> Outcome<(Program, Vec<Input>)> {
        let (compiler, text) = self.source(variables);
        let given = |variable: &Variable| variables.constant(variable);
        let compiled = compiler.explain(explain).compile_by_spelling(text, &given);
        let Origin::Saved(saved) = &self.origin else { return Ok(compiled?) };
        // The saved bytecode holds even if this release would read its source in another way.
        let program = saved.program(variables, explain)?;
        let count = program.variables().len();
        Ok(match compiled {
            Ok((_, inputs)) if inputs.len() == count => (program, inputs),
            Ok(compiled) => compiled,
            Err(_) => {
                (program, (0..count).map(|origin| Input { origin, ..Input::default() }).collect())
            }
        })
    }

    /// It is evaluated once, so a shell may have written the values into it.
    pub fn for_one_use(mut self) -> Self {
        match &mut self.origin {
            Origin::Written(compiler, _) | Origin::Saved(Saved { compiler, .. }) => {
                *compiler = compiler.clone().may_be_constant();
            }
        }
        self
    }

    /// `columns` are the names that rows have.
    pub fn check(&self, variables: &Variables, columns: &[&str]) -> Report {
        let (compiler, text) = self.source(variables);
        compiler.check_against(text, &variables.names_beside(columns))
    }

    fn source(&self, variables: &Variables) -> (Compiler, &str) {
        match &self.origin {
            Origin::Written(compiler, text) => (variables.declare(compiler.clone()), text),
            Origin::Saved(saved) => (saved.compiler(variables).0, saved.program.source()),
        }
    }
}
