//! Lowering a script's lines: chains, IF, groups, pipes and redirections.

use std::mem;

use super::Reader;
use super::names::{EXIT_CODE, RESULT};
use super::outline::Outline;
use super::shape::{Command, Headed, Line, Shape};
use super::syntax::{Pair, Rule};
use super::terms::against_zero;
use crate::ir::{Condition, Fault, IfUnset, Operand, Relation};
use crate::lower::syntax::next;

impl<'s> Reader<'_, 's> {
    pub fn script(&mut self) {
        let lower_case = self.builder.source.to_ascii_lowercase();
        self.context.has_calls = lower_case.contains("call");
        self.survey_labels();
        self.survey_handlers(&lower_case);
        self.survey_for_variables(&lower_case);
        self.prepare_user_functions();
        let mut outline = Outline::new(self);
        while !outline.cursor.is_finished() {
            match outline.line() {
                Ok(line) => outline.reader.line(line),
                Err(fault) => outline.reader.builder.error(fault),
            }
        }
        self.return_at_end();
        self.add_subroutines();
    }

    pub fn line(&mut self, line: Line<'s>) {
        self.note_chain(&line);
        let is_wanted_after = self.context.wants_outcome;
        self.as_own_line(|this| {
            let mut commands = line.into_iter().peekable();
            while let Some((link, command)) = commands.next() {
                let is_tested = commands.peek().is_some_and(|it| it.0 != Rule::separator);
                this.context.wants_outcome = is_wanted_after || is_tested;
                if link == Rule::separator {
                    this.command(command);
                } else {
                    this.linked(link == Rule::if_success, command);
                }
            }
        });
        self.context.wants_outcome = is_wanted_after;
    }

    /// A false IF in what `lower` adds skips the rest of that, and no more.
    pub fn as_own_line(&mut self, lower: impl FnOnce(&mut Self)) {
        let outer = mem::take(&mut self.context.skips);
        lower(self);
        if self.context.skips.first().is_some_and(|skip| skip.1 < self.open_blocks()) {
            let fault = Fault::syntax("this block opens only if an `IF` holds", self.builder.span);
            self.builder.error(fault.with_help("a false IF skips the rest of its line; use IFF"));
        }
        self.end_skips(0);
        self.context.skips = outer;
    }

    /// The false IFs inside at least this many blocks go on here.
    pub fn end_skips(&mut self, blocks: usize) {
        while let Some((label, _)) = self.context.skips.pop_if(|skip| skip.1 >= blocks) {
            self.builder.place(label);
        }
    }

    fn linked(&mut self, on_success: bool, command: Command<'s>) {
        let (outcome, after) = (self.builder.scratch("outcome", 0), self.builder.label());
        let outcome = Operand::read(outcome, IfUnset::Zero);
        let succeeded = against_zero(outcome, Relation::Equal);
        self.builder.span = command.span;
        self.builder.jump_unless(succeeded.negated_if(!on_success), after);
        self.governed(command);
        self.builder.place(after);
    }

    /// Lowers a command that may be skipped or repeated, and so must hold only whole blocks.
    pub fn governed(&mut self, command: Command<'s>) {
        let (blocks, span) = (self.open_blocks(), command.span);
        let is_branch =
            matches!(command.shape, Shape::Clause(Rule::else_word | Rule::elseiff_word, _));
        self.command(command);
        if is_branch || blocks != self.open_blocks() {
            let fault = Fault::syntax("only a part of a block stands here", span);
            self.builder.error(fault.with_help("put the whole block in parentheses"));
        }
    }

    fn command(&mut self, command: Command<'s>) {
        let is_one = !command.redirections.is_empty()
            || matches!(command.shape, Shape::Simple(..) | Shape::Text(_) | Shape::Pipe(_));
        let is_watched = is_one && !command.shape.is_part_of_block();
        self.with_redirections(command);
        if is_watched {
            self.run_handlers();
        }
    }

    fn with_redirections(&mut self, mut command: Command<'s>) {
        self.builder.span = command.span;
        if command.redirections.is_empty() {
            return self.shape(command.shape);
        }
        let redirections = mem::take(&mut command.redirections);
        if command.shape.is_part_of_block() {
            let fault = Fault::syntax("a part of a block cannot be redirected", command.span);
            self.builder.defer_statement(fault.with_help("put the whole block in parentheses"));
            return self.shape(command.shape);
        }
        match self.redirections(redirections) {
            Ok(arguments) => self.redirected(arguments, command),
            Err(fault) => {
                self.builder.error(fault);
                self.shape(command.shape);
            }
        }
    }

    fn shape(&mut self, shape: Shape<'s>) {
        match shape {
            Shape::Empty => {}
            Shape::Label(label) => self.label(label),
            Shape::Simple(keyword, text) => {
                let outcome = self.simple(keyword, text);
                self.report(outcome);
            }
            Shape::Clause(keyword, head) => self.clause(keyword, head),
            Shape::Text(lines) => {
                self.builder.print(Operand::constant(lines));
                self.succeed();
            }
            Shape::Group(lines) => lines.into_iter().for_each(|line| self.line(line)),
            Shape::Pipe(stages) => self.pipe(stages),
            Shape::If(arms, otherwise) => self.branches(arms, otherwise),
            Shape::Loop(the_loop) => self.one_line_loop(*the_loop),
            Shape::Handler(handler) => self.set_handler(*handler),
        }
    }

    fn branches(&mut self, arms: Vec<Headed<'s>>, otherwise: Option<Box<Command<'s>>>) {
        let (end, count) = (self.builder.label(), arms.len());
        for (index, Headed { head, body }) in arms.into_iter().enumerate() {
            let (condition, onward) = (self.head_condition(head), self.builder.label());
            // A false IF has failed.
            self.note_outcome(Operand::constant(1));
            self.builder.jump_unless(condition, onward);
            self.note_outcome(Operand::constant(0));
            self.note_guarded(&body);
            if index + 1 == count && otherwise.is_none() {
                let blocks = self.open_blocks();
                self.governed(body);
                self.context.skips.push((onward, blocks.max(self.open_blocks())));
            } else {
                self.governed(body);
                self.builder.jump(end);
                self.builder.place(onward);
            }
        }
        if let Some(otherwise) = otherwise {
            self.governed(*otherwise);
        }
        self.builder.place(end);
    }

    /// The condition in the head of an IF, an IFF or a DO, or a stand-in after an error.
    pub fn head_condition(&mut self, head: Option<Pair<'s>>) -> Condition {
        let condition = head.map(|head| self.condition(next(&mut head.into_inner())));
        condition.and_then(|it| self.report(it)).unwrap_or(Condition::Constant(true))
    }

    /// Notes that an internal command went well, for whatever asks.
    pub fn succeed(&mut self) {
        if self.context.wants_result {
            self.finish(RESULT, Operand::constant(0));
        } else {
            self.note_outcome(Operand::constant(0));
        }
    }

    /// Ends a command by storing its code in one of the two status variables.
    pub fn finish(&mut self, variable: &str, code: Operand) {
        self.context.handlers.has_new_exit_code |= variable == EXIT_CODE;
        let status = self.builder.variable(variable, self.builder.span);
        if let Some(slot) = self.report(status) {
            self.builder.assign(slot, code);
            self.note_outcome(Operand::read(slot, IfUnset::Zero));
        }
    }

    pub fn note_outcome(&mut self, code: Operand) {
        if self.context.wants_outcome {
            let outcome = self.builder.scratch("outcome", 0);
            self.builder.assign(outcome, code);
        }
    }

    pub fn open_blocks(&self) -> usize {
        self.builder.open_blocks().len()
    }

    /// Tells the temporaries of the innermost block from those of all that may be running.
    pub fn level(&self) -> usize {
        self.open_blocks() + self.context.handlers.first_level()
    }

    /// Reports an error, so that reading can go on.
    pub fn report<T>(&mut self, outcome: Result<T, Fault>) -> Option<T> {
        outcome.map_err(|fault| self.builder.error(fault)).ok()
    }
}
