//! What a query or an action can reach.

use std::io;

use crate::error::{Fault, Limits, Span};
use crate::host::{Host, Redirection};
use crate::value::{OwnedValue, Value};
use crate::variable::Variables;

pub(crate) struct Context<'a> {
    /// Empty if the program has state.
    pub row: &'a [Value<'a>],
    pub variables: &'a mut Variables,
    pub limits: &'a Limits,
    pub host: &'a mut dyn Host,
    pub run: &'a mut dyn Run,
}

/// Another script to run.
pub(crate) struct ScriptCall<'a> {
    pub saved: &'a [u8],
    /// Where it starts, if not at its top.
    pub label: Option<&'a [u8]>,
    pub arguments: Vec<&'a [u8]>,
}

/// What only the interpreter knows: the program, and how far it has come.
pub(crate) trait Run {
    fn is_condition(&self) -> bool;

    fn has_label(&self, name: &[u8]) -> bool;

    /// Whether a jump from that place to the label stays inside a block.
    fn is_label_in_block(&self, name: &[u8], from: Span) -> bool;

    /// The scripts that are running, and the calls in them that have arguments of their own.
    fn script_depth(&self) -> usize;

    /// The number of pending calls.
    fn call_depth(&self) -> usize;

    fn script_name(&self) -> &str;

    fn script_path(&self) -> &[u8];

    /// The pending calls, back to the latest that has arguments of its own.
    fn open_calls(&self) -> usize;

    /// Gives the script's exit status, or nothing if it lacks the label.
    fn call_script(
        &mut self,
        call: ScriptCall<'_>,
        variables: &mut Variables,
        host: &mut dyn Host,
    ) -> Result<Option<i32>, Fault>;

    /// Whether the scripts that called this one are to end with it.
    fn ends_callers(&mut self) -> &mut bool;

    /// The exit status of the stage of a pipe that ended last.
    fn stage_status(&self) -> i32;

    /// The inner error is the host's: a dialect may go on after it.
    fn redirect(
        &mut self,
        redirections: &[Redirection<'_>],
        host: &mut dyn Host,
    ) -> Result<io::Result<()>, Fault>;

    /// The number of written tests, in a program that explains itself.
    fn test_count(&self) -> usize;

    /// The line and the source of one of those.
    fn written_test(&self, test: usize) -> Option<(usize, &str)>;

    /// The operands of the tests being explained.
    fn noted(&mut self) -> &mut Vec<OwnedValue>;
}
