//! The tree that a line of a script is cut into.

use super::syntax::{Pair, Rule};
use crate::ir::Span;

/// Commands, each with the mark before it: `&`, `&&` or `||`. The first has `&`.
pub type Line<'s> = Vec<(Rule, Command<'s>)>;

pub struct Command<'s> {
    pub shape: Shape<'s>,
    pub redirections: Vec<Pair<'s>>,
    pub span: Span,
}

/// A head is `None` where its error has been reported.
pub enum Shape<'s> {
    Empty,
    Label(Pair<'s>),
    /// A keyword and what follows it, or with no keyword the whole of a host's command.
    Simple(Option<Rule>, &'s str),
    /// IFF, ELSEIFF, ELSE or DO, with its head.
    Clause(Rule, Option<Pair<'s>>),
    /// What stands between TEXT and ENDTEXT.
    Text(&'s str),
    Group(Vec<Line<'s>>),
    /// Each stage, and the kind of pipe after it.
    Pipe(Vec<(Command<'s>, Rule)>),
    /// IF and each ELSE IF, and what follows the last ELSE.
    If(Vec<Headed<'s>>, Option<Box<Command<'s>>>),
    /// FOR, or DO in one line.
    Loop(Box<Headed<'s>>),
    /// ON.
    Handler(Box<Headed<'s>>),
}

pub struct Headed<'s> {
    pub head: Option<Pair<'s>>,
    pub body: Command<'s>,
}

impl Command<'_> {
    /// Whether nothing at all is written.
    pub fn is_missing(&self) -> bool {
        self.span.range().is_empty() && self.redirections.is_empty()
    }
}

impl Shape<'_> {
    pub fn is_part_of_block(&self) -> bool {
        match self {
            Shape::Clause(..) => true,
            Shape::Simple(Some(keyword), _) => super::blocks::is_block_word(*keyword),
            _ => false,
        }
    }
}
