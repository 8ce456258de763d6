//! Open redirections and pipes. The host holds the streams; here are their order and their stages.

use std::sync::Arc;

use super::stages::Running;
use super::{Executable, Machine, Shortcut, State};
use crate::bytecode::Target;
use crate::error::{ErrorKind, Fault};
use crate::host::{Host, Stage};

pub(super) enum Scope {
    Redirection,
    Pipe(Pipe),
}

pub(super) struct Pipe {
    stage: Stage,
    running: Running,
    closed: Target,
    /// The number of calls that were pending at the fork.
    frames: usize,
}

impl State {
    /// Starts the stage whose code begins at `entry`.
    pub(super) fn fork(
        &mut self,
        (program, shortcut): (&Arc<Executable>, Option<Box<dyn Shortcut>>),
        stage: Stage,
        entry: usize,
        closed: Target,
        host: &mut dyn Host,
    ) -> Result<(), Fault> {
        self.limits
            .check_depth(self.control.budget.running_stages(), "stages of pipes are running")?;
        self.control.budget.take_step()?;
        let mut machine =
            Machine::with_variables(program, self.variables.clone(), self.limits, shortcut);
        machine.state.control.budget = self.control.budget.clone();
        machine.state.control.script = self.control.script.clone();
        machine.state.control.script.outer_depth = self.control.script_depth() - 1;
        // A stage that calls itself through a pipe must still reach the limit on calls.
        machine.state.limits.call_depth = self.limits.call_depth - self.control.frames.len();

        let refused = |error| Fault::host("start a pipe", error);
        let mut stage_host = host.fork(stage).map_err(refused)?;
        let program = Arc::clone(program);
        let run = move || {
            match machine.finish(&program, &[], &mut *stage_host, entry) {
                // Its reader has had enough, which is how an endless producer ends.
                Err(fault) if fault.kind() == ErrorKind::ClosedOutput => Ok(0),
                outcome => outcome,
            }
        };
        let running = Running::start(stage, run);
        let running = running.or_else(|error| host.restore().and(Err(error))).map_err(refused)?;
        self.control.scopes.push(Scope::Pipe(Pipe {
            stage,
            running,
            closed,
            frames: self.control.frames.len(),
        }));
        Ok(())
    }

    /// Closes scopes until `keep` of those that the current call opened remain.
    pub(super) fn unwind(&mut self, keep: u32, host: &mut dyn Host) -> Result<(), Fault> {
        let callers = self.control.frames.last().map_or(0, |frame| frame.scopes);
        self.close_scopes(callers.saturating_add(keep as usize), host)
    }

    /// Closes all but `keep` scopes even if some fail, and gives the first failure.
    pub(super) fn close_scopes(&mut self, keep: usize, host: &mut dyn Host) -> Result<(), Fault> {
        let mut outcome = Ok(());
        while self.control.scopes.len() > keep
            && let Some(scope) = self.control.scopes.pop()
        {
            let restored = host.restore().map_err(|error| Fault::host("close a stream", error));
            outcome = outcome.and(match scope {
                Scope::Redirection => restored,
                Scope::Pipe(pipe) => self.join(pipe).and(restored),
            });
        }
        outcome
    }

    fn join(&mut self, pipe: Pipe) -> Result<(), Fault> {
        self.control.stage_status = pipe.running.wait()?;
        Ok(())
    }

    /// If `fault` only says that the stage which this thread feeds has ended, says where to go on.
    pub(super) fn recover(&mut self, fault: Fault, host: &mut dyn Host) -> Result<usize, Fault> {
        let fed =
            self.control.scopes.iter().enumerate().rev().find_map(|(index, scope)| match scope {
                Scope::Pipe(pipe) if pipe.stage == Stage::Consumer => {
                    Some((index, pipe.frames, pipe.closed))
                }
                _ => None,
            });
        match fed {
            Some((index, frames, closed)) if fault.kind() == ErrorKind::ClosedOutput => {
                self.close_scopes(index, host)?;
                self.drop_frames(frames);
                self.control.budget.take_step().map(|()| closed.index())
            }
            _ => Err(fault),
        }
    }
}
