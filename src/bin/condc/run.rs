//! `condc run`: one script.

use std::ffi::OsString;
use std::path::Path;

use clap::{Args, ValueHint};
use condc::driver::failure::{Failure, Outcome};
use condc::{Compiler, ErrorKind, Program, Value, Vm};

use crate::host::HostOptions;
use crate::options::{SavedOption, ScriptOptions, VariableOptions, Variables};
use crate::output;

const EXAMPLES: &str = "\
Examples:
  condc run backup.btm monday
  condc run --explain -v grade=3 model.mac
  condc run -d dos9 --exec -e 'make && echo ok || echo failed'";

/// Run a script, and exit with its status
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// The script file, or `-` for standard input
    #[arg(required_unless_present_any = ["text", "program"], value_hint = ValueHint::FilePath)]
    script: Option<OsString>,

    /// The script's arguments; put `--` before a first one that is also an option of condc
    #[arg(value_name = "ARG", allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<OsString>,

    /// Run this text in place of a file
    #[arg(short = 'e', long, allow_hyphen_values = true, conflicts_with = "program")]
    text: Option<String>,

    #[command(flatten)]
    saved: SavedOption,

    #[command(flatten)]
    source: ScriptOptions,

    #[command(flatten)]
    variables: VariableOptions,

    #[command(flatten)]
    host: HostOptions,
}

impl Run {
    pub fn execute(self) -> Outcome {
        let mut words = self.script.iter().chain(&self.arguments);
        let (program, mut variables) = self.program(&mut words)?;
        let compiler = Compiler::of(&program)?.limits(self.source.compile.limits());
        // The other warnings guess at what was meant. These say that the script will run wrongly.
        let report = compiler.check_script(program.source());
        report
            .warnings()
            .iter()
            .filter(|it| it.kind() == ErrorKind::Host)
            .for_each(output::warning);
        if variables.has_truths() {
            let inputs = compiler.script_inputs(program.source()).unwrap_or_default();
            variables.spell_truths(program.variables(), &inputs);
        }

        // Each word takes the place of the variable with its number.
        let mut arguments: Vec<_> = words.map(|word| word.as_encoded_bytes()).collect();
        arguments.extend(variables.arguments().into_iter().skip(arguments.len()));
        let arguments: Vec<_> = arguments.into_iter().map(Value::from).collect();

        let mut host = self.host.for_script(&variables);
        let outcome = Vm::new(&program).run(&arguments, &mut host);
        // Unix keeps the lowest byte of a status, and a failure must not pass for a success.
        host.finish(outcome)
            .map(|status| if cfg!(unix) && status != 0 && status % 256 == 0 { 1 } else { status })
    }

    /// Takes the first word if that is the script's file.
    fn program<'a>(
        &self,
        words: &mut impl Iterator<Item = &'a OsString>,
    ) -> Outcome<(Program, Variables)> {
        let limits = self.source.compile.limits();
        if let Some(saved) = self.saved.load(&self.source.compile)? {
            if !saved.program.is_script() {
                return Err(
                    Failure::new("the saved program is a condition").help("use `condc eval -p`")
                );
            }
            let variables = self.variables.load(saved.dialect(), &limits)?;
            return Ok((saved.program(&variables, self.host.explain)?, variables));
        }
        let script = match &self.text {
            Some(text) => self.source.inline(text)?,
            None => {
                let path = words.next().ok_or_else(|| Failure::new("no script was given"))?;
                self.source.read(Path::new(path))?
            }
        };
        let variables = self.variables.load(script.dialect, &limits)?;
        Ok((script.compiler.explain(self.host.explain).compile_script(&script.text)?, variables))
    }
}
