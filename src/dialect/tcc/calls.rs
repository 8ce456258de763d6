//! CALL, and the statements that end a script: QUIT, CANCEL and EXIT.

use condc_vm::functions::{commands, environment, integer, lists, scripts, text};

use super::Reader;
use super::arguments::ITEMS;
use super::jumps::label_name;
use super::names::{EXIT_CODE, RESULT};
use super::syntax::Rule;
use super::terms::{against_zero, unset};
use crate::ir::{Action, Fault, IfUnset, Kind, Operand, Relation};
use crate::lower::syntax::{next, next_if};
use crate::lower::{Callee, Fragment};

impl<'s> Reader<'_, 's> {
    pub fn call_statement(&mut self, rest: &'s str) -> Result<(), Fault> {
        let (rest, span) = (rest.trim_start(), self.builder.span);
        let line = self.command_line(rest)?;
        let mut items = line.items();
        let Some(first) = items.first() else {
            let fault = Fault::syntax("`CALL` names nothing", span);
            self.builder.defer_statement(fault.with_help("write `CALL :label` or `CALL file`"));
            return Ok(());
        };
        let target = Operand::concat(first.iter().cloned().map(Fragment::into_text));
        let (words, arguments) = (ITEMS.list(items.clone()), ITEMS.list(items.split_off(1)));
        let other = Operand::apply(&commands::RUN, line.after("call"));
        let written = rest.trim_start_matches('"').chars().next().filter(|&it| it != '%');
        let result = self.builder.read(RESULT, span)?;
        let context = &mut *self.context;
        self.builder.by_callee(&target, written, |builder, callee| match callee {
            Callee::Label => {
                let mut this = Reader { builder, context };
                this.call_label(label_name(target.clone()), arguments.clone());
                this.finish(EXIT_CODE, result.clone());
            }
            Callee::File if builder.kind != Kind::Script => {
                Reader { builder, context }.finish(EXIT_CODE, other.clone());
            }
            Callee::File => builder.call_script(
                context,
                vec![words.clone()],
                |context, builder, status| Reader { builder, context }.finish(EXIT_CODE, status),
                |context, builder| Reader { builder, context }.finish(EXIT_CODE, other.clone()),
            ),
        });
        Ok(())
    }

    /// The nested script starts without handlers, and leaves no SETLOCAL open.
    fn call_label(&mut self, name: Operand, arguments: Operand) {
        let own_name = Operand::apply(&scripts::NAME, []).then(&lists::OF);
        let saves = self.builder.keep("saves", 0, Operand::apply(&environment::SAVED_COUNT, []));
        let mut handlers = Vec::new();
        for (index, slot) in self.context.handlers.variables().into_iter().enumerate() {
            handlers.push((
                slot,
                self.builder.keep("handler", index, Operand::read(slot, IfUnset::Empty)),
            ));
            self.builder.assign(slot, unset());
        }
        self.builder.expect_label(&name);
        let arguments = Operand::concat([own_name, arguments]);
        self.builder.call_with_arguments(name.clone(), arguments, |it| it.fail_for_label(name));
        handlers.into_iter().for_each(|(slot, before)| self.builder.assign(slot, before));
        self.builder.perform(saves.then(&environment::RESTORE_TO));
    }

    /// QUIT, CANCEL or EXIT.
    pub fn end_statement(&mut self, word: Rule, rest: &'s str) -> Result<(), Fault> {
        let mut pairs = self.parse(Rule::exit_target, rest)?;
        let returns = next_if(&mut pairs, Rule::only_script).is_some() || word == Rule::quit_word;
        let code = self.value(next(&mut pairs).as_str())?.map(|it| it.then(&text::UNSET_IF_EMPTY));
        let code = code.unwrap_or_else(|| Operand::constant(0));
        if returns {
            self.quit(code)
        } else {
            self.builder.exit_all(code)
        }
        Ok(())
    }

    /// Ends the innermost nested script, with any GOSUBs in it.
    pub fn quit(&mut self, mut code: Operand) {
        if self.context.has_calls {
            code = self.builder.keep("scratch", 0, code);
            let (calls, outermost) =
                (Operand::apply(&scripts::OPEN_CALLS, []), self.builder.label());
            self.builder.jump_unless(against_zero(calls.clone(), Relation::Greater), outermost);
            self.leave_all();
            let number = Operand::apply(&text::OR_IF_BLANK, [code.clone(), Operand::constant(0)]);
            self.finish(RESULT, number.then(&integer::PARSE));
            self.builder.add(Action::Return(calls));
            self.builder.place(outermost);
        }
        self.builder.add(Action::Exit(code));
    }
}
