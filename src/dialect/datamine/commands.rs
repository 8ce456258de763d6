//! The commands that go to the host: `!ECHO`, `!FILE`, `!SYSFILE` and processes.

use condc_vm::functions::files::{self, PathStyle};
use condc_vm::functions::{commands, lists};

use super::operand::{Place, Undefined};
use super::{Pair, Reader, Rule, part};
use crate::ir::{Condition, Connective, Fault, Operand, Tidy};
use crate::lower::syntax::span;

impl<'a> Reader<'_, 'a> {
    pub(super) fn echo(&mut self, echo: Pair<'a>) {
        let pieces = echo.into_inner().skip_while(|it| it.as_rule() == Rule::gap);
        let text = Operand::concat(pieces.map(|piece| self.as_typed(piece)));
        self.builder.print_line(text);
    }

    /// Its words are those of the command line and its continuations. Its text has the data too.
    pub(super) fn process(&mut self, process: Pair<'a>) {
        if let Some(name) = part(&process, Rule::word)
            && let Some(effect) = lost_control(name.as_str())
        {
            self.builder.warn_of_lost_control(name.as_str(), effect, span(&name));
        }
        let (mut text, mut words) = (Vec::new(), Vec::new());
        for piece in process.into_inner() {
            match piece.as_rule() {
                Rule::word => {
                    let unquoted =
                        piece.clone().into_inner().filter(|it| it.as_rule() != Rule::quote);
                    words.push(Operand::concat(unquoted.map(|it| self.as_typed(it))));
                }
                Rule::data_line => text.push(Operand::constant("\n")),
                _ => {}
            }
            text.push(self.as_typed(piece));
        }
        let given = [Operand::concat(text), Operand::apply(&lists::OF, words)];
        self.builder.perform(Operand::apply(&commands::RUN, given));
    }

    /// Only references are replaced.
    fn as_typed(&mut self, piece: Pair<'a>) -> Operand {
        match piece.as_rule() {
            Rule::reference => self.reference(&piece, Undefined::Stays, Tidy::None),
            Rule::word | Rule::data_line => {
                Operand::concat(piece.into_inner().map(|it| self.as_typed(it)))
            }
            Rule::continued => Operand::constant(","),
            _ => Operand::constant(piece.as_str()),
        }
    }

    /// The first variable learns whether the file exists. Any other is 0 unless it has a value.
    pub(super) fn inquire(&mut self, command: Pair<'a>) -> Result<(), Fault> {
        let endings: &[&str] =
            if command.as_rule() == Rule::file { &["", ".dm", ".dmx"] } else { &[""] };
        let inquiries = command.into_inner().filter(|it| it.as_rule() == Rule::inquiry);
        for (index, inquiry) in inquiries.enumerate() {
            let (slot, name) = self.target_and_value(inquiry)?;
            let answer = match index {
                0 => exists(&self.operand(name, Place::Value)?, endings),
                _ => Operand::read_or(slot, Operand::constant(0)),
            };
            self.builder.assign(slot, answer);
        }
        Ok(())
    }
}

/// What a command that steers a macro in Studio fails to do here.
fn lost_control(command: &str) -> Option<&'static str> {
    Some(match &*command.to_ascii_uppercase() {
        "ONERR" => "jump after an error",
        "HOLD" | "NOHOLD" => "change what an error ends",
        "INCLUDE" => "add statements to the macro",
        "XRUN" | "MENU" => "call a macro or a menu",
        _ => return None,
    })
}

fn exists(name: &Operand, endings: &[&str]) -> Operand {
    let with_ending = |&ending| {
        let path = Operand::concat([name.clone(), Operand::constant(ending)]);
        let style = Operand::constant(PathStyle::Plain.constant());
        Condition::holds(Operand::apply(&files::EXISTS, [style, path]))
    };
    let any = Condition::join(Connective::Or, endings.iter().map(with_ending));
    Operand::choose(any, Operand::constant(1), Operand::constant(0))
}
