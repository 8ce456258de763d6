//! Macros and their control flow.

use condc_vm::fault::Shown;
use condc_vm::functions::variables;

use super::condition::trimmed;
use super::operand::{LONGEST_NAME, Place, name_of};
use super::{Pair, Reader, Rule, parse, part};
use crate::ir::{
    self, Action, Condition, Connective, Fault, IfUnset, Linkage, Operand, Passing, Relation, Slot,
    Span, Statement,
};
use crate::lower::syntax::span;
use crate::lower::{BlockKind, Builder, WrittenCommand};

static IF: BlockKind = BlockKind { opener: "!IF", closer: "!ENDIF" };

const MOST_PENDING_CALLS: i64 = 16;

pub(super) fn read(builder: &mut Builder) {
    let lines: Vec<Pair> = match parse(Rule::script, builder.source) {
        Ok(lines) => lines.collect(),
        Err(fault) => return builder.error(fault),
    };
    let mut macros = lines.split_inclusive(|line| part(line, Rule::end).is_some());
    Reader::new(builder).whole_macro(macros.next().unwrap_or_default());
    for later in macros {
        builder.only_check(|builder| Reader::new(builder).whole_macro(later));
    }
}

impl<'a> Reader<'_, 'a> {
    fn whole_macro(&mut self, lines: &[Pair<'a>]) {
        let everything = lines.iter().flat_map(|line| line.clone().into_inner().flatten());
        let targets = everything
            .filter(|pair| pair.as_rule() == Rule::assignment)
            .filter_map(|assignment| part(&assignment, Rule::reference));
        self.open_names =
            targets.filter(|it| !it.as_str().ends_with('#')).map(|it| name_of(&it)).collect();
        for line in lines {
            self.builder.span = trimmed(line);
            if line.as_rule() == Rule::junk {
                let fault = Fault::syntax("this line belongs to no command", self.builder.span);
                self.builder
                    .warn(fault.with_help("start a command with `!`, or a comment with `#`"));
            }
            line.clone().into_inner().for_each(|part| self.command(part));
        }
        self.take_arguments();
    }

    /// An argument is only the first value of an ordinary variable, which the host may set too.
    fn take_arguments(&mut self) {
        let take = |(slot, number): (Slot, u32)| {
            let argument = Operand::constant(i64::from(number)).then(&variables::GET_BOUND);
            let value = Operand::apply(
                &variables::OR_ELSE,
                [argument, Operand::read(slot, IfUnset::Empty)],
            );
            Statement { action: Action::Assign(slot, value), span: Span::default() }
        };
        let arguments = self.builder.arguments_to_globals();
        self.builder.insert(0, arguments.into_iter().map(take).collect());
    }

    fn command(&mut self, command: Pair<'a>) {
        let outcome = match command.as_rule() {
            Rule::label => return self.label(&command),
            Rule::if_ => return self.if_(command),
            Rule::elseif | Rule::else_ | Rule::endif => {
                return self.divide_block(command).unwrap_or_else(|it| self.builder.error(it));
            }
            Rule::let_ => return self.let_(command),
            Rule::echo => return self.echo(command),
            Rule::process => return self.process(command),
            Rule::file | Rule::sysfile => self.inquire(command),
            Rule::goto | Rule::gosub => self.jump(command),
            Rule::return_ => return self.return_(&command),
            Rule::varinit => {
                self.warn_of_junk(&command);
                return self.builder.perform(Operand::apply(&variables::CLEAR, []));
            }
            _ => Ok(()),
        };
        outcome.unwrap_or_else(|fault| self.builder.defer_statement(fault));
    }

    fn label(&mut self, label: &Pair) {
        if label.as_str().chars().count() <= LONGEST_NAME {
            return self.builder.name_label(label.as_str(), true);
        }
        let fault = Fault::syntax("this label is too long to be found", span(label));
        self.builder.warn(fault.with_help(format!("use {LONGEST_NAME} characters at most")));
    }

    fn if_(&mut self, statement: Pair<'a>) {
        let (mut tests, action) = tests_and_action(statement);
        let Some(action) = action else {
            // A last item that is no sound test was more likely meant as the action.
            let last = tests.pop();
            let mut tests: Vec<_> = tests.into_iter().map(|test| self.test(test)).collect();
            tests.extend(last.and_then(|test| self.sound_test(test).ok()));
            let fault = Fault::syntax("this `!IF` has no action", self.builder.span)
                .with_help("after its tests put a comma, and `THEN`, `GOTO`, `GOSUB` or `LET`");
            let condition = Condition::join(Connective::And, tests);
            return self.builder.when(condition, |builder| builder.defer_statement(fault));
        };
        let condition = self.all_of(tests);
        if action.as_rule() == Rule::then {
            self.builder.open_if(&IF, condition);
            return self.start_branch(&action);
        }
        let after = self.builder.label();
        self.builder.jump_unless(condition, after);
        self.builder.note_command(WrittenCommand::Guarded(trimmed(&action)));
        self.command(action);
        self.builder.place(after);
    }

    fn all_of(&mut self, tests: Vec<Pair<'a>>) -> Condition {
        Condition::join(Connective::And, tests.into_iter().map(|test| self.test(test)))
    }

    fn divide_block(&mut self, statement: Pair<'a>) -> Result<(), Fault> {
        match statement.as_rule() {
            Rule::elseif => {
                let (tests, action) = tests_and_action(statement);
                let Some(then) = action.filter(|action| action.as_rule() == Rule::then) else {
                    let fault = Fault::syntax("this `!ELSEIF` has no `THEN`", self.builder.span);
                    return Err(fault.with_help("end its tests with a comma and `THEN`"));
                };
                let condition = self.all_of(tests);
                self.builder.next_branch(&IF, "!ELSEIF", Some(condition))?;
                self.start_branch(&then);
            }
            Rule::else_ => {
                self.builder.next_branch(&IF, "!ELSE", None)?;
                self.start_branch(&statement);
            }
            _ => {
                self.builder.close(&IF)?;
                self.warn_of_junk(&statement);
            }
        }
        Ok(())
    }

    fn start_branch(&mut self, keyword: &Pair) {
        if let Some(fault) = junk_in(keyword) {
            self.builder.defer_statement(fault);
        }
    }

    fn warn_of_junk(&mut self, statement: &Pair) {
        if let Some(fault) = junk_in(statement) {
            self.builder.warn(fault);
        }
    }

    fn jump(&mut self, jump: Pair<'a>) -> Result<(), Fault> {
        let target = part(&jump, Rule::target).filter(|it| !it.as_str().trim().is_empty());
        let missing =
            || Fault::syntax("a label is missing", span(&jump)).with_help("name where to go");
        let label = self.operand(target.ok_or_else(missing)?, Place::Value)?;
        self.builder.expect_label(&label);
        if jump.as_rule() == Rule::goto {
            self.builder.goto(label.clone());
            self.builder.fail_for_label(label);
            return Ok(());
        }
        let (pending, most) =
            (Operand::apply(&variables::CALL_DEPTH, []), Operand::constant(MOST_PENDING_CALLS));
        let is_full = Condition::compare(pending, Relation::GreaterEqual, most, ir::Rule::TYPED);
        let too_deep = Fault::evaluation(format!("{MOST_PENDING_CALLS} calls are pending already"))
            .with_help("end each subroutine with `!RETURN`");
        self.builder.when(is_full, |builder| builder.perform(Operand::fail(too_deep)));
        let linkage = Linkage { fresh_locals: false, passing: Passing::Dropped };
        let argument = Operand::constant("");
        self.builder.call(label.clone(), argument, linkage, |it| it.fail_for_label(label));
        Ok(())
    }

    fn return_(&mut self, statement: &Pair) {
        self.warn_of_junk(statement);
        self.builder.return_from_call();
        let fault = Fault::evaluation("`!RETURN` has no call to return from")
            .with_help("reach a subroutine with `!GOSUB`, and jump over it otherwise");
        self.builder.perform(Operand::fail(fault));
    }
}

fn tests_and_action(statement: Pair<'_>) -> (Vec<Pair<'_>>, Option<Pair<'_>>) {
    let items =
        statement.into_inner().filter(|it| !matches!(it.as_rule(), Rule::comma | Rule::gap));
    let mut tests: Vec<Pair> = items.collect();
    let action = tests.pop_if(|last| last.as_rule() != Rule::test);
    (tests, action)
}

fn junk_in(statement: &Pair) -> Option<Fault> {
    let junk = part(statement, Rule::junk)?;
    let fault = Fault::syntax(format!("unexpected {}", Shown(junk.as_str())), span(&junk));
    Some(fault.with_help("start a command with `!`, or a comment with a blank and `#`"))
}
