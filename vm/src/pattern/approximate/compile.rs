//! Turns a pattern into states, with each repeat written out.

use std::sync::Arc;

use super::budget::{EditBudget, Spent};
use super::{Approximator, EditOp, EditState};
use crate::error::{Fault, Limits};
use crate::pattern::anchor;
use crate::pattern::set::Set;
use crate::pattern::syntax::{Repeat, SyntaxNode, Translation, too_large};

/// With the room for its ways.
const STATE_BYTES: usize = size_of::<EditState>() + size_of::<Vec<Spent>>();

struct Compiler<'a> {
    states: Vec<EditState>,
    /// That of the atom being compiled.
    budget: Option<Arc<EditBudget>>,
    /// Of all states that were ever written, which bounds the work too.
    bytes: usize,
    limits: &'a Limits,
}

impl Approximator {
    pub fn new(pattern: &Translation, limits: &Limits) -> Result<Self, Fault> {
        let mut compiler = Compiler { states: Vec::new(), budget: None, bytes: 0, limits };
        compiler.node(&pattern.root)?;
        compiler.push(EditOp::Match)?;
        Ok(Self { states: compiler.states })
    }
}

impl Compiler<'_> {
    fn node(&mut self, node: &SyntaxNode) -> Result<(), Fault> {
        match node {
            SyntaxNode::Class(class) => self.push(EditOp::Take(Arc::new(Set::new(class)))),
            SyntaxNode::Look(look) => self.push(EditOp::Look(anchor::of(*look))),
            SyntaxNode::Sequence(nodes) => nodes.iter().try_for_each(|node| self.node(node)),
            SyntaxNode::Branches(nodes) => self.branches(nodes),
            SyntaxNode::Repeat(repeat, body) => {
                let start = self.states.len();
                self.node(body)?;
                self.repeat_from(start, *repeat)
            }
            SyntaxNode::Capture(_, body) => self.node(body),
            SyntaxNode::Loose(edits, body) => {
                let Some(budget) = EditBudget::new(edits) else { return self.push(EditOp::Fail) };
                self.budget = Some(Arc::new(budget));
                self.node(body)?;
                self.push(EditOp::Leave).map(|()| self.budget = None)
            }
            _ => unreachable!("a pattern with edits needs no backtracking"),
        }
    }

    fn push(&mut self, op: EditOp) -> Result<(), Fault> {
        self.extend(&[EditState { op, budget: self.budget.clone() }])
    }

    fn extend(&mut self, states: &[EditState]) -> Result<(), Fault> {
        self.bytes += states.len() * STATE_BYTES;
        if self.bytes > self.limits.regex_bytes {
            return Err(too_large(self.limits));
        }
        self.states.extend_from_slice(states);
        Ok(())
    }

    /// From that state to the next one written.
    fn distance(&self, from: usize) -> isize {
        (self.states.len() - from) as isize
    }

    fn branches(&mut self, nodes: &[SyntaxNode]) -> Result<(), Fault> {
        let Some((last, others)) = nodes.split_last() else { return Ok(()) };
        let mut exits = Vec::new();
        for node in others {
            let fork = self.states.len();
            self.push(EditOp::Fork(0))?;
            self.node(node)?;
            exits.push(self.states.len());
            self.push(EditOp::Jump(0))?;
            self.states[fork].op = EditOp::Fork(self.distance(fork));
        }
        self.node(last)?;
        for exit in exits {
            self.states[exit].op = EditOp::Jump(self.distance(exit));
        }
        Ok(())
    }

    /// Repeats the states from `start` on.
    fn repeat_from(&mut self, start: usize, repeat: Repeat) -> Result<(), Fault> {
        let body = self.states.split_off(start);
        let length = body.len() as isize;
        let rounds = repeat.most.unwrap_or(repeat.least.max(1));
        for round in 0..rounds {
            if round >= repeat.least {
                self.push(EditOp::Fork((rounds - round) as isize * (length + 1)))?;
            }
            self.extend(&body)?;
        }
        if repeat.most.is_none() { self.push(EditOp::Fork(-length)) } else { Ok(()) }
    }
}
