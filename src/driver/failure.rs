//! Why a subcommand stopped short, in words for its user.

use std::path::Path;
use std::{fmt, io};

use crate::{Error, ErrorKind};
use condc_vm::fault::Escaped;

/// What a subcommand gives: by default its exit status.
pub type Outcome<T = i32> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The reader of the output has gone, as `head` does. That is nobody's fault.
    ClosedOutput,
    /// What to print after `error: `.
    Message(String),
}

impl Failure {
    pub fn new(message: impl fmt::Display) -> Self {
        Self::Message(message.to_string())
    }

    /// Says what would be right, as the library's errors do.
    pub fn help(self, help: impl fmt::Display) -> Self {
        match self {
            Self::Message(message) => Self::Message(format!("{message}\n  = help: {help}")),
            closed => closed,
        }
    }

    /// What went wrong, and the [`help`](Self::help) if there is any.
    pub fn parts(&self) -> (String, Option<String>) {
        let text = self.to_string();
        match text.split_once(" = help: ") {
            Some((cause, help)) => (cause.trim_end().into(), Some(help.replace(" = help: ", ""))),
            None => (text, None),
        }
    }

    /// Puts the file and the line before it.
    pub fn at(self, path: &Path, line: u64) -> Self {
        Self::new(format_args!("{}: {self}", place(path, line)))
    }

    pub fn reading(path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(format_args!("cannot read {}: {cause}", shown_path(path)))
    }

    pub fn starting_thread(error: io::Error) -> Self {
        Self::new(format_args!("cannot start a thread: {error}"))
    }

    pub fn writing_output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedOutput,
            _ => Self::new(format_args!("cannot write the output: {error}")),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if error.kind() == ErrorKind::ClosedOutput { Self::ClosedOutput } else { Self::new(error) }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ClosedOutput => f.write_str("the output was closed"),
            Self::Message(message) => f.write_str(message),
        }
    }
}

/// A path for a message. It is never cut short, since its end matters most.
pub fn shown_path(path: &Path) -> String {
    format!("`{}`", Escaped(path.as_os_str().as_encoded_bytes()))
}

/// As in `a.csv:7`.
pub fn place(path: &Path, line: u64) -> String {
    let name = if is_stdin(path) { b"<stdin>" } else { path.as_os_str().as_encoded_bytes() };
    format!("{}:{line}", Escaped(name))
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// A number with its noun, as in "1 file" and "2 files".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
