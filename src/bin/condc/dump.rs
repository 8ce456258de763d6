//! `condc dump`: the bytecode, for people or for Graphviz.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use condc::Program;

use crate::failure::Outcome;
use crate::options::{ScriptOptions, VariableOptions};
use crate::output;

const EXAMPLES: &str = "\
Examples:
  condc dump -d datamine '$au# >= 2.5, $rock# <> waste'
  condc dump -d dos9 --no-optimize 'make && echo ok || echo failed'
  condc dump -f backup.btm --format dot | dot -Tsvg > backup.svg";

/// Print the bytecode of a condition, a statement or a script
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Dump {
    /// The condition or statement, as one argument
    #[arg(allow_hyphen_values = true, required_unless_present = "file", conflicts_with = "file")]
    condition: Option<String>,

    /// List this script
    #[arg(short, long)]
    file: Option<PathBuf>,

    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    source: ScriptOptions,

    #[command(flatten)]
    variables: VariableOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The listing
    Text,
    /// The jumps, as a graph for Graphviz
    Dot,
}

impl Dump {
    pub fn execute(self) -> Outcome {
        let program = self.program()?;
        let text = match self.format {
            Format::Text => program.to_string(),
            Format::Dot => program.dot().to_string(),
        };
        output::conclude(format_args!("{}\n", text.trim_end()), 0)
    }

    fn program(&self) -> Outcome<Program> {
        if let Some(path) = &self.file {
            let script = self.source.read(path)?;
            return Ok(script.compiler.compile_script(&script.text)?);
        }
        let pasted = self.source.inline(self.condition.as_deref().unwrap_or_default())?;
        let variables = self.variables.load(pasted.dialect)?;
        Ok(variables.declare(pasted.compiler).compile_pasted(&pasted.text)?)
    }
}
