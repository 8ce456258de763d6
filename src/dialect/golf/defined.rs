//! `if-defined`, whose symbols are the host's variables.

use condc_vm::Type;
use condc_vm::functions::variables;

use super::comparison::relation_of;
use super::parameters::converted;
use super::syntax::parts;
use super::{Pair, Reader, Rule};
use crate::ir::{self, Condition, Fault, Operand, Predicate};
use crate::lower::BlockKind;
use crate::lower::syntax::next;

/// It is no scope: Golf settles it before it reads any variable.
pub static DEFINED: BlockKind = BlockKind { opener: "if-defined", closer: "end-defined" };

impl Reader<'_, '_> {
    /// The block is opened even if the statement is missing or wrong.
    pub(super) fn if_defined(&mut self, pair: Option<Pair>, word: &str) -> Result<(), Fault> {
        let test = pair.map(|pair| self.symbol_test(pair, word == "if-not-defined"));
        let test = test.and_then(|test| self.reported(test));
        self.builder.open_if(&DEFINED, test.unwrap_or(Condition::Constant(false)));
        self.enter(&DEFINED);
        Ok(())
    }

    fn symbol_test(&mut self, pair: Pair, is_negated: bool) -> Result<Condition, Fault> {
        let mut written = parts(pair).peekable();
        let symbol = next(&mut written);
        let value = Operand::constant(symbol.as_str()).then(&variables::FROM_HOST);
        let Some(operator) = written.next() else {
            return Ok(Condition::check(value, Predicate::Set).negated_if(is_negated));
        };
        let sign = if written.next_if(|it| it.as_rule() == Rule::minus).is_some() { -1 } else { 1 };
        let bound = Operand::constant(self.number(&next(&mut written))?.wrapping_mul(sign));
        let value = Operand::apply(&variables::OR_ELSE, [value, Operand::constant(0)]);
        let number = converted(value, Type::Int).at(self.span(&symbol));
        Ok(Condition::compare(number, relation_of(operator.as_str()), bound, ir::Rule::TYPED))
    }
}
