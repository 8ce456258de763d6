//! A command that a dialect leaves to the host.

use crate::value::{Value, list};
use crate::variable::Variables;

/// A command for [`Host::command`](crate::Host::command), with its variables expanded.
pub struct Command<'a> {
    pub(crate) text: &'a [u8],
    /// A list: the name, then the arguments.
    pub(crate) words: &'a [u8],
    pub(crate) variables: &'a mut Variables,
}

impl<'a> Command<'a> {
    /// The first word.
    pub fn name(&self) -> &'a [u8] {
        list::items(self.words).next().unwrap_or_default()
    }

    /// The other words, without the quotes that group them. Whatever a word holds, it is one
    /// argument: pass it on as such, never through a shell.
    pub fn arguments(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        list::items(self.words).skip(1)
    }

    /// The whole command as text, with any data lines that follow it.
    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// The variables that the script knows of, to lay over the host's own. Those that it has
    /// deleted are unset.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.variables.exported()
    }

    /// Sets one of the script's variables.
    pub fn set_variable<'v>(&mut self, name: &str, value: impl Into<Value<'v>>) {
        self.variables.set_named(name.as_bytes(), value.into());
    }
}
