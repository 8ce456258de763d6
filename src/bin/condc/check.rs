//! `condc check`: every error and warning in scripts.

use std::path::PathBuf;

use clap::Args;
use condc::Report;
use condc::driver::failure::{Outcome, counted};

use crate::FAILED;
use crate::options::ScriptOptions;
use crate::output;
use crate::warnings::WarningOptions;

const EXAMPLES: &str = "\
Examples:
  condc check backup.btm model.mac
  condc check -d tcc scripts/*.bat";

/// Report the errors (exit status 1) and warnings of scripts, and run nothing
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The script files, or `-` for standard input
    #[arg(value_name = "SCRIPT", required = true)]
    scripts: Vec<PathBuf>,

    #[command(flatten)]
    source: ScriptOptions,

    #[command(flatten)]
    warnings: WarningOptions,
}

impl Check {
    pub fn execute(self) -> Outcome {
        let (mut errors, mut warnings, mut unread) = (0, 0, 0);
        for path in &self.scripts {
            match self.source.read(path) {
                Ok(script) => {
                    let report = script.compiler.check_script(&script.text);
                    let found = self.show(&report);
                    errors += found.iter().filter(|&&is_error| is_error).count();
                    warnings += found.iter().filter(|&&is_error| !is_error).count();
                }
                Err(failure) => {
                    output::error(failure);
                    unread += 1;
                }
            }
        }
        let files = counted(self.scripts.len() - unread, "file");
        let found = [(errors, "error"), (warnings, "warning")].into_iter().filter(|it| it.0 > 0);
        let mut notes: Vec<_> = found.map(|(count, noun)| counted(count, noun)).collect();
        if unread > 0 {
            notes.push(format!("{unread} more not read"));
        }
        let notes = if notes.is_empty() { "nothing found".to_owned() } else { notes.join(", ") };
        let status = if unread > 0 { FAILED } else { i32::from(errors > 0) };
        output::conclude(format_args!("checked {files}: {notes}\n"), status)
    }

    /// Prints errors and warnings together, in the order of their places, and says which were errors.
    fn show(&self, report: &Report) -> Vec<bool> {
        let WarningOptions { strict, no_warnings } = self.warnings;
        let warnings =
            report.warnings().iter().filter(|_| strict || !no_warnings).map(|it| (it, strict));
        let mut all: Vec<_> =
            report.errors().iter().map(|error| (error, true)).chain(warnings).collect();
        all.sort_by_key(|(finding, _)| finding.span().map(|span| span.start));
        for &(finding, is_error) in &all {
            let text = format_args!("{finding}\n");
            if is_error { output::error(text) } else { output::warning(text) }
        }
        all.into_iter().map(|(_, is_error)| is_error).collect()
    }
}
