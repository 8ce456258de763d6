//! Branches, loops, plain blocks, and leaving a handler.

use std::ptr;

use condc_vm::Type;
use condc_vm::functions::integer;

use super::defined::DEFINED;
use super::scope::Block;
use super::{Pair, Reader, Rule};
use crate::ir::{self, Action, Condition, Fault, IfUnset, Operand, Relation, Slot};
use crate::lower::BlockKind;

pub static IF: BlockKind = BlockKind { opener: "if-true", closer: "end-if" };
pub static LOOP: BlockKind = BlockKind { opener: "start-loop", closer: "end-loop" };
pub static BLOCK: BlockKind = BlockKind { opener: "{", closer: "}" };

/// Golf's own limit on `if-true` inside `if-true`.
const DEEPEST_IF: usize = 30;

/// The variables that a loop changes after each pass.
#[derive(Default)]
struct Counters {
    passes_left: Option<Slot>,
    /// That of `use`, and what is added to it.
    named: Option<(Slot, Operand)>,
}

impl Reader<'_, '_> {
    /// The block is opened even if the condition is missing or wrong.
    pub(super) fn if_true(&mut self, condition: Option<Pair>) -> Result<(), Fault> {
        let condition = condition.map_or(Condition::Constant(false), |pair| self.guard(pair));
        self.builder.open_if(&IF, condition);
        if self.enter(&IF) == DEEPEST_IF + 1 {
            let message = format!("`if-true` is nested more than {DEEPEST_IF} deep");
            return Err(Fault::syntax(message, self.builder.span)
                .with_help("join conditions with `and`, or chain them with `else-if`"));
        }
        Ok(())
    }

    pub(super) fn else_if(&mut self, condition: Option<Pair>) -> Result<(), Fault> {
        if let Some(block) = self.scopes.blocks.last().filter(|block| ptr::eq(block.kind, &IF)) {
            self.scopes.keep_variables(block.outer_variables);
        }
        let condition = condition.map(|pair| self.guard(pair));
        self.builder.next_branch(&IF, "else-if", condition)
    }

    fn guard(&mut self, pair: Pair) -> Condition {
        let condition = self.condition(pair);
        self.reported(condition).unwrap_or(Condition::Constant(false))
    }

    pub(super) fn open_block(&mut self) -> Result<(), Fault> {
        self.builder.open_if(&BLOCK, Condition::Constant(true));
        self.enter(&BLOCK);
        Ok(())
    }

