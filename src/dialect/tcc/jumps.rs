//! Labels, GOTO, GOSUB and RETURN.

use std::ptr;

use condc_vm::Value;
use condc_vm::fold::Fold;
use condc_vm::functions::{integer, scripts, text};

use super::Reader;
use super::arguments::ITEMS;
use super::names::RESULT;
use super::syntax::{Pair, Rule};
use super::terms::{DO, USUAL};
use crate::ir::{
    Action, Condition, Fault, IfUnset, Linkage, Operand, Passing, Relation, Span, Tidy,
};
use crate::lower::syntax::{next, next_if};

/// The label at the end of every script.
const END: &str = ":EOF";

fn folded(name: &str) -> Vec<u8> {
    Fold::Upper.to_vec(name.as_bytes())
}

impl<'s> Reader<'_, 's> {
    /// The comment, label or ENDTEXT that a line is.
    pub fn whole_line(&self, line: &'s str) -> Option<Pair<'s>> {
        self.parse(Rule::whole_line, line).ok()?.next()
    }

    /// Notes the labels and their parameters, since a subroutine's code may stand above its label.
    pub fn survey_labels(&mut self) {
        for line in self.builder.source.lines().filter(|it| it.trim_start().starts_with(':')) {
            for name in self.whole_line(line).into_iter().flat_map(Pair::into_inner) {
                let key = folded(name.as_str());
                if name.as_rule() == Rule::label_name {
                    self.context.labels.insert(key);
                } else {
                    let entry = self.context.parameters.entry(key);
                    // The `%` is how `variables::GET_BOUND` finds it.
                    entry.or_insert_with(|| self.builder.temporary(&format!("%{}", name.as_str())));
                }
            }
        }
    }

    pub fn label(&mut self, label: Pair<'s>) {
        let mut pairs = label.into_inner();
        let name = next(&mut pairs).as_str();
        self.builder.name_label(name, true);
        // What follows the first word is often only a remark.
        if let Some((first, _)) = name.split_once(char::is_whitespace)
            && !self.context.labels.contains(&folded(first))
        {
            self.builder.name_label(first, true);
        }
        let slot = |name: Pair| self.context.parameters.get(&folded(name.as_str())).copied();
        let parameters: Vec<_> = pairs.filter_map(slot).collect();
        if parameters.is_empty() {
            return;
        }
        // Only a GOSUB binds them: after a GOTO the list is unset.
        let list = self.builder.scratch("arguments", 0);
        self.builder.when(Condition::is_set(list), |builder| {
            let done = builder.label();
            parameters.iter().for_each(|&item| builder.assign(item, Operand::constant("")));
            parameters.iter().for_each(|&item| builder.add(Action::Next { list, item, done }));
            builder.place(done);
            builder.assign(list, Operand::constant(Value::Unset));
        });
    }

    pub fn goto(&mut self, rest: &'s str) -> Result<(), Fault> {
        let mut pairs = self.parse(Rule::goto_target, rest)?;
        let stays = next_if(&mut pairs, Rule::same_block).is_some();
        let ends_blocks = !stays && self.open_blocks() > 0;
        let target = self.word(next(&mut pairs))?.trimmed();
        let target = match target.as_text() {
            Some([]) => return Err(self.no_label("GOTO")),
            Some(name)
                if !name.eq_ignore_ascii_case(END.as_bytes())
                    && !self.builder.in_forked_stage() =>
            {
                target
            }
            None if !self.builder.in_forked_stage() => {
                let name = self.builder.keep("scratch", 0, target);
                let is_end = Condition::compare(
                    name.clone(),
                    Relation::Equal,
                    Operand::constant(END),
                    USUAL,
                );
                let other = self.builder.label();
                self.builder.jump_unless(is_end, other);
                self.quit(Operand::constant(0));
                self.builder.place(other);
                name
            }
            _ => {
                self.quit(Operand::constant(0));
                return Ok(());
            }
        };
        let name = label_name(target);
        self.builder.expect_label(&name);
        if stays {
            self.leave_handler()
        } else {
            self.leave_all()
        }
        if ends_blocks {
            let message = "`GOTO` ends the block that holds its label";
            let fault = Fault::syntax(message, self.builder.span)
                .with_help("write `GOTO /I` to jump within an IFF, a DO or a SWITCH");
            self.builder.goto_outside_blocks(name.clone(), fault);
        } else {
            self.builder.goto(name.clone());
        }
        self.builder.fail_for_label(name);
        Ok(())
    }

    pub fn gosub(&mut self, rest: &'s str) -> Result<(), Fault> {
        let mut items = self.items(rest)?;
        let name = items.next().ok_or_else(|| self.no_label("GOSUB"))?;
        if name.as_str().starts_with('"')
            && name.as_str().contains(['.', '\\'])
            && !self.has_label(&name)
        {
            let fault =
                Fault::syntax("a `GOSUB` into another file is not supported", self.span(&name));
            self.builder.defer_statement(fault.with_help("CALL that file, or copy the subroutine"));
            return Ok(());
        }
        let name = label_name(self.word(name)?.trimmed());
        let arguments = self.list(items, ITEMS)?;
        let passing = Passing::Into(self.builder.scratch("arguments", 0));
        self.builder.expect_label(&name);
        let linkage = Linkage { fresh_locals: false, passing };
        self.builder.call(name.clone(), arguments, linkage, |builder| builder.fail_for_label(name));
        let result = self.builder.variable(RESULT, self.builder.span)?;
        self.note_outcome(Operand::read(result, IfUnset::Zero));
        Ok(())
    }

    pub fn return_statement(&mut self, rest: &'s str) -> Result<(), Fault> {
        let span = self.builder.span;
        if self.builder.open_blocks().any(|kind| ptr::eq(kind, &DO)) {
            let fault = Fault::syntax("`RETURN` is not allowed inside `DO`", span);
            self.builder.defer_statement(fault.with_help("LEAVE the loop first"));
        }
        let result = self.value(rest)?.map(|it| it.then(&integer::PARSE));
        self.finish(RESULT, result.unwrap_or_else(|| Operand::constant(0)));
        self.leave_all();
        // The latest call may be one that only QUIT ends.
        let is_gosub = match self.context.has_calls {
            true => {
                let calls = Operand::apply(&scripts::OPEN_CALLS, []);
                Condition::compare(calls, Relation::NotEqual, Operand::constant(1), USUAL)
            }
            false => Condition::Constant(true),
        };
        self.builder.when(is_gosub, |builder| builder.return_from_call());
        let fault = Fault::evaluation("`RETURN` without `GOSUB`").at(span);
        self.builder.perform(Operand::fail(fault.with_help("put QUIT above the subroutine")));
        Ok(())
    }

    /// The end of the file ends a subroutine too.
    pub fn return_at_end(&mut self) {
        if self.context.has_calls || self.builder.find_scratch("arguments", 0).is_some() {
            let end = self.builder.source.len();
            self.builder.span = Span::new(end, end);
            self.finish(RESULT, Operand::constant(0));
            self.builder.return_from_call();
        }
    }

    fn has_label(&self, quoted: &Pair<'s>) -> bool {
        self.context.labels.contains(&folded(quoted.as_str().trim_matches('"')))
    }

    fn no_label(&self, word: &str) -> Fault {
        Fault::syntax(format!("`{word}` names no label"), self.builder.span)
            .with_help(format!("write `{word} label`"))
    }
}

/// Without its quotes and its colon.
pub fn label_name(written: Operand) -> Operand {
    let name = written.tidy(Tidy::Unquote);
    match name.as_text() {
        Some(text) => Operand::constant(text.strip_prefix(b":").unwrap_or(text)),
        None => Operand::apply(&text::WITHOUT_PREFIX, [name, Operand::constant(":")]),
    }
}
