//! The statements that are left to the host, such as `write-file`.

use std::collections::BTreeSet;

use condc_vm::functions::{commands, lists};

use super::syntax::{parts, scan};
use super::types::guard;
use super::{Pair, Reader, Rule, names};
use crate::ir::{Fault, IfUnset, Operand};
use crate::lower::syntax::next;

pub struct HostCommand {
    /// Runs it, and gives its exit code.
    pub run: Operand,
    /// Each fails if the host has given a variable another type.
    pub checks: Vec<Operand>,
}

/// What a statement that steers control in Golf fails to do here.
fn lost_control(statement: &str) -> Option<&'static str> {
    Some(match statement {
        "call-handler" => "call a handler",
        "quit-process" | "report-error" => "end the script",
        "before-handler" | "after-handler" => "keep its statements for other requests",
        _ => return None,
    })
}

fn names_in(text: &str) -> impl Iterator<Item = &str> {
    scan(Rule::names, text).filter(|pair| pair.as_rule() == Rule::name).map(|name| name.as_str())
}

impl Reader<'_, '_> {
    pub(super) fn other_command(&mut self, pair: Pair) -> Result<(), Fault> {
        let mut written = parts(pair.clone());
        let name = next(&mut written);
        if let Some(effect) = lost_control(name.as_str()) {
            self.builder.warn_of_lost_control(name.as_str(), effect, self.span(&name));
        }
        let command = self.host_command(pair);
        match self.loop_of(name.as_str(), written.map(|word| word.as_str())) {
            Some(kind) => self.open_host_loop(kind, command),
            None => [command.run]
                .into_iter()
                .chain(command.checks)
                .for_each(|it| self.builder.perform(it)),
        }
        Ok(())
    }

    /// Its text goes as written, and in its words the values that the script knows are filled in.
    fn host_command(&mut self, pair: Pair) -> HostCommand {
        let whole = pair.as_str();
        let mut written = parts(pair);
        let name = next(&mut written).as_str();
        let (mut words, mut end) = (vec![Operand::constant(name)], name.len());
        for word in written {
            words.push(self.argument(&word));
            end = word.as_span().end();
        }
        let mut checks = Vec::new();
        for name in BTreeSet::from_iter(names_in(&whole[name.len()..end])) {
            match self.scopes.find(name) {
                Some((ty, slot)) => checks.push(Operand::read(slot, IfUnset::Fail).then(guard(ty))),
                None => self.mention(name),
            }
        }
        let given = [Operand::constant(&whole[..end]), Operand::apply(&lists::OF, words)];
        HostCommand { run: Operand::apply(&commands::RUN, given), checks }
    }

    /// The word's value, if it is an expression over known variables. Any other word may be a
    /// keyword or the name of a result, and stays as it is.
    fn argument(&mut self, word: &Pair) -> Operand {
        let (text, statement) = (word.as_str(), self.base);
        let is_known = |name| self.scopes.find(name).is_some() || names::constant(name).is_some();
        if !names_in(text).all(is_known) {
            return Operand::constant(text);
        }
        self.base += word.as_span().start();
        let value = self.parse(Rule::lone_expression, text).and_then(|pair| self.expression(pair));
        self.base = statement;
        value.map_or_else(|_| Operand::constant(text), |value| value.operand)
    }
}
