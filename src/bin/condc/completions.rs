//! `condc completions`: a script that teaches a shell the options.

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use condc::driver::failure::Outcome;

use crate::{Cli, output};

const EXAMPLES: &str = "\
Examples:
  condc completions bash > ~/.local/share/bash-completion/completions/condc
  condc completions powershell >> $PROFILE";

/// Print a shell's completion script
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell that will read it
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> Outcome {
        // The generator panics if a write fails, which one to memory cannot.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "condc", &mut script);
        output::conclude(String::from_utf8_lossy(&script), 0)
    }
}
