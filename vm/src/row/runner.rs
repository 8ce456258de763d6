//! What runs a part of a condition on one row.

use std::sync::Arc;

use crate::link::{Next, Workspace};
use crate::value::Value;

/// Runs one test, or one table of them.
pub(crate) trait Runner: Send + Sync {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next;
}

/// Leaves everything to the interpreter.
pub(super) struct Unknown;

impl Runner for Unknown {
    fn run(&self, _: &[Value<'_>], _: &mut Workspace) -> Next {
        Next::SURPRISE
    }
}

impl Runner for Arc<dyn Runner> {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        (**self).run(row, workspace)
    }
}
