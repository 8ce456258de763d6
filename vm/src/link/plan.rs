//! A program's linked code.

use super::assemble::assemble;
use super::draft::{self, Next, Predicates};
use super::expression::{ExpressionId, Expressions};
use super::op::{LinkedOp, Work};
use super::tables;
use super::test::Test;
use super::workspace::Workspace;
use crate::error::Limits;
use crate::interpret::{Executable, Stop};

pub(crate) struct Plan {
    /// Each leads only to later ones, except by [`Work::Repeat`].
    pub ops: Box<[LinkedOp]>,
    /// For each instruction, where the linked code takes over from the interpreter, if it does.
    entries: Box<[Option<Next>]>,
    pub(super) expressions: Expressions,
    pub(super) predicates: Predicates,
    /// The expressions that are computed once for several tests.
    pub(super) kept: Vec<ExpressionId>,
    /// Whether any of its work is on an operand.
    pub computes: bool,
}

impl Plan {
    /// Without `optimize`, all is left to the interpreter.
    pub fn new(program: &Executable, limits: &Limits, optimize: bool) -> Self {
        let mut sketch = draft::sketch(program, limits, optimize);
        // A script's variables change between its tests.
        let (mut ops, kept) = assemble(&sketch, !program.facts.has_state);
        if !program.facts.has_state && kept.is_empty() {
            tables::mark(&mut ops);
        }
        let computes = ops.iter().any(|op| match &op.work {
            Work::Test { test, .. } => !matches!(**test, Test::Variable(..) | Test::Variables(..)),
            work => matches!(work, Work::Store { .. }),
        });
        sketch.expressions.finish();
        let draft::Sketch { entries, expressions, predicates, .. } = sketch;
        Self { ops: ops.into(), entries: entries.into(), expressions, predicates, kept, computes }
    }

    /// Where to go on when the interpreter stands before this instruction with an empty stack.
    /// Without a place, the interpreter itself goes on.
    #[inline]
    pub fn entry(&self, pc: usize) -> Option<Next> {
        self.entries[pc]
    }

    /// Lets the interpreter take over from `op`, a `step` at a time, until linked code can go on.
    #[inline]
    pub fn interpret<E>(
        &self,
        op: &LinkedOp,
        mut step: impl FnMut(usize) -> Result<Stop, E>,
    ) -> Result<Next, E> {
        let mut pc = op.origin as usize;
        loop {
            pc = match step(pc)? {
                Stop::At(pc) => pc,
                Stop::Exit(status) => {
                    return Ok(if status == 0 { Next::TRUE } else { Next::FALSE });
                }
            };
            if let Some(next) = self.entry(pc) {
                return Ok(next);
            }
        }
    }

    pub fn start(&self) -> Next {
        self.entry(0).expect("nothing absorbs the first test")
    }

    pub fn shares_operands(&self) -> bool {
        !self.kept.is_empty()
    }

    pub fn workspace(&self, program: &Executable, limits: Limits) -> Workspace {
        let mut workspace = Workspace::new(limits, self.predicates.count(program));
        workspace.reserve(if self.computes { 1024 } else { 0 });
        workspace
    }
}
