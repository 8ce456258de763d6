//! Redirections and pipes.

use std::mem;

use condc_vm::Stage;

use super::Builder;
use crate::ir::{Action, Operand};

impl Builder<'_> {
    /// What `body` adds runs in one more redirection, which the caller has just opened with
    /// `commands::REDIRECT` or `TRY_REDIRECT`. It is closed however the body is left.
    pub fn redirected<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes += 1;
        let result = body(self);
        self.scopes -= 1;
        self.add(Action::Unwind(self.scopes));
        result
    }

    /// Adds a pipe. Each stage but one runs on a thread and a copy of the variables, and ends with
    /// the status that `add_stage` gives for it.
    ///
    /// With `Stage::Producer` the last stage stays in this thread. With `Stage::Consumer` the first
    /// does, and `commands::STAGE_STATUS` is afterwards the status of the last.
    pub fn pipe<S>(
        &mut self,
        forked: Stage,
        mut stages: Vec<S>,
        mut add_stage: impl FnMut(&mut Self, S) -> Operand,
    ) {
        // Each fork takes over the stream of the one before, so they start from the far end.
        if forked == Stage::Consumer {
            stages.reverse();
        }
        let Some(own) = stages.pop() else { return };
        let (outer, closed) = (self.scopes, self.label());
        for stage in stages {
            let resume = self.label();
            self.add(Action::Fork { stage: forked, resume, closed });
            let open_blocks = self.blocks.count();
            let floor = mem::replace(&mut self.blocks.floor, open_blocks);
            let scopes = mem::take(&mut self.scopes);
            self.stages += 1;
            let status = add_stage(self, stage);
            self.report_open_blocks();
            self.add(Action::Exit(status));
            self.stages -= 1;
            (self.blocks.floor, self.scopes) = (floor, scopes + 1);
            self.place(resume);
        }
        add_stage(self, own);
        self.place(closed);
        self.scopes = outer;
        self.add(Action::Unwind(outer));
    }

    /// What `body` adds is jumped to from elsewhere, so no block, redirection or pipe is around it.
    pub fn apart(&mut self, body: impl FnOnce(&mut Self)) {
        let open_blocks = self.blocks.count();
        let floor = mem::replace(&mut self.blocks.floor, open_blocks);
        let outer = (floor, mem::take(&mut self.scopes), mem::take(&mut self.stages));
        body(self);
        self.report_open_blocks();
        (self.blocks.floor, self.scopes, self.stages) = outer;
    }

    /// Whether a redirection or a pipe is open here.
    pub fn in_scope(&self) -> bool {
        self.scopes > 0 || self.stages > 0
    }

    /// Whether this place runs in a forked stage, where a jump to a label should end the stage.
    pub fn in_forked_stage(&self) -> bool {
        self.stages > 0
    }
}
