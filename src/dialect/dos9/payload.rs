//! Text that a script carries for another program, such as JScript after its last EXIT.
//!
//! The real program never reads a line that it does not reach. So where a script names its own file,
//! an error in such lines is a warning.

use super::syntax::{self, Rule, is_gap};
use super::tree::{Line, Unit};
use crate::ir::{Fault, Operand};
use crate::lower::{Builder, letters_and_variable};

#[derive(Default)]
pub struct Payload {
    is_possible: bool,
    /// Whether the lines in hand lie between a jump and the next label.
    pub has_begun: bool,
    is_reported: bool,
}

impl Payload {
    pub fn new(source: &str) -> Self {
        let names_file = |after: &str| {
            letters_and_variable(after)
                .any(|it| it.1 == '0' && (it.0.is_empty() || it.0.contains(['f', 'F', 'n', 'N'])))
        };
        let is_possible = source.contains("%0") || source.split("%~").skip(1).any(names_file);
        Self { is_possible, ..Self::default() }
    }

    /// Whether one may start after this line, which stands outside all blocks.
    pub fn may_follow(&self, line: &Line) -> bool {
        self.is_possible
            && line.iter().any(|link| match &link.stages[..] {
                [Unit::Command(command)]
                    if link.operator.as_ref().is_none_or(|it| it.as_rule() == Rule::then) =>
                {
                    let text = command.as_str().trim_start_matches(|it| is_gap(it) || it == '@');
                    syntax::prefix(Rule::builtin, text)
                        .is_some_and(|it| matches!(it.as_rule(), Rule::exit | Rule::goto))
                }
                _ => false,
            })
    }

    pub fn end(&mut self) {
        (self.has_begun, self.is_reported) = (false, false);
    }

    /// Only the first error of each is shown.
    pub fn report(&mut self, builder: &mut Builder, fault: Fault) {
        if std::mem::replace(&mut self.is_reported, true) {
            return builder.perform(Operand::fail(fault));
        }
        let help = "no run comes to this line, so it is taken for text that another program reads";
        builder.defer_statement(fault.with_help(help));
    }
}
