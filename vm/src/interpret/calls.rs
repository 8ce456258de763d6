//! Calls and returns.

use super::State;
use super::reach::Touched;
use crate::bytecode::{Bytecode, Linkage, Passing, Target};
use crate::error::Fault;
use crate::host::Host;
use crate::value::{Value, list};
use crate::variable::Parameters;

/// A pending call, and what its return must put back.
pub(super) struct CallFrame {
    resume: Target,
    fresh_locals: bool,
    /// The variables that it hid, unless it hid all that are private.
    reach: Option<Touched>,
    /// The length of `Control::shelved` at the call.
    shelved: usize,
    /// The number of scopes that were open at the call.
    pub scopes: usize,
    parameters: Option<Parameters>,
}

impl CallFrame {
    pub fn has_arguments(&self) -> bool {
        self.parameters.is_some()
    }
}

impl State {
    pub(super) fn call(
        &mut self,
        (code, to): (&Bytecode, Target),
        Linkage { fresh_locals, passing }: Linkage,
        argument: Value<'_>,
        resume: Target,
    ) -> Result<(), Fault> {
        self.limits.check_depth(self.control.frames.len(), "calls are pending")?;
        self.control.budget.take_step()?;
        let (shelved, scopes) = (self.control.shelved.len(), self.control.scopes.len());
        let argument_slot = if let Passing::Into(slot) = passing { Some(slot) } else { None };
        let count = self.variables.private_count(fresh_locals);
        let reach = self.control.reaches.below(count, code, (to, argument_slot));
        self.variables.clear_private(fresh_locals, reach.as_deref(), |slot, cell| {
            self.control.shelved.push((slot, cell))
        });
        let mut parameters = None;
        match passing {
            Passing::Dropped => {}
            Passing::Into(slot) => self.variables.cell(slot).set(argument),
            Passing::Arguments => {
                let words = list::items(&argument.text()).map(<[u8]>::to_vec).collect();
                parameters = Some(self.variables.replace_parameters(Parameters::new(words)));
            }
        }
        self.control.frames.push(CallFrame {
            resume,
            fresh_locals,
            reach,
            shelved,
            scopes,
            parameters,
        });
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

    /// Ends all calls where they stand. The callers' locals stay out of sight.
    pub(super) fn abandon_frames(&mut self) {
        let innermost = self.control.frames.iter().rfind(|frame| frame.fresh_locals);
        if let Some(reach) = innermost.and_then(|frame| frame.reach.as_deref()) {
            self.variables.clear_locals_but(reach);
        }
        self.control.frames.clear();
        self.control.shelved.clear();
    }

    pub(super) fn drop_frames(&mut self, keep: usize) {
        while self.control.frames.len() > keep
            && let Some(frame) = self.control.frames.pop()
        {
            self.variables.clear_private(frame.fresh_locals, frame.reach.as_deref(), |_, _| {});
            self.variables.put_back(self.control.shelved.drain(frame.shelved..));
            if let Some(parameters) = frame.parameters {
                self.variables.replace_parameters(parameters);
            }
        }
    }
}
