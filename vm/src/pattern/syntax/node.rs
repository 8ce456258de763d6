//! What a pattern means, whichever syntax it was written in.

use regex_syntax::hir::{ClassUnicode, Look};

use super::class;
use crate::value::Fold;

#[derive(Debug)]
pub(in crate::pattern) struct Translation {
    pub root: SyntaxNode,
    /// How many groups capture. They count from 1.
    pub groups: usize,
    /// The groups that have a number for the user, in order.
    pub numbered: Vec<usize>,
    pub power: Power,
    /// What ignoring case means in it.
    pub fold: Fold,
}

/// What it takes to run a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pattern) enum Power {
    Automaton,
    Backtracking,
    Edits,
}

#[derive(Debug)]
pub(in crate::pattern) enum SyntaxNode {
    Class(ClassUnicode),
    Look(Look),
    /// Holds at the subject's end, and before a newline that ends it.
    FinalNewline,
    Sequence(Vec<SyntaxNode>),
    /// The first is tried first.
    Branches(Vec<SyntaxNode>),
    Repeat(Repeat, Box<SyntaxNode>),
    Capture(usize, Box<SyntaxNode>),
    /// Once it has matched, its other ways are not tried.
    Atomic(Box<SyntaxNode>),
    /// Tests what follows, and takes none of it.
    Around {
        is_negated: bool,
        body: Box<SyntaxNode>,
    },
    /// Moves back by so many characters, which makes a look-ahead a look-behind.
    Back(usize),
    Reference(Reference),
    /// Matches with some edits.
    Loose(Box<Edits>, Box<SyntaxNode>),
}

#[derive(Clone, Copy, Debug)]
pub(in crate::pattern) struct Repeat {
    pub least: u32,
    pub most: Option<u32>,
    pub is_lazy: bool,
}

/// The text that a group took last.
#[derive(Clone, Debug)]
pub(in crate::pattern) struct Reference {
    /// Of several that share a name, the last one that fits counts.
    pub groups: Vec<usize>,
    pub fold: Fold,
    /// Otherwise a group that took no part matches nothing.
    pub unset_is_empty: bool,
}

/// The bounds on the edits of one atom. The arrays are by insertion, deletion and substitution.
#[derive(Clone, Copy, Debug)]
pub(in crate::pattern) struct Edits {
    pub most: [Option<u32>; 3],
    pub most_in_all: Option<u32>,
    pub costs: [u32; 3],
    pub cost_below: Option<u32>,
}

impl Repeat {
    pub(super) fn greedy((least, most): (u32, Option<u32>)) -> Self {
        Self { least, most, is_lazy: false }
    }
}

impl SyntaxNode {
    pub(super) const EMPTY: Self = SyntaxNode::Sequence(Vec::new());

    pub(super) fn exactly(character: char) -> Self {
        SyntaxNode::Class(class::single(character))
    }

    pub(super) fn repeated(self, least: u32, most: Option<u32>) -> Self {
        SyntaxNode::Repeat(Repeat::greedy((least, most)), Box::new(self))
    }

    /// The only node, or else all of them joined.
    pub(super) fn joined(nodes: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        <[Self; 1]>::try_from(nodes).map_or_else(join, |[only]| only)
    }

    pub fn children(&self) -> &[Self] {
        match self {
            SyntaxNode::Sequence(nodes) | SyntaxNode::Branches(nodes) => nodes,
            SyntaxNode::Repeat(_, body)
            | SyntaxNode::Capture(_, body)
            | SyntaxNode::Atomic(body)
            | SyntaxNode::Around { body, .. }
            | SyntaxNode::Loose(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    pub(super) fn has_edits(&self) -> bool {
        matches!(self, SyntaxNode::Loose(..)) || self.children().iter().any(Self::has_edits)
    }
}