    pub(super) fn start_loop<'t>(
        &mut self,
        clauses: impl Iterator<Item = Pair<'t>>,
    ) -> Result<(), Fault> {
        let counters = self.start_counters(clauses);
        let Counters { passes_left, named } = self.reported(counters).unwrap_or_default();
        let (the_loop, first_pass) = (self.builder.open_loop(&LOOP), self.builder.label());
        self.enter(&LOOP);
        let read = |slot| Operand::read(slot, IfUnset::Fail);
        self.builder.jump(first_pass);
        self.builder.place(the_loop.next);
        let countdown = passes_left.map(|slot| (slot, Operand::constant(-1)));
        for (slot, step) in named.into_iter().chain(countdown) {
            self.builder.assign(slot, Operand::apply(&integer::ADD, [read(slot), step]));
        }
        self.builder.place(first_pass);
        if let Some(slot) = passes_left {
            let (left, none) = (read(slot), Operand::constant(0));
            let goes_on = Condition::compare(left, Relation::Greater, none, ir::Rule::TYPED);
            self.builder.jump_unless(goes_on, the_loop.end);
        }
        Ok(())
    }

    fn start_counters<'t>(
        &mut self,
        clauses: impl Iterator<Item = Pair<'t>>,
    ) -> Result<Counters, Fault> {
        let rules = [Rule::repeat, Rule::counter, Rule::start_with, Rule::add];
        let [repeat, name, start, step] = self.clauses(clauses, rules)?;
        let passes_left = repeat.map(|repeat| {
            let (slot, passes) = (self.temporary("passes"), self.number_or_one(repeat, "repeat"));
            self.builder.assign(slot, passes);
            slot
        });
        let Some(name) = name else {
            let Some(stray) = start.or(step) else {
                return Ok(Counters { passes_left, named: None });
            };
            return Err(Fault::syntax("this loop has no variable to count in", self.span(&stray))
                .with_help("`start-with` and `add` need `use`, as in `use i`"));
        };
        let one = || Operand::constant(1);
        let start = start.map_or_else(one, |start| self.number_or_one(start, "start-with"));
        let slot = self.target(&name, Type::Int)?;
        self.builder.assign(slot, start);
        let step = step.map_or_else(one, |step| self.number_or_one(step, "add"));
        Ok(Counters { passes_left, named: Some((slot, step)) })
    }

    /// After an error, 1 stands in.
    fn number_or_one(&mut self, pair: Pair, clause: &str) -> Operand {
        let number = self.operand(pair, Type::Int, clause);
        self.reported(number).unwrap_or_else(|| Operand::constant(1))
    }

    pub(super) fn leave(&mut self, status: Option<Pair>, word: &str) -> Result<(), Fault> {
        match status.map(|status| self.operand(status, Type::Int, word)).transpose()? {
            Some(status) => self.builder.add(Action::Exit(status)),
            None => self.exit(),
        }
        Ok(())
    }

    /// Ends the script with the status that was set last.
    pub(super) fn exit(&mut self) {
        let status = self.hints.exit_status.map(|slot| Operand::read(slot, IfUnset::Zero));
        self.builder.add(Action::Exit(status.unwrap_or_else(|| Operand::constant(0))));
    }

    pub(super) fn set_exit_status(&mut self, status: Pair, word: &str) -> Result<(), Fault> {
        let status = self.operand(status, Type::Int, word)?;
        if let Some(slot) = self.hints.exit_status {
            self.builder.assign(slot, status);
        }
        Ok(())
    }

    /// Starts a scope, and gives the number of `if-true` that are now open.
    pub(super) fn enter(&mut self, kind: &'static BlockKind) -> usize {
        let outer_ifs = self.scopes.blocks.last().map_or(0, |block| block.if_depth);
        let if_depth = outer_ifs + usize::from(ptr::eq(kind, &IF));
        let (opened_at, outer_variables) = (self.builder.span, self.scopes.variable_count());
        self.scopes.blocks.push(Block { kind, opened_at, if_depth, outer_variables });
        if_depth
    }

    /// Closes the innermost block of this kind. Any that is still open inside it is an error.
    pub(super) fn close(&mut self, kind: &'static BlockKind) -> Result<(), Fault> {
        let mut open = self.scopes.blocks.iter().rev().take(self.builder.options.limits.nesting);
        let Some(inside) = open.position(|block| ptr::eq(block.kind, kind)) else {
            return self.builder.close(kind);
        };
        for block in self.scopes.blocks.iter().rev().take(inside) {
            let BlockKind { opener, closer } = block.kind;
            let message = format!("this `{opener}` is still open at `{}`", kind.closer);
            let help = format!("end it with `{closer}` before that");
            self.builder.error(Fault::syntax(message, block.opened_at).with_help(help));
        }
        self.keep_blocks(self.scopes.blocks.len() - inside - 1);
        Ok(())
    }

    /// Closes all but the outermost `count` blocks.
    fn keep_blocks(&mut self, count: usize) {
        for block in self.scopes.blocks.split_off(count).iter().rev() {
            match ptr::eq(block.kind, &DEFINED) {
                true => self.scopes.doubt_variables(block.outer_variables),
                false => self.scopes.keep_variables(block.outer_variables),
            }
            let closed = self.builder.close(block.kind);
            self.reported(closed);
        }
    }
}
