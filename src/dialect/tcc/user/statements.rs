//! FUNCTION, UNFUNCTION, ALIAS and UNALIAS.

use condc_vm::functions::definitions;

use super::Sort;
use super::subroutines::QUOTE_IT;
use crate::dialect::tcc::Reader;
use crate::dialect::tcc::arguments::ITEMS;
use crate::dialect::tcc::syntax::{Pair, Rule};
use crate::dialect::tcc::word::Word;
use crate::ir::{Fault, Operand};
use crate::lower::syntax::next;

impl<'s> Reader<'_, 's> {
    /// The forms that list definitions or read them from a file are the host's.
    pub fn definition_statement(&mut self, keyword: Rule, rest: &'s str) -> Result<(), Fault> {
        let (word, sort, rule) = match keyword {
            Rule::function_word => ("FUNCTION", Sort::Function, Rule::definition),
            Rule::alias_word => ("ALIAS", Sort::Alias, Rule::definition),
            Rule::unfunction_word => ("UNFUNCTION", Sort::Function, Rule::removal),
            _ => ("UNALIAS", Sort::Alias, Rule::removal),
        };
        let Some(mut pairs) = self.attempt(rule, rest.trim_end()) else {
            if sort == Sort::Function && rest.to_ascii_lowercase().contains("/r") {
                let fault = Fault::syntax(
                    "a script cannot read functions while it runs",
                    self.builder.span,
                );
                self.builder
                    .warn(fault.with_help("give the file to the compiler, with `--functions`"));
            }
            return self.hand_over(word, rest);
        };
        let (first, second) = (next(&mut pairs), next(&mut pairs));
        let effect = if rule == Rule::definition {
            self.define(sort, first, second)?
        } else {
            let spared = self.list(first.into_inner(), ITEMS)?;
            let patterns = self.list(second.into_inner(), ITEMS)?;
            Operand::apply(&definitions::FORGET, [sort.kind(), patterns, spared])
        };
        self.builder.perform(effect);
        self.succeed();
        Ok(())
    }

    fn define(&mut self, sort: Sort, name: Pair<'s>, text: Pair<'s>) -> Result<Operand, Fault> {
        let (name, value) = (self.word(name)?, self.word(text.clone())?);
        let number = (sort == Sort::Function).then(|| self.compile_later(&name, &value, &text));
        let values = [sort.kind(), name.joined(), value.joined()];
        Ok(Operand::apply(
            &definitions::DEFINE,
            values.into_iter().chain(number.map(Operand::constant)),
        ))
    }

    /// Gives the number of the definition, or 0 if it is not written out.
    fn compile_later(&mut self, name: &Word, value: &Word, written: &Pair<'s>) -> i64 {
        let place = self.span(written);
        let (Some(name), Some(text)) = (name.as_written(), value.as_written()) else {
            let message = "this function is built from values, so calling it is an error";
            self.builder.warn(Fault::syntax(message, place).with_help(QUOTE_IT));
            return 0;
        };
        // Where the text stands in the source as it is, errors can mark their very place.
        let inner = written.as_str().trim_matches('`');
        let (text, place) =
            if inner == text { (None, self.locate(inner)) } else { (Some(text), place) };
        self.context.user.subroutines.add(name, text, place)
    }
}
