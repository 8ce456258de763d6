//! Gives a pattern the form that `regex-automata` compiles.

use regex_syntax::hir::{Capture, Class, ClassUnicode, Hir, HirKind, Look, Repetition};

use super::node::{Power, Repeat, SyntaxNode, Translation};
use super::{class, shape};

impl Translation {
    /// A tree that matches every subject that the pattern does. If an automaton can run the
    /// pattern, it matches no other.
    pub fn outline(&self) -> Hir {
        shape::trimmed(self.lower(&self.root, Purpose::Whether))
    }

    /// A tree that also tells where the groups match, for a pattern that an automaton can run.
    /// Nothing from the start of [`final_newline`](Self::final_newline) on is part of a match.
    pub fn with_groups(&self) -> Hir {
        self.lower(&self.root, Purpose::Where)
    }

    /// The group that takes the newline which `\Z` should only look at.
    pub fn final_newline(&self) -> usize {
        self.groups + 1
    }

    fn lower(&self, node: &SyntaxNode, purpose: Purpose) -> Hir {
        let mut parts = Vec::new();
        for child in node.children() {
            parts.push(self.lower(child, purpose));
        }
        self.assemble(node, parts, purpose)
    }

    /// Apart from the recursion, to keep its frames small.
    fn assemble(&self, node: &SyntaxNode, mut parts: Vec<Hir>, purpose: Purpose) -> Hir {
        let captured = |group: usize, body: Hir| match purpose {
            Purpose::Whether => body,
            Purpose::Where => {
                Hir::capture(Capture { index: group as u32, name: None, sub: Box::new(body) })
            }
        };
        match node {
            SyntaxNode::Class(class) => one_of(class.clone()),
            SyntaxNode::Look(look) => Hir::look(*look),
            SyntaxNode::FinalNewline if self.power != Power::Automaton => Hir::look(Look::EndLF),
            SyntaxNode::FinalNewline => {
                let newline = repeated(Hir::literal(*b"\n"), Repeat::greedy((0, Some(1))));
                Hir::concat(vec![captured(self.final_newline(), newline), Hir::look(Look::End)])
            }
            SyntaxNode::Sequence(_) | SyntaxNode::Atomic(_) => Hir::concat(parts),
            SyntaxNode::Branches(_) if purpose == Purpose::Whether => in_any_order(parts),
            SyntaxNode::Branches(_) => {
                // A group that nobody reads keeps `Hir::alternation` from merging the branches'
                // common start, which would change the order in which their ways are tried.
                let first = captured(self.final_newline() + 1, parts.remove(0));
                Hir::alternation([first].into_iter().chain(parts).collect())
            }
            SyntaxNode::Repeat(repeat, _) => {
                let is_lazy = repeat.is_lazy && purpose == Purpose::Where;
                repeated(Hir::concat(parts), Repeat { is_lazy, ..*repeat })
            }
            SyntaxNode::Capture(group, _) => captured(*group, Hir::concat(parts)),
            SyntaxNode::Around { .. } | SyntaxNode::Back(_) => Hir::empty(),
            SyntaxNode::Reference(_) | SyntaxNode::Loose(..) => {
                repeated(one_of(class::any()), Repeat::greedy((0, None)))
            }
        }
    }
}

/// What will be asked about a match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Whether,
    Where,
}

fn one_of(class: ClassUnicode) -> Hir {
    Hir::class(Class::Unicode(class))
}

fn repeated(body: Hir, Repeat { least, most, is_lazy }: Repeat) -> Hir {
    Hir::repetition(Repetition { min: least, max: most, greedy: !is_lazy, sub: Box::new(body) })
}

fn in_any_order(mut branches: Vec<Hir>) -> Hir {
    // `Hir::alternation` would merge classes one by one, in quadratic time.
    let mut ranges = Vec::new();
    branches.retain(|branch| match branch.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            ranges.extend_from_slice(class.ranges());
            false
        }
        _ => true,
    });
    if !ranges.is_empty() {
        branches.push(one_of(ClassUnicode::new(ranges)));
    }
    Hir::alternation(branches)
}
