//! Turns a pattern into ops. No repeat is written out, so they are in step with its text.

use super::starts::Starts;
use super::{Backtracker, Op, ways};
use crate::pattern::anchor;
use crate::pattern::set::Set;
use crate::pattern::syntax::{Node, Repeat, Translation};

impl Backtracker {
    pub fn new(pattern: &Translation) -> Self {
        let mut compiled = Self {
            ops: Vec::new(),
            registers: 2 * (pattern.groups + 1),
            referenced: Vec::new(),
            starts: Starts::of(&pattern.root),
        };
        compiled.group(0, &pattern.root);
        compiled.ops.push(Op::Match);
        compiled.referenced.sort_unstable();
        compiled.referenced.dedup();
        compiled
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Sequence(nodes) => nodes.iter().for_each(|node| self.node(node)),
            Node::Branches(nodes) => self.branches(nodes),
            Node::Repeat(repeat, body) => self.repeat(*repeat, body),
            Node::Capture(group, body) => self.group(*group, body),
            Node::Atomic(body) => self.atomic(body, false),
            Node::Around { is_negated: false, body } => self.atomic(body, true),
            Node::Around { is_negated: true, body } => self.unless(body),
            leaf => self.leaf(leaf),
        }
    }

    fn leaf(&mut self, node: &Node) {
        self.ops.push(match node {
            Node::Class(class) => Op::Take(Set::new(class)),
            Node::Look(look) => Op::Look(anchor::of(*look)),
            Node::FinalNewline => Op::FinalNewline,
            Node::Back(count) => Op::Back(*count),
            Node::Reference(reference) => {
                self.referenced.extend(&reference.groups);
                Op::Reference(reference.clone())
            }
            _ => unreachable!("a pattern that backtracks has no edits"),
        });
    }

    /// The place of an op that is written once its targets are known.
    fn gap(&mut self) -> usize {
        self.ops.push(Op::Fail);
        self.ops.len() - 1
    }

    fn reserve(&mut self, registers: usize) -> usize {
        self.registers += registers;
        self.registers - registers
    }

    fn group(&mut self, group: usize, body: &Node) {
        self.ops.push(Op::Open(group));
        self.node(body);
        self.ops.push(Op::Close(group));
    }

    fn branches(&mut self, nodes: &[Node]) {
        let Some((last, others)) = nodes.split_last() else { return };
        let mut exits = Vec::new();
        for node in others {
            let fork = self.gap();
            self.node(node);
            exits.push(self.gap());
            self.ops[fork] = Op::Fork([fork + 1, self.ops.len()]);
        }
        self.node(last);
        for exit in exits {
            self.ops[exit] = Op::Jump(self.ops.len());
        }
    }

    fn atomic(&mut self, body: &Node, returns: bool) {
        let mark = self.reserve(2);
        self.ops.push(Op::Mark(mark));
        self.node(body);
        self.ops.push(Op::Cut { mark, returns });
    }

    fn unless(&mut self, body: &Node) {
        let mark = self.reserve(2);
        self.ops.push(Op::Mark(mark));
        let fork = self.gap();
        self.node(body);
        self.ops.extend([Op::Cut { mark, returns: false }, Op::Fail]);
        self.ops[fork] = Op::Fork([fork + 1, self.ops.len()]);
    }

    fn repeat(&mut self, repeat: Repeat, body: &Node) {
        match (body, repeat.least, repeat.most) {
            (Node::Class(class), least, most) if !repeat.is_lazy => {
                let most = most.map_or(usize::MAX, |most| most as usize);
                self.ops.push(Op::TakeRun { set: Set::new(class), least: least as usize, most });
            }
            (_, 0, Some(1)) => self.uncounted(repeat, body),
            (_, 0 | 1, None) if !Starts::of(body).can_be_empty => self.uncounted(repeat, body),
            _ => self.counted(repeat, body),
        }
    }

    /// A `?`, or a `*` or `+` whose every round takes a character.
    fn uncounted(&mut self, repeat: Repeat, body: &Node) {
        let skip = (repeat.least == 0).then(|| self.gap());
        let round = self.ops.len();
        self.node(body);
        let again = repeat.most.is_none().then(|| self.gap());
        for fork in skip.into_iter().chain(again) {
            self.ops[fork] = Op::Fork(ways(repeat, round, self.ops.len()));
        }
    }

    fn counted(&mut self, repeat: Repeat, body: &Node) {
        let counter = self.reserve(3);
        self.ops.push(Op::Count(counter));
        let choose = self.gap();
        self.ops.push(Op::StartRound(counter));
        self.node(body);
        self.ops.push(Op::EndRound { counter, least: repeat.least as usize, choose });
        self.ops[choose] = Op::Choose { counter, repeat, exit: self.ops.len() };
    }
}
