//! `condc dump`: the bytecode, for people or for Graphviz.

use clap::{Args, ValueEnum};
use condc::Compiler;
use condc::driver::failure::{Failure, Outcome};

use crate::options::{Compiled, SourceOptions};
use crate::output;

const EXAMPLES: &str = "\
Examples:
  condc dump -d datamine '$au# >= 2.5, $rock# <> waste'
  condc dump -d dos9 --no-optimize 'make && echo ok || echo failed'
  condc dump -f backup.btm --format dot | dot -Tsvg > backup.svg";

/// Print the bytecode of a condition, a statement, a script or a set of rules
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Dump {
    #[command(flatten)]
    source: SourceOptions,

    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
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
        let compiled = self.source.compile(Compiler::check_pasted, Compiler::compile_pasted)?;
        let text = match (compiled, self.format) {
            (Compiled::Program(program), Format::Text) => program.to_string(),
            (Compiled::Program(program), Format::Dot) => program.dot().to_string(),
            (Compiled::Rules(rules), Format::Text) => rules.to_string(),
            (Compiled::Rules(_), Format::Dot) => {
                return Err(
                    Failure::new("a set of rules has no graph").help("dump one rule's condition")
                );
            }
        };
        output::conclude(format_args!("{}\n", text.trim_end()), 0)
    }
}
