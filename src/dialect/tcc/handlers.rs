//! ON. A handler is compiled where it is written, and the script jumps to it and back after each
//! command. A call would not do, since a GOTO in a handler never comes back.

use std::mem;

use super::Reader;
use super::names::{EXIT_CODE, OWN};
use super::shape::{Command, Headed};
use super::syntax::{Pair, Rule};
use super::terms::{USUAL, relation, unset};
use crate::ir::{Condition, Connective, Fault, IfUnset, Operand, Relation, Slot};
use crate::lower::syntax::next;

/// Far above the levels of any script's blocks.
const FIRST_LEVEL: usize = 1 << 24;

#[derive(Default)]
pub struct Handlers {
    /// For each event that the script may watch, the variable that names its handler's label.
    events: Vec<(Rule, Slot)>,
    /// Is set while a handler runs, which none may interrupt.
    busy: Option<Slot>,
    label_count: usize,
    is_inside: bool,
    /// Whether a command has set the exit code since the handlers had their last turn.
    pub has_new_exit_code: bool,
}

impl Handlers {
    pub fn first_level(&self) -> usize {
        if self.is_inside { FIRST_LEVEL } else { 0 }
    }

    /// What a nested script has for itself.
    pub fn variables(&self) -> Vec<Slot> {
        self.events.iter().map(|it| it.1).chain(self.busy).collect()
    }

    fn label(&mut self) -> String {
        self.label_count += 1;
        format!("{OWN}{}", self.label_count)
    }
}

impl<'s> Reader<'_, 's> {
    /// Notes the events, since a command above an ON may run after it.
    pub fn survey_handlers(&mut self, lower_case: &str) {
        let words = lower_case.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
        for (event, name) in [(Rule::on_exit_code, "errorlevel"), (Rule::on_condition, "condition")]
        {
            if words.clone().zip(words.clone().skip(1)).any(|pair| pair == ("on", name)) {
                let [handler, busy] = [name, "handling"].map(|it| self.own_variable(it));
                self.context.handlers.events.push((event, handler));
                self.context.handlers.busy = Some(busy);
            }
        }
    }

    /// A variable that all calls share, and that is no part of the environment.
    pub fn own_variable(&mut self, name: &str) -> Slot {
        let variable = self.builder.variable(&format!("{OWN}{name}"), self.builder.span);
        variable.unwrap_or_else(|_| self.builder.temporary(name))
    }

    pub fn set_handler(&mut self, Headed { head, body }: Headed<'s>) {
        let Some(event) = head.map(|head| next(&mut head.into_inner())) else { return };
        let watched = self.context.handlers.events.iter().find(|it| it.0 == event.as_rule());
        match watched.copied() {
            Some((_, handler)) if body.is_missing() => self.builder.assign(handler, unset()),
            Some((_, handler)) => self.compile_handler(handler, event, body),
            None if event.as_rule() == Rule::on_error && !body.is_missing() => {
                let fault = Fault::syntax("this handler never runs", self.span(&event));
                self.builder
                    .warn(fault.with_help("an error stops the script; `a || b` handles a failure"));
            }
            None => {}
        }
        self.succeed();
    }

    fn compile_handler(&mut self, handler: Slot, event: Pair<'s>, body: Command<'s>) {
        let (name, after, span) =
            (self.context.handlers.label(), self.builder.label(), self.builder.span);
        self.builder.assign(handler, Operand::constant(&name));
        self.builder.jump(after);
        let context = &mut *self.context;
        let loops = context.for_variables.suspend();
        let was_inside = mem::replace(&mut context.handlers.is_inside, true);
        let was_wanted = mem::take(&mut context.wants_outcome);
        self.builder.apart(|builder| {
            let (done, mut this) = (builder.label(), Reader { builder, context });
            this.builder.name_label(&name, false);
            let holds = this.event_condition(event);
            let holds = this.report(holds).unwrap_or(Condition::Constant(false));
            this.builder.jump_unless(holds, done);
            this.mark_busy(Operand::constant(true));
            this.as_own_line(|this| this.governed(body));
            this.builder.span = span;
            this.mark_busy(unset());
            this.builder.place(done);
            let resume = this.builder.scratch("resume", 0);
            this.builder.goto(Operand::read(resume, IfUnset::Empty));
        });
        self.context.for_variables.resume(loops);
        (self.context.handlers.is_inside, self.context.wants_outcome) = (was_inside, was_wanted);
        self.builder.place(after);
    }

    fn event_condition(&mut self, event: Pair<'s>) -> Result<Condition, Fault> {
        let (span, is_condition) = (self.span(&event), event.as_rule() == Rule::on_condition);
        let mut pairs = event.into_inner().filter(|it| it.as_rule() != Rule::EOI);
        let test = pairs.next_back().ok_or_else(|| Fault::syntax("this ON has no test", span))?;
        if is_condition {
            return self.condition(test);
        }
        let wanted = pairs.next().map_or(Some(Relation::Equal), |it| relation(it.as_rule()));
        let wanted = wanted.ok_or_else(|| {
            Fault::syntax("an exit code is compared as a number", span)
                .with_help("write EQ, NE, LT, LE, GT or GE")
        })?;
        let code = self.builder.read(EXIT_CODE, span)?;
        Ok(Condition::compare(code, wanted, self.operand(test)?.trimmed(), USUAL))
    }

    /// Gives the handlers their turn after a command. One that is redirected or tested is not over yet.
    pub fn run_handlers(&mut self) {
        let handlers = &mut self.context.handlers;
        let Some(busy) = handlers.busy else { return };
        if handlers.is_inside || self.context.wants_outcome || self.builder.in_scope() {
            return;
        }
        let has_new_exit_code = mem::take(&mut handlers.has_new_exit_code);
        for (event, handler) in handlers.events.clone() {
            if event == Rule::on_condition || has_new_exit_code {
                let (name, resume) = (handlers.label(), self.builder.scratch("resume", 0));
                let is_due = [Condition::is_set(handler), !Condition::is_set(busy)];
                self.builder.when(Condition::join(Connective::And, is_due), |builder| {
                    builder.assign(resume, Operand::constant(&name));
                    builder.goto(Operand::read(handler, IfUnset::Empty));
                });
                self.builder.name_label(&name, false);
            }
        }
    }

    /// Comes before a jump out of all blocks, which ends a handler and the loops that it interrupted.
    pub fn leave_handler(&mut self) {
        if self.context.handlers.is_inside {
            self.mark_busy(unset());
            self.forget_for_variables();
        }
    }

    fn mark_busy(&mut self, value: Operand) {
        if let Some(busy) = self.context.handlers.busy {
            self.builder.assign(busy, value);
        }
    }
}
