//! The statements that are left to the host, such as `run-query`.

use std::collections::BTreeSet;

use condc_vm::functions::{commands, lists};

use super::syntax::{parts, scan};
use super::types::guard;
use super::{Pair, Reader, Rule, names};
use crate::ir::{Fault, IfUnset, Operand};
use crate::lower::syntax::next;

fn names_in(text: &str) -> impl Iterator<Item = &str> {
    scan(Rule::names, text).filter(|pair| pair.as_rule() == Rule::name).map(|name| name.as_str())
}

impl Reader<'_, '_> {
    /// Its text goes as written, and in its words the values that the script knows are filled in.
    pub(super) fn other_command(&mut self, pair: Pair) -> Result<(), Fault> {
        let whole = pair.as_str();
        let mut written = parts(pair);
        let name = next(&mut written).as_str();
        let (mut words, mut end) = (vec![Operand::constant(name)], name.len());
        for word in written {
            words.push(self.argument(&word));
            end = word.as_span().end();
        }
        let mut may_change = Vec::new();
        for name in BTreeSet::from_iter(names_in(&whole[name.len()..end])) {
            match self.scopes.type_of(name) {
                Some(ty) => may_change.push((self.builder.variable(name, self.builder.span)?, ty)),
                None => self.mention(name),
            }
        }
        let given = [Operand::constant(&whole[..end]), Operand::apply(&lists::OF, words)];
        self.builder.perform(Operand::apply(&commands::RUN, given));
        for (slot, ty) in may_change {
            self.builder.perform(Operand::read(slot, IfUnset::Fail).then(guard(ty)));
        }
        Ok(())
    }

    /// The word's value, if it is an expression over known variables. Any other word may be a
    /// keyword or the name of a result, and stays as it is.
    fn argument(&mut self, word: &Pair) -> Operand {
        let (text, statement) = (word.as_str(), self.base);
        let is_known =
            |name| self.scopes.type_of(name).is_some() || names::constant(name).is_some();
        if !names_in(text).all(is_known) {
            return Operand::constant(text);
        }
        self.base += word.as_span().start();
        let value = self.parse(Rule::lone_expression, text).and_then(|pair| self.expression(pair));
        self.base = statement;
        value.map_or_else(|_| Operand::constant(text), |value| value.operand)
    }
}
