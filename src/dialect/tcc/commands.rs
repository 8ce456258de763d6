//! The simple commands that TCC carries out itself.

use condc_vm::functions::{streams, text, variables};

use super::Reader;
use super::names;
use super::syntax::Rule;
use super::word::Word;
use crate::ir::{Fault, Operand, Role};
use crate::lower::syntax::next;

impl<'s> Reader<'_, 's> {
    /// `rest` follows the keyword.
    pub fn simple(&mut self, keyword: Option<Rule>, rest: &'s str) -> Result<(), Fault> {
        let Some(word) = keyword else { return self.other_command(rest) };
        match word {
            Rule::goto_word => return self.goto(rest),
            Rule::gosub_word => return self.gosub(rest),
            Rule::return_word => return self.return_statement(rest),
            Rule::leave_word => return self.leave(rest),
            Rule::set_word => return self.set(rest),
            Rule::unset_word => return self.unset(rest),
            Rule::function_word | Rule::unfunction_word | Rule::alias_word | Rule::unalias_word => {
                return self.definition_statement(word, rest);
            }
            Rule::iterate_word => {
                self.parse(Rule::no_arguments, rest)?;
                self.builder.continue_loop("ITERATE")?;
            }
            Rule::call_word => return self.call_statement(rest),
            Rule::leavefor_word => return self.leave_for(rest),
            Rule::quit_word | Rule::cancel_word | Rule::exit_word => {
                return self.end_statement(word, rest);
            }
            Rule::echo_word | Rule::echos_word | Rule::echo_dot => self.echo(word, rest)?,
            Rule::input_word => self.input(rest)?,
            Rule::shift_word => self.shift(rest)?,
            Rule::setlocal_word => self.builder.perform(Operand::apply(&variables::SAVE, [])),
            Rule::endlocal_word => self.end_local(rest)?,
            Rule::end_text => {
                // An alias may have stood for the TEXT.
                let fault = Fault::syntax("`ENDTEXT` belongs to no `TEXT`", self.builder.span);
                self.builder.defer_statement(fault.with_help("open the block with `TEXT` above"));
            }
            Rule::caret_iff => {
                let fault = Fault::syntax("`^` separates commands only in 4DOS", self.builder.span);
                self.builder.defer_statement(fault.with_help("write `&`, or `%+` for both shells"));
            }
            _ => return self.block_statement(word, rest),
        }
        self.succeed();
        Ok(())
    }

    fn echo(&mut self, word: Rule, rest: &'s str) -> Result<(), Fault> {
        let text = match word {
            Rule::echo_word => next(&mut self.parse(Rule::echo_text, rest)?),
            Rule::echos_word => next(&mut self.parse(Rule::after_blank, rest)?),
            _ => next(&mut self.parse(Rule::text, rest)?),
        };
        if text.as_rule() == Rule::echo_mode {
            return Ok(());
        }
        let (text, is_protected) = self.text_argument(text)?;
        let may_be_blank = !is_protected && text.as_text().is_none();
        match word {
            Rule::echos_word => self.builder.print(text),
            Rule::echo_word if may_be_blank => {
                let choices = [text, Operand::constant("ECHO is OFF")];
                self.builder.print_line(Operand::apply(&text::UNLESS_BLANK, choices));
            }
            _ => self.builder.print_line(text),
        }
        Ok(())
    }

    fn set(&mut self, rest: &'s str) -> Result<(), Fault> {
        let mut pairs = self.parse(Rule::setting, rest)?;
        let Some(first) = pairs.next() else { return self.hand_over("SET", rest) };
        let (name, value) = match first.as_rule() {
            Rule::set_name => {
                let value = next(&mut pairs);
                self.warn_of_blanks_in_set(&first, &value);
                (self.word(first)?, self.text_argument(value)?.0)
            }
            Rule::quoted_setting => {
                let mut pairs = first.into_inner();
                let name = self.word(next(&mut pairs))?;
                (name, self.word(next(&mut pairs))?.typed().then(&text::UNSET_IF_EMPTY))
            }
            _ => self.arithmetic(first)?,
        };
        self.assign(name, value)?;
        self.succeed();
        Ok(())
    }

    pub fn assign(&mut self, name: Word, value: Operand) -> Result<(), Fault> {
        match name.as_written().filter(|name| !matches!(names::role(name), Role::Argument(_))) {
            Some(name) => {
                let slot = self.builder.variable(name, self.builder.span)?;
                self.builder.assign(slot, value);
            }
            None => self.builder.perform(Operand::apply(&variables::SET, [name.joined(), value])),
        }
        Ok(())
    }

    fn input(&mut self, rest: &'s str) -> Result<(), Fault> {
        let text = next(&mut self.parse(Rule::prompt, rest.trim_end())?.rev());
        let mut prompt: Vec<_> = text.into_inner().collect();
        let Some(at) = prompt.iter().rposition(|piece| piece.as_rule() == Rule::percent) else {
            let fault = Fault::syntax("`INPUT` names no variable", self.builder.span);
            return Err(fault.with_help("write `INPUT prompt %%name`"));
        };
        let (after, mut name) = (prompt.split_off(at + 1), Word::default());
        name.write(prompt.pop().map_or("", |percent| &percent.as_str()[1..]));
        name.extend(self.pieces(after)?);
        let prompt = self.pieces(prompt)?.joined();
        self.builder.print(prompt);
        self.assign(name, Operand::apply(&streams::READ_LINE, []).then(&text::UNSET_IF_EMPTY))
    }

    fn shift(&mut self, rest: &'s str) -> Result<(), Fault> {
        let (function, number) = match rest.trim_start().strip_prefix('/') {
            Some(number) => (&variables::DELETE_ARGUMENT, number),
            None => (&variables::SHIFT, rest),
        };
        let number = self.value(number)?.unwrap_or_else(|| Operand::constant(1));
        self.builder.perform(number.then(function));
        Ok(())
    }
}
