//! Turns a pattern into ops. No repeat is written out, so they are in step with its text.

use super::starts::Starts;
use super::{Backtracker, MatchOp, ways};
use crate::pattern::anchor;
use crate::pattern::set::Set;
use crate::pattern::syntax::{Repeat, SyntaxNode, Translation};

impl Backtracker {
    pub fn new(pattern: &Translation) -> Self {
        let mut compiled = Self {
            ops: Vec::new(),
            registers: 2 * (pattern.groups + 1),
            referenced: Vec::new(),
            starts: Starts::of(&pattern.root),
        };
        compiled.group(0, &pattern.root);
        compiled.ops.push(MatchOp::Match);
        compiled.referenced.sort_unstable();
        compiled.referenced.dedup();
        compiled
    }

    fn node(&mut self, node: &SyntaxNode) {
        match node {
            SyntaxNode::Sequence(nodes) => nodes.iter().for_each(|node| self.node(node)),
            SyntaxNode::Branches(nodes) => self.branches(nodes),
            SyntaxNode::Repeat(repeat, body) => self.repeat(*repeat, body),
            SyntaxNode::Capture(group, body) => self.group(*group, body),
            SyntaxNode::Atomic(body) => self.atomic(body, false),
            SyntaxNode::Around { is_negated: false, body } => self.atomic(body, true),
            SyntaxNode::Around { is_negated: true, body } => self.unless(body),
            leaf => self.leaf(leaf),
        }
    }

    fn leaf(&mut self, node: &SyntaxNode) {
        self.ops.push(match node {
            SyntaxNode::Class(class) => MatchOp::Take(Set::new(class)),
            SyntaxNode::Look(look) => MatchOp::Look(anchor::of(*look)),
            SyntaxNode::FinalNewline => MatchOp::FinalNewline,
            SyntaxNode::Back(count) => MatchOp::Back(*count),
            SyntaxNode::Reference(reference) => {
                self.referenced.extend(&reference.groups);
                MatchOp::Reference(reference.clone())
            }
            _ => unreachable!("a pattern that backtracks has no edits"),
        });
    }

    /// The place of an op that is written once its targets are known.
    fn gap(&mut self) -> usize {
        self.ops.push(MatchOp::Fail);
        self.ops.len() - 1
    }

    fn reserve(&mut self, registers: usize) -> usize {
        self.registers += registers;
        self.registers - registers
    }

    fn group(&mut self, group: usize, body: &SyntaxNode) {
        self.ops.push(MatchOp::Open(group));
        self.node(body);
        self.ops.push(MatchOp::Close(group));
    }

    fn branches(&mut self, nodes: &[SyntaxNode]) {
        let Some((last, others)) = nodes.split_last() else { return };
        let mut exits = Vec::new();
        for node in others {
            let fork = self.gap();
            self.node(node);
            exits.push(self.gap());
            self.ops[fork] = MatchOp::Fork([fork + 1, self.ops.len()]);
        }
        self.node(last);
        for exit in exits {
            self.ops[exit] = MatchOp::Jump(self.ops.len());
        }
    }

    fn atomic(&mut self, body: &SyntaxNode, returns: bool) {
        let mark = self.reserve(2);
        self.ops.push(MatchOp::Mark(mark));
        self.node(body);
        self.ops.push(MatchOp::Cut { mark, returns });
    }

    fn unless(&mut self, body: &SyntaxNode) {
        let mark = self.reserve(2);
        self.ops.push(MatchOp::Mark(mark));
        let fork = self.gap();
        self.node(body);
        self.ops.extend([MatchOp::Cut { mark, returns: false }, MatchOp::Fail]);
        self.ops[fork] = MatchOp::Fork([fork + 1, self.ops.len()]);
    }

    fn repeat(&mut self, repeat: Repeat, body: &SyntaxNode) {
        match (body, repeat.least, repeat.most) {
            (SyntaxNode::Class(class), least, most) if !repeat.is_lazy => {
                let most = most.map_or(usize::MAX, |most| most as usize);
                self.ops.push(MatchOp::TakeRun {
                    set: Set::new(class),
                    least: least as usize,
                    most,
                });
            }
            (_, 0, Some(1)) => self.uncounted(repeat, body),
            (_, 0 | 1, None) if !Starts::of(body).can_be_empty => self.uncounted(repeat, body),
            _ => self.counted(repeat, body),
        }
    }

    /// A `?`, or a `*` or `+` whose every round takes a character.
    fn uncounted(&mut self, repeat: Repeat, body: &SyntaxNode) {
        let skip = (repeat.least == 0).then(|| self.gap());
        let round = self.ops.len();
        self.node(body);
        let again = repeat.most.is_none().then(|| self.gap());
        for fork in skip.into_iter().chain(again) {
            self.ops[fork] = MatchOp::Fork(ways(repeat, round, self.ops.len()));
        }
    }

    fn counted(&mut self, repeat: Repeat, body: &SyntaxNode) {
        let counter = self.reserve(3);
        self.ops.push(MatchOp::Count(counter));
        let choose = self.gap();
        self.ops.push(MatchOp::StartRound(counter));
        self.node(body);
        self.ops.push(MatchOp::EndRound { counter, least: repeat.least as usize, choose });
        self.ops[choose] = MatchOp::Choose { counter, repeat, exit: self.ops.len() };
    }
}
