//! The statements that end on their own line.

use condc_vm::fault::Shown;
use condc_vm::functions::{commands, integer, lists, variables};

use super::value::{CHOICE, nested_cond};
use super::word::{self, Word};
use super::{Pair, Reader, Rule, parse, parts};
use crate::ir::{Action, Condition, Connective, Fault, Linkage, Operand, Passing, Span};
use crate::lower::WrittenCommand;
use crate::lower::syntax::{next, too_deep};

impl Reader<'_, '_> {
    /// A command behind any number of one-line IFs.
    pub(super) fn simple_statement(&mut self, statement: Pair) -> Result<(), Fault> {
        let (span, mut guards) = (self.span(&statement), Vec::new());
        for part in statement.into_inner() {
            if part.as_rule() == Rule::guard {
                let limits = &self.builder.options.limits;
                if guards.len() == limits.nesting {
                    return Err(too_deep(limits, self.span(&part)));
                }
                guards.push(self.guard(part)?);
            } else if guards.is_empty() {
                return self.command(part);
            } else {
                self.refuse_then(&part)?;
                self.builder.note_command(WrittenCommand::Guarded(self.span(&part)));
                let after = self.builder.label();
                guards.into_iter().for_each(|guard| self.builder.jump_unless(guard, after));
                self.command(part)?;
                self.builder.place(after);
                return Ok(());
            }
        }
        let fault = Fault::syntax("a command is missing", span);
        Err(fault.with_help("add one, or `THEN` to open a block after an IF's condition"))
    }

    pub(super) fn guard(&mut self, guard: Pair) -> Result<Condition, Fault> {
        self.refuse_then(&guard)?;
        let negated = guard.clone().into_inner().any(|part| part.as_rule() == Rule::ifnot);
        let conditions = guard.into_inner().filter(|part| part.as_rule() == Rule::condition);
        let conditions: Result<Vec<_>, _> = conditions.map(|it| self.condition(it)).collect();
        Ok(Condition::join(Connective::And, conditions?).negated_if(negated))
    }

    /// STx would take a bare THEN anywhere in an IF for the start of a block.
    fn refuse_then(&self, part: &Pair) -> Result<(), Fault> {
        let is_then =
            |it: &Pair| it.as_rule() == Rule::bare && it.as_str().eq_ignore_ascii_case("then");
        let found = part.clone().into_inner().flatten().find(is_then);
        found.map_or(Ok(()), |then| Err(misplaced_then(self.span(&then))))
    }

    fn command(&mut self, command: Pair) -> Result<(), Fault> {
        match command.as_rule() {
            Rule::assignment => self.assignment(command),
            Rule::writelog => {
                let words =
                    self.words(command.into_inner().filter(|it| it.as_rule() != Rule::option))?;
                self.builder.print_line(word::join(&words));
                Ok(())
            }
            Rule::break_ => {
                self.no_arguments(command).and_then(|()| self.builder.leave_loops(1, "BREAK"))
            }
            Rule::continue_ => {
                self.no_arguments(command).and_then(|()| self.builder.continue_loop("CONTINUE"))
            }
            Rule::cond => self.cond(command),
            Rule::goto => self.goto(command),
            Rule::gosub | Rule::gosubx => self.gosub(command),
            Rule::exit => self.exit(command),
            Rule::other => self.other_command(command),
            Rule::then => Err(misplaced_then(self.span(&command))),
            _ => {
                let message = "a block cannot open or close inside another statement";
                let fault = Fault::syntax(message, self.span(&command));
                Err(fault.with_help("put this on a line of its own"))
            }
        }
    }

    fn cond(&mut self, cond: Pair) -> Result<(), Fault> {
        let [condition, question, first, colon, second] = parts(cond);
        let condition = self.chooser(condition, [question, colon])?;
        let (otherwise, after) = (self.builder.label(), self.builder.label());
        self.builder.jump_unless(condition, otherwise);
        self.branch(&first)?;
        self.builder.jump(after);
        self.builder.place(otherwise);
        self.branch(&second)?;
        self.builder.place(after);
        Ok(())
    }

    /// One of the two statements of a COND.
    fn branch(&mut self, branch: &Pair) -> Result<(), Fault> {
        let statement = next(&mut parse(Rule::statement, branch.as_str())?);
        self.refuse_then(&statement)?;
        match statement.clone().into_inner().next_back() {
            None => Err(Fault::syntax("a command is missing", self.span(branch)).with_help(CHOICE)),
            Some(last) if last.as_rule() == Rule::cond => Err(nested_cond(self.span(&last))),
            Some(_) => self.simple_statement(statement),
        }
    }

    pub(super) fn assignment(&mut self, assignment: Pair) -> Result<(), Fault> {
        let [target, side] = parts(assignment);
        let target = self.word(target)?;
        let name = target.text();
        let Some(written) = name.as_text().map(String::from_utf8_lossy) else {
            let value = self.right_side(side)?;
            self.builder.perform(Operand::apply(&variables::SET, [name, value]));
            return Ok(());
        };
        if parse(Rule::whole_name, &written).is_err() {
            let fault = Fault::syntax(format!("{} is no variable", Shown(&*written)), target.span);
            return Err(fault.with_help("write letters and digits, perhaps after `#`, `@` or `&`"));
        }
        let slot = self.builder.variable(&written, target.span)?;
        let value = self.right_side(side)?;
        self.builder.assign(slot, value);
        Ok(())
    }

