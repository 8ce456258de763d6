//! Runs a condition whose tests share operands: one after another, in a frame that keeps the values.

use std::sync::Arc;

use super::runner::Runner;
use crate::link::operand::{Frame, MOST_SHARED, Memo};
use crate::link::{Next, Plan, Work, Workspace};
use crate::value::Value;

struct Walk {
    plan: Arc<Plan>,
    first: Next,
}

impl Runner for Walk {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        let mut memos = [Memo::Unknown; MOST_SHARED];
        let frame = &mut Frame { memos: Some(&mut memos), ..Frame::new(row, &[], workspace) };
        let mut next = self.first;
        while let Some(Work::Test { test, exits, .. }) =
            self.plan.ops.get(next.index()).map(|op| &op.work)
            && let Some(holds) = test.answer(frame)
        {
            next = exits[usize::from(holds)];
        }
        if next == self.first { Next::SURPRISE } else { next }
    }
}

pub(super) fn build(plan: &Arc<Plan>, first: usize) -> Box<dyn Runner> {
    Box::new(Walk { plan: Arc::clone(plan), first: Next(first as u32) })
}
