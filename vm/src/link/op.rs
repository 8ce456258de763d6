//! The instructions of linked code.

use smallvec::SmallVec;

use super::draft::{Next, Task};
use super::formula::Formula;
use super::operand::Typed;
use super::test::Test;
use crate::variable::Slot;

pub(crate) struct LinkedOp {
    /// The instruction at which the interpreter takes over if this cannot tell.
    pub origin: u32,
    pub work: Work,
    /// Whether it can be reached although every test before it could tell.
    pub is_usual: bool,
    /// The variables that a test's operands read whenever it gives an answer.
    pub slots: SmallVec<[Slot; 4]>,
    /// The tests of the table that starts here, if one does.
    pub table: Box<[Next]>,
    /// What it was made from, for the listing.
    pub(super) task: Task,
}

#[repr(u8)]
pub(crate) enum Work {
    Interpret,
    /// `exits` are for false and for true. Without `unsure`, the interpreter settles the rest.
    Test {
        test: Box<Test>,
        exits: [Next; 2],
        unsure: Option<Next>,
    },
    Store {
        slot: Slot,
        /// It has the first try.
        formula: Option<Formula>,
        value: Box<Typed>,
        next: Next,
    },
    /// A backward jump to this instruction, which takes a step of the budget.
    Repeat(u32),
}

impl LinkedOp {
    pub fn test(&self) -> Option<&Test> {
        if let Work::Test { test, .. } = &self.work { Some(test) } else { None }
    }

    /// Where to go on if it cannot tell, unless that is the interpreter.
    pub fn unsure(&self) -> Option<Next> {
        if let Work::Test { unsure, .. } = self.work { unsure } else { None }
    }

    /// Whether two tests differ at most in their exits, as the two copies of a term after XOR do.
    pub fn asks_the_same_as(&self, other: &Self) -> bool {
        matches!((self.task, other.task), (Task::Test { ask, .. }, Task::Test { ask: same, .. }) if ask == same)
    }
}