    /// The label of a GOTO or GOSUB, and the words after it.
    fn label_and_rest<'t>(&mut self, jump: Pair<'t>) -> Result<(Operand, Vec<Word<'t>>), Fault> {
        let span = self.span(&jump);
        let mut tokens = jump.into_inner();
        let missing = || Fault::syntax("a label is missing", span).with_help("name where to go");
        Ok((self.word(tokens.next().ok_or_else(missing)?)?.text(), self.words(tokens)?))
    }

    fn goto(&mut self, goto: Pair) -> Result<(), Fault> {
        self.no_more(goto.clone().into_inner().skip(2), "write `GOTO label [fallback]`")?;
        let (mut last, fallback) = self.label_and_rest(goto)?;
        if let Some(fallback) = fallback.first() {
            self.builder.goto(std::mem::replace(&mut last, fallback.text()));
        }
        self.builder.expect_label(&last);
        self.builder.goto(last.clone());
        self.builder.fail_for_label(last);
        Ok(())
    }

    fn gosub(&mut self, gosub: Pair) -> Result<(), Fault> {
        let fresh_locals = gosub.as_rule() == Rule::gosub;
        let (label, arguments) = self.label_and_rest(gosub)?;
        let passing = match arguments[..] {
            [] => Passing::Dropped,
            _ => Passing::Into(self.builder.variable("#argv", self.builder.span)?),
        };
        self.builder.expect_label(&label);
        let (argument, linkage) = (word::join(&arguments), Linkage { fresh_locals, passing });
        self.builder.call(label.clone(), argument, linkage, |it| it.fail_for_label(label));
        Ok(())
    }

    fn exit(&mut self, exit: Pair) -> Result<(), Fault> {
        let mut inner = exit.into_inner();
        let levels = match inner.next() {
            Some(levels) => self.levels(levels)?,
            None => Operand::constant(1),
        };
        if let Some(side) = inner.next() {
            let value = self.right_side(side)?;
            let result = self.builder.variable("RESULT", self.builder.span)?;
            self.builder.assign(result, value);
        }
        // With 0 levels, or more than there are calls, nothing returns and the script ends.
        self.builder.add(Action::Return(levels));
        self.builder.add(Action::Exit(Operand::constant(0)));
        Ok(())
    }

    fn levels(&mut self, token: Pair) -> Result<Operand, Fault> {
        let word = self.word(token)?;
        let levels = word.text();
        let Some(written) = levels.as_text() else {
            return Ok(levels.then(&integer::PARSE).at(word.span));
        };
        Ok(match String::from_utf8_lossy(written).parse::<u32>() {
            Ok(levels) => Operand::constant(i64::from(levels)),
            Err(_) => {
                let message = format!("{} is no number of call levels", Shown(written));
                let help = "write `EXIT 1 result` to leave one call, or `EXIT 0` to leave all";
                self.builder.defer(Fault::syntax(message, word.span).with_help(help))
            }
        })
    }

    fn other_command(&mut self, command: Pair) -> Result<(), Fault> {
        let mut first_two = command.clone().into_inner().take(2);
        if let Some(glued) =
            first_two.find(|it| it.as_rule() == Rule::bare && it.as_str().contains(":="))
        {
            let fault = Fault::syntax("this is a command, and no assignment", self.span(&glued));
            self.builder.warn(fault.with_help("to assign, put blanks around `:=`"));
        }
        if let Some(equals) = command.clone().into_inner().nth(1).filter(|it| it.as_str() == "=") {
            let fault = Fault::syntax("this is a command, and no assignment", self.span(&equals));
            self.builder.warn(fault.with_help("to assign, write `:=`"));
        }
        let words = self.words(command.into_inner())?;
        self.warn_of_call(&words[0]);
        let list = Operand::apply(&lists::OF, words.iter().map(Word::text));
        self.builder.perform(Operand::apply(&commands::RUN, [word::with_blanks(&words), list]));
        Ok(())
    }

    /// Only the first macro of a file runs, so nothing calls another.
    fn warn_of_call(&mut self, command: &Word) {
        let name = command.text();
        let Some(name) = name.as_text().map(String::from_utf8_lossy) else { return };
        let folded = name.to_lowercase();
        if matches!(&*folded, "macro" | "macrox" | "shell")
            || self.macros.is_some_and(|macros| macros.contains(&folded))
        {
            self.builder.warn_of_lost_control(&name, "call a macro", command.span);
        }
    }
}

fn misplaced_then(span: Span) -> Fault {
    Fault::syntax("`THEN` must end its line, right after a whole condition", span)
        .with_help("a one-line IF takes no `THEN`; to mean the word, put it in quotes")
}
