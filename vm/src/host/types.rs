//! What a program and its host tell each other.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::error::{Escaped, Shown};
use crate::value::Value;

/// A question for [`Host::status`](crate::Host::status) about a name, a path or a window title.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The file can be read.
    Readable,
    /// The file can be written.
    Writable,
    /// The drive can be used.
    DriveReady,
    /// An alias has this name.
    Alias,
    /// A user function has this name.
    Function,
    /// A library function has this name.
    LibraryFunction,
    /// A plugin supplies a command, variable or function of this name.
    PluginFeature,
    /// A plugin of this name is loaded.
    Plugin,
    /// The program at this full path is running.
    Running,
    /// The window with this title is visible.
    WindowVisible,
    /// The window with this title does not respond.
    WindowHung,
}

/// What a path leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// An ordinary file.
    File,
    /// A directory.
    Directory,
    /// A device, a pipe or a socket. Reading it might never end, so no condition does.
    Device,
    /// Nothing: the path is a link whose target is gone.
    BrokenLink,
}

/// The answer of [`Host::file`](crate::Host::file).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileInfo {
    /// What the path leads to, through any link.
    pub kind: FileKind,
    /// The size in bytes.
    pub size: u64,
    /// Whether the path itself is a symbolic link.
    pub is_link: bool,
}

impl FileInfo {
    /// Describes something that is no link.
    pub fn new(kind: FileKind, size: u64) -> Self {
        Self { kind, size, is_link: false }
    }
}

/// The time that [`Host::file_time`](crate::Host::file_time) is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stamp {
    /// When the file was last read.
    Accessed,
    /// When it was made.
    Created,
    /// When it was last written.
    Written,
}

/// A stream that a script writes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stream {
    /// Standard output.
    Output,
    /// Standard error.
    Errors,
}

/// One redirection. The path `NUL`, in any case, is the null device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Redirection<'a> {
    /// Standard input comes from this file.
    Read(&'a [u8]),
    /// The stream replaces this file.
    Write(Stream, &'a [u8]),
    /// The stream is added to this file.
    Append(Stream, &'a [u8]),
    /// The stream goes wherever the other stream goes now.
    Merge(Stream),
    /// What the script prints to the stream is written in UTF-16, with the low byte first.
    Utf16(Stream),
    /// What the script prints to the stream is written in ISO 8859-1.
    Latin1(Stream),
    /// Standard error takes the place of standard output in the pipe that it feeds, and standard
    /// output goes where it went before.
    PipeErrors,
}

/// The end of a pipe at which a forked stage runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stage {
    /// Its output becomes the input of the host that forked it.
    Producer,
    /// Its input is the output of the host that forked it.
    Consumer,
}

/// One test of a condition, as [`Host::trace`](crate::Host::trace) hears of it. It displays as one
/// line.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trace<'a> {
    /// The line of the source, from 1.
    pub line: usize,
    /// The test as it is written.
    pub source: &'a str,
    /// The values that it looked at.
    pub operands: &'a [Value<'a>],
    /// Its outcome, or `None` if it was skipped.
    pub outcome: Option<bool>,
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outcome = self.outcome.map_or("skipped", |held| if held { "true" } else { "false" });
        write!(f, "{outcome:<8} {}", Escaped(self.source.as_bytes()))?;
        for (index, operand) in self.operands.iter().enumerate() {
            f.write_str(if index == 0 { "    with " } else { ", " })?;
            match *operand {
                Value::Unset => f.write_str("unset")?,
                Value::Bool(truth) => write!(f, "{truth}")?,
                Value::Text(text) => write!(f, "{}", Shown(text))?,
                number => write!(f, "{}", Escaped(&number.text()))?,
            }
        }
        Ok(())
    }
}
