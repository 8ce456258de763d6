//! Why a subcommand stopped short.

use std::path::Path;
use std::{fmt, io};

use condc::ErrorKind;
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

    pub fn reading(path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(format_args!("cannot read {}: {cause}", shown_path(path)))
    }

    pub fn writing_output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedOutput,
            _ => Self::new(format_args!("cannot write the output: {error}")),
        }
    }
}

impl From<condc::Error> for Failure {
    fn from(error: condc::Error) -> Self {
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
