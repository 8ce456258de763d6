//! Starting a script, for the embedder or for another script.

use std::sync::Arc;

use foldhash::HashMap;

use super::{Control, Executable, Machine};
use crate::bytecode::saved::Envelope;
use crate::bytecode::{Kind, Lookup};
use crate::error::{ErrorKind, Fault, Limits, Span};
use crate::functions::{FunctionRef, ScriptCall, scripts};
use crate::host::{Host, ask};
use crate::variable::Variables;

/// Each takes room on the thread's own stack, unlike a call of a label.
const MOST_NESTED: usize = 32;

/// What a run knows of the script that it is in.
#[derive(Clone, Default)]
pub(super) struct Script {
    /// Empty unless the script asks for it.
    pub path: Vec<u8>,
    /// How many scripts are waiting for this one.
    callers: usize,
    /// The depth of the script or the pipe that started it.
    pub outer_depth: usize,
    pub ends_callers: bool,
}

impl Machine {
    /// `arguments` are those from number 1 on.
    pub(super) fn start_script(
        &mut self,
        program: &Executable,
        arguments: impl Iterator<Item = Vec<u8>>,
        host: &mut dyn Host,
    ) -> Result<(), Fault> {
        let name = program.source.name.clone().unwrap_or_default().into_bytes();
        let mut script = Script::default();
        // Later the script may have left the directory that its name starts from.
        if !name.is_empty() && program.code.functions.contains(&FunctionRef(&scripts::PATH)) {
            script.path = host.full_path(&name).unwrap_or_else(|_| name.clone());
        }
        self.state.control.script = script;
        let words = [name].into_iter().chain(arguments).collect();
        self.state.variables.start_script(words, |name| ask(host, name.as_bytes()))
    }
}

impl Control {
    pub(super) fn script_depth(&self) -> usize {
        1 + self.script.outer_depth + self.frames.iter().filter(|it| it.has_arguments()).count()
    }

    pub(super) fn call_script(
        &mut self,
        call: ScriptCall<'_>,
        limits: &Limits,
        variables: &mut Variables,
        host: &mut dyn Host,
    ) -> Result<Option<i32>, Fault> {
        if self.script.callers == MOST_NESTED {
            let message = format!("scripts call each other more than {MOST_NESTED} levels deep");
            return Err(Fault::new(ErrorKind::Limit, message));
        }
        limits.check_depth(self.frames.len(), "calls are pending")?;
        self.budget.take_step()?;
        let program = load(call.saved, limits)?;
        let entry = match call.label.map(|name| program.code.labels.find(name, Span::default())) {
            None => 0,
            Some(Lookup::Found(label)) => label.target.index(),
            Some(_) => return Ok(None),
        };

        let call_depth = limits.call_depth - self.frames.len() - 1;
        let mut callee = Machine::new(&program, limits.with_call_depth(call_depth), None);
        callee.start_script(&program, call.arguments.into_iter().map(<[u8]>::to_vec), host)?;
        callee.state.variables.adopt(variables);
        callee.state.control.budget = self.budget.clone();
        callee.state.control.script.callers = self.script.callers + 1;
        callee.state.control.script.outer_depth = self.script_depth();
        let status = callee.finish(&program, &[], host, entry).map_err(|fault| {
            let line = program.source.line(fault.span().unwrap_or_default()).number;
            fault.in_script(program.source.name.as_deref().unwrap_or_default(), line)
        })?;

        while callee.state.variables.restore() {}
        variables.adopt(&callee.state.variables);
        self.script.ends_callers = callee.state.control.script.ends_callers;
        Ok(Some(status))
    }
}

fn load(saved: &[u8], limits: &Limits) -> Result<Arc<Executable>, Fault> {
    let envelope = Envelope::open(saved)?;
    let code = envelope.decode(limits)?;
    if code.kind != Kind::Script {
        return Err(Fault::new(ErrorKind::Host, "the host gave a condition in place of a script"));
    }
    Executable::new(code, Arc::new(envelope.source), limits, &HashMap::default()).map(Arc::new)
}
