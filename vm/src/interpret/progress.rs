//! What functions can learn of the program that calls them.

use std::io;

use super::calls::CallFrame;
use super::scopes::Scope;
use super::{Control, Executable};
use crate::bytecode::{Kind, Lookup};
use crate::error::{Fault, Limits, Span};
use crate::functions::{Run, ScriptCall};
use crate::host::{Host, Redirection};
use crate::value::OwnedValue;
use crate::variable::Variables;

pub(super) struct Progress<'a> {
    pub program: &'a Executable,
    pub limits: &'a Limits,
    pub control: &'a mut Control,
}

impl Run for Progress<'_> {
    fn is_condition(&self) -> bool {
        self.program.code.kind == Kind::Condition
    }

    fn has_label(&self, name: &[u8]) -> bool {
        !matches!(self.program.code.labels.find(name, Span::default()), Lookup::Missing)
    }

    fn is_label_in_block(&self, name: &[u8], from: Span) -> bool {
        self.program.code.labels.is_in_block(name, from)
    }

    fn script_depth(&self) -> usize {
        self.control.script_depth()
    }

    fn call_depth(&self) -> usize {
        self.control.frames.len()
    }

    fn script_name(&self) -> &str {
        self.program.source.name.as_deref().unwrap_or_default()
    }

    fn script_path(&self) -> &[u8] {
        &self.control.script.path
    }

    fn open_calls(&self) -> usize {
        self.control.frames.iter().rev().position(CallFrame::has_arguments).map_or(0, |at| at + 1)
    }

    fn call_script(
        &mut self,
        call: ScriptCall<'_>,
        variables: &mut Variables,
        host: &mut dyn Host,
    ) -> Result<Option<i32>, Fault> {
        self.control.call_script(call, self.limits, variables, host)
    }

    fn ends_callers(&mut self) -> &mut bool {
        &mut self.control.script.ends_callers
    }

    fn stage_status(&self) -> i32 {
        self.control.stage_status
    }

    fn redirect(
        &mut self,
        redirections: &[Redirection<'_>],
        host: &mut dyn Host,
    ) -> Result<io::Result<()>, Fault> {
        self.limits.check_depth(self.control.scopes.len(), "redirections are open")?;
        Ok(host.redirect(redirections).map(|()| self.control.scopes.push(Scope::Redirection)))
    }

    fn test_count(&self) -> usize {
        self.program.code.tests.len()
    }

    fn written_test(&self, test: usize) -> Option<(usize, &str)> {
        let (span, source) = (*self.program.code.tests.get(test)?, &self.program.source);
        Some((source.line(span).number, source.slice(span)))
    }

    fn noted(&mut self) -> &mut Vec<OwnedValue> {
        &mut self.control.noted
    }
}
