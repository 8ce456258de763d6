//! The instructions of linked code.

use super::draft::{Next, Task};
use super::operand::Typed;
use super::test::Test;
use crate::variable::Slot;

pub(crate) struct LinkedOp {
    /// The instruction at which the interpreter takes over if this cannot tell.
    pub origin: u32,
    pub work: Work,
    /// The number of tests in the table that starts here. Below 2 there is none.
    pub table: u8,
    /// What it was made from, for the listing.
    pub(super) task: Task,
}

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
