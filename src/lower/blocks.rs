//! Blocks that open on one line and close on another: chains of branches, and loops.

use std::ptr;

use super::Builder;
use super::syntax::too_deep;
use crate::ir::{Action, Condition, Fault, Label, Span};

/// A kind of block, in its dialect's words. Kinds are told apart by address: make each a `static`.
pub struct BlockKind {
    pub opener: &'static str,
    pub closer: &'static str,
}

/// The labels of a loop. The front end places `next`; closing the block jumps there, and places
/// `end`.
#[derive(Clone, Copy)]
pub struct Loop {
    pub next: Label,
    pub end: Label,
}

#[derive(Default)]
pub(super) struct Blocks {
    open: Vec<Block>,
    /// The source of every branch and loop body so far.
    branches: Vec<Span>,
    /// How many of the open blocks lie outside the current stage of a pipe, and out of reach.
    pub floor: usize,
}

struct Block {
    kind: &'static BlockKind,
    opened_at: Span,
    branch: usize,
    scopes: u32,
    end: Label,
    shape: Shape,
}

enum Shape {
    /// `next` is where the latest test goes when it fails. After the last branch there is none.
    Branches {
        next: Option<Label>,
    },
    Loop {
        next: Label,
    },
}

impl Blocks {
    pub fn current_branch(&self) -> Option<usize> {
        self.open.last().map(|block| block.branch)
    }

    pub fn branch_span(&self, branch: usize) -> Span {
        self.branches[branch]
    }

    pub fn count(&self) -> usize {
        self.open.len()
    }

    /// It starts within its first statement, whose own jumps and labels lie outside it.
    fn start_branch(&mut self, at: Span) -> usize {
        self.branches.push(Span { start: at.start + 1, end: u32::MAX });
        self.branches.len() - 1
    }
}

impl Builder<'_> {
    /// Opens a block whose first branch runs if the condition holds.
    pub fn open_if(&mut self, kind: &'static BlockKind, condition: Condition) {
        let (next, end) = (self.label(), self.label());
        self.jump_unless(condition, next);
        self.open(kind, end, Shape::Branches { next: Some(next) });
    }

    /// Starts another branch, which the statement `word` opens. With no condition it is the last.
    pub fn next_branch(
        &mut self,
        kind: &'static BlockKind,
        word: &str,
        condition: Option<Condition>,
    ) -> Result<(), Fault> {
        // Pasted text may start in the middle of a block.
        if self.options.pasted && self.blocks.open.is_empty() {
            self.open_if(kind, Condition::Constant(false));
        }
        let block = self.innermost(kind, word)?;
        let (end, branch) = (block.end, block.branch);
        let Shape::Branches { next: Some(previous) } = block.shape else {
            let message = format!("`{word}` follows the last branch of its `{}`", kind.opener);
            let help = format!("move it up, or close the block with `{}`", kind.closer);
            return Err(Fault::syntax(message, self.span).with_help(help));
        };
        self.jump(end);
        self.place(previous);
        let next = condition.map(|condition| {
            let next = self.label();
            self.jump_unless(condition, next);
            next
        });
        self.blocks.branches[branch].end = self.span.start;
        let branch = self.blocks.start_branch(self.span);
        if let Some(block) = self.blocks.open.last_mut() {
            (block.branch, block.shape) = (branch, Shape::Branches { next });
        }
        Ok(())
    }

    pub fn open_loop(&mut self, kind: &'static BlockKind) -> Loop {
        let (next, end) = (self.label(), self.label());
        self.open(kind, end, Shape::Loop { next });
        Loop { next, end }
    }

    pub fn close(&mut self, kind: &'static BlockKind) -> Result<(), Fault> {
        self.innermost(kind, kind.closer)?;
        self.close_innermost();
        Ok(())
    }

    /// The open blocks within reach, innermost first.
    pub fn open_blocks(&self) -> impl ExactSizeIterator<Item = &'static BlockKind> {
        self.blocks.open[self.blocks.floor..].iter().rev().map(|block| block.kind)
    }

    /// Leaves this many loops, for the statement `word`.
    pub fn leave_loops(&mut self, count: usize, word: &str) -> Result<(), Fault> {
        self.jump_in_loop(count, word, |the_loop| the_loop.end)
    }

    /// Starts the innermost loop's next pass, for the statement `word`.
    pub fn continue_loop(&mut self, word: &str) -> Result<(), Fault> {
        self.jump_in_loop(1, word, |the_loop| the_loop.next)
    }

    fn jump_in_loop(
        &mut self,
        count: usize,
        word: &str,
        to: fn(Loop) -> Label,
    ) -> Result<(), Fault> {
        let within_reach = self.blocks.open[self.blocks.floor..].iter().rev();
        let mut loops = within_reach.filter_map(|block| match block.shape {
            Shape::Loop { next } => Some((Loop { next, end: block.end }, block.scopes)),
            Shape::Branches { .. } => None,
        });
        let Some((the_loop, scopes)) = loops.nth(count.saturating_sub(1)) else {
            let wanted = if count > 1 { format!("{count} loops") } else { "a loop".to_owned() };
            return Err(Fault::syntax(format!("`{word}` is not inside {wanted}"), self.span));
        };
        if scopes < self.scopes {
            self.add(Action::Unwind(scopes));
        }
        self.jump(to(the_loop));
        Ok(())
    }

    /// At the end of the source. Pasted text may leave its closers behind.
    pub fn end_blocks(&mut self) {
        while self.options.pasted && !self.blocks.open.is_empty() {
            self.close_innermost();
        }
        self.report_open_blocks();
    }

    /// Reports and closes each block that is open within reach.
    pub fn report_open_blocks(&mut self) {
        while let Some(block) = self.blocks.open[self.blocks.floor..].last() {
            let BlockKind { opener, closer } = block.kind;
            let fault = Fault::syntax(format!("this `{opener}` is never closed"), block.opened_at);
            self.error(fault.with_help(format!("end it with `{closer}`")));
            self.close_innermost();
        }
    }

    fn open(&mut self, kind: &'static BlockKind, end: Label, shape: Shape) {
        if self.blocks.open.len() == self.options.limits.nesting {
            self.error(too_deep(&self.options.limits, self.span));
        }
        let (opened_at, scopes) = (self.span, self.scopes);
        let branch = self.blocks.start_branch(opened_at);
        self.blocks.open.push(Block { kind, opened_at, branch, scopes, end, shape });
    }

    fn close_innermost(&mut self) {
        let Some(block) = self.blocks.open.pop() else { return };
        self.blocks.branches[block.branch].end = self.span.start;
        match block.shape {
            Shape::Branches { next: Some(next) } => self.place(next),
            Shape::Branches { next: None } => {}
            Shape::Loop { next } => self.jump(next),
        }
        self.place(block.end);
    }

    fn innermost(&self, kind: &'static BlockKind, word: &str) -> Result<&Block, Fault> {
        let innermost = self.blocks.open[self.blocks.floor..].last();
        innermost.filter(|block| ptr::eq(block.kind, kind)).ok_or_else(|| {
            let help = match innermost.map(|block| block.kind) {
                Some(BlockKind { opener, closer }) => {
                    format!("the innermost block is `{opener}`, which ends with `{closer}`")
                }
                None => format!("remove it, or open a block with `{}` above", kind.opener),
            };
            Fault::syntax(format!("`{word}` belongs to no `{}`", kind.opener), self.span)
                .with_help(help)
        })
    }
}
