//! Calls and returns.

use super::State;
use crate::bytecode::{Linkage, Passing, Target};
use crate::error::Fault;
use crate::host::Host;
use crate::value::{Value, list};
use crate::variable::Parameters;

/// A pending call, and what its return must put back.
pub(super) struct CallFrame {
    resume: Target,
    fresh_locals: bool,
    /// The length of `Control::shelved` at the call.
    shelved: usize,
    /// The number of scopes that were open at the call.
    pub scopes: usize,
    parameters: Option<Parameters>,
}

impl State {
    pub(super) fn call(
        &mut self,
        Linkage { fresh_locals, passing }: Linkage,
        argument: Value<'_>,
        resume: Target,
    ) -> Result<(), Fault> {
        self.limits.check_depth(self.control.frames.len(), "calls are pending")?;
        self.control.budget.take_step()?;
        let (shelved, scopes) = (self.control.shelved.len(), self.control.scopes.len());
        self.variables
            .clear_private(fresh_locals, |slot, cell| self.control.shelved.push((slot, cell)));
        let mut parameters = None;
        match passing {
            Passing::Dropped => {}
            Passing::Into(slot) => self.variables.cell(slot).set(argument),
            Passing::Arguments => {
                let words = list::items(&argument.text()).map(<[u8]>::to_vec).collect();
                parameters = Some(self.variables.replace_parameters(Parameters::new(words)));
            }
        }
        self.control.frames.push(CallFrame { resume, fresh_locals, shelved, scopes, parameters });
        Ok(())
    }

    /// Returns from `levels` calls, and says where to go on. With fewer pending, does nothing.
    pub(super) fn leave_calls(
        &mut self,
        levels: i64,
        host: &mut dyn Host,
    ) -> Result<Option<Target>, Fault> {
        let keep =
            usize::try_from(levels).ok().and_then(|it| self.control.frames.len().checked_sub(it));
        let Some((keep, outermost)) =
            keep.and_then(|keep| Some((keep, self.control.frames.get(keep)?)))
        else {
            return Ok(None);
        };
        let (resume, scopes) = (outermost.resume, outermost.scopes);
        self.close_scopes(scopes, host)?;
        self.drop_frames(keep);
        Ok(Some(resume))
    }

    pub(super) fn drop_frames(&mut self, keep: usize) {
        while self.control.frames.len() > keep
            && let Some(frame) = self.control.frames.pop()
        {
            self.variables.clear_private(frame.fresh_locals, |_, _| {});
            self.variables.put_back(self.control.shelved.drain(frame.shelved..));
            if let Some(parameters) = frame.parameters {
                self.variables.replace_parameters(parameters);
            }
        }
    }
}
