//! Warnings that hold for any dialect. They read the IR, and a front end's notes of how the source
//! was written. None of this runs when a source is only compiled, except `calls::refuse`.

pub mod calls;
mod commands;
mod cut_names;
mod habits;
mod logic;
mod names;
mod numbers;
mod order;
mod tokens;
mod unserved;

use condc_vm::Limits;

use self::names::Names;
use crate::ir::{Fault, Span, Unit};
use crate::lower::{Findings, Spelling, WrittenTest};

/// What a source is checked against.
pub struct Lint<'a> {
    pub source: &'a str,
    pub spelling: &'a Spelling,
    pub limits: &'a Limits,
    /// Of the columns, keys and constants.
    pub names: &'a [&'a str],
    /// It is meant to have one outcome.
    pub is_constant: bool,
}

impl Lint<'_> {
    pub fn run(&self, unit: Unit, findings: &mut Findings) {
        let Findings { written, warnings, .. } = findings;
        let (names, spelling) = (Names::new(self.names), self.spelling);
        for test in &written.tests {
            warnings.extend(names.forgotten_sigils(test, spelling));
            warnings.extend(self.misreading(test));
        }
        warnings.extend(unserved::find(&written.unserved, &unit, &names));
        warnings.extend(cut_names::find(self.source, &names, spelling));
        if let Some(bare) = &spelling.bare_text {
            warnings.extend(commands::inspect(self.source, written, bare));
        }
        logic::find(unit, self, warnings);
    }

    /// One slip tends to look like several, so only the likeliest is named.
    fn misreading(&self, test: &WrittenTest) -> Option<Fault> {
        let in_bare_text = self.spelling.bare_text.as_ref().and_then(|bare| {
            calls::as_text(test, bare)
                .or_else(|| numbers::as_text(test, self.source, bare))
                .or_else(|| habits::find(test, self.spelling, bare))
        });
        in_bare_text.or_else(|| numbers::octal_operands(test)).or_else(|| order::as_text(test))
    }
}

fn warning(message: impl Into<String>, span: Span, help: impl Into<String>) -> Fault {
    Fault::syntax(message, span).with_help(help)
}
