//! The outside world, as a program sees it.

mod closures;
mod command;
#[doc(hidden)]
pub mod files;
mod types;

use std::io::{self, BufRead};
use std::ops::RangeInclusive;
use std::time::SystemTime;

pub use closures::Functions;
pub use command::Command;
pub use types::{FileInfo, FileKind, Redirection, Stage, Stamp, Status, Stream, Trace};

use crate::error::{Fault, Shown};
use crate::value::Value;

/// Asks the fallback host, or else gives the stated answer, or else refuses.
macro_rules! delegate {
    ($host:ident.$method:ident($($argument:expr),*) $(or $answer:expr)?) => {
        match $host.fallback() {
            Some(fallback) => fallback.$method($($argument),*),
            None => delegate!(@unanswered $method $($answer)?),
        }
    };
    (@unanswered $method:ident) => { Err(unsupported(stringify!($method))) };
    (@unanswered $method:ident $answer:expr) => { $answer };
}

fn unsupported(method: &str) -> io::Error {
    let message = format!("this needs a host that implements `Host::{method}`");
    io::Error::new(io::ErrorKind::Unsupported, message)
}

/// Everything outside a program: files, the clock, printing and commands.
///
/// Every method has a default. It asks the [`fallback`](Host::fallback) host if there is one, and
/// otherwise fails with an error that names the method, unless its description says another thing.
/// Paths and other texts are bytes, as the program built them.
///
/// ```
/// use std::io;
/// use condc_vm::{Host, Status};
///
/// struct Aliases;
///
/// impl Host for Aliases {
///     fn status(&mut self, test: Status, name: &[u8]) -> io::Result<bool> {
///         Ok(test == Status::Alias && name == b"ll")
///     }
/// }
/// ```
pub trait Host {
    /// The host that answers whatever this one does not implement.
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        None
    }

    /// The value with which a script's variable starts, a request parameter, or a variable whose
    /// name is computed at run time. By default none is set.
    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        delegate!(self.variable(name) or Ok(None))
    }

    /// The names for which [`variable`](Host::variable) has a value. By default none.
    fn variable_names(&mut self) -> io::Result<Vec<String>> {
        delegate!(self.variable_names() or Ok(Vec::new()))
    }

    /// A variable that the system computes, such as TCC's `_dow` or Dos9's `random`. It is asked
    /// for at each use, unless the caller has given it a value.
    fn internal_variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        delegate!(self.internal_variable(name))
    }

    /// Answers a status test that is not about finding a file.
    fn status(&mut self, test: Status, subject: &[u8]) -> io::Result<bool> {
        delegate!(self.status(test, subject))
    }

    /// Calls a function that the dialect does not define. `name` is in lower case.
    fn function(&mut self, name: &str, arguments: &[Value<'_>]) -> io::Result<Vec<u8>> {
        delegate!(self.function(name, arguments))
    }

    /// Describes the file or directory at `path`, if there is one. `path` holds no wildcard, and
    /// its separator is `/`.
    fn file(&mut self, path: &[u8]) -> io::Result<Option<FileInfo>> {
        delegate!(self.file(path))
    }

    /// The names in a directory, in any order; none if it cannot be listed.
    fn directory(&mut self, path: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        delegate!(self.directory(path))
    }

    /// Opens a file for reading.
    fn open(&mut self, path: &[u8]) -> io::Result<Box<dyn BufRead>> {
        delegate!(self.open(path))
    }

    /// The absolute form of a path, which need not exist.
    fn full_path(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        delegate!(self.full_path(path))
    }

    /// As [`full_path`](Host::full_path), with the symbolic links resolved.
    fn true_path(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        delegate!(self.true_path(path))
    }

    /// One of the times that are kept for a file or a directory.
    fn file_time(&mut self, path: &[u8], stamp: Stamp) -> io::Result<SystemTime> {
        delegate!(self.file_time(path, stamp))
    }

    /// The seconds by which local time is ahead of UTC at that moment. By default 0.
    fn utc_offset(&mut self, moment: SystemTime) -> io::Result<i32> {
        delegate!(self.utc_offset(moment) or Ok(0))
    }

    /// A random number in the range, which is not empty.
    fn random(&mut self, range: RangeInclusive<i64>) -> io::Result<i64> {
        delegate!(self.random(range))
    }

    /// Writes to a script's output or error stream.
    fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        delegate!(self.print(stream, text))
    }

    /// A script's standard input.
    fn input(&mut self) -> io::Result<&mut dyn BufRead> {
        delegate!(self.input())
    }

    /// Runs a command that the dialect does not define, and gives its exit code. An error of the
    /// kind [`NotFound`](io::ErrorKind::NotFound) says that there is no such command.
    fn command(&mut self, command: &mut Command<'_>) -> io::Result<i32> {
        delegate!(self.command(command))
    }

    /// The script that a CALL names, as [`Program::to_bytes`](crate::Program::to_bytes) gives it. It
    /// runs with this host. By default there is none, and the CALL is a [`command`](Host::command).
    fn script(&mut self, call: &Command<'_>) -> io::Result<Option<Vec<u8>>> {
        delegate!(self.script(call) or Ok(None))
    }

    /// The items of a FOR or DO loop with a switch that condc does not serve, such as `/O:d`.
    fn loop_items(&mut self, switches: &[&[u8]], list: &[&[u8]]) -> io::Result<Vec<Vec<u8>>> {
        delegate!(self.loop_items(switches, list))
    }

    /// Applies redirections in order, until the matching [`restore`](Host::restore). After an
    /// error none is in force.
    fn redirect(&mut self, redirections: &[Redirection<'_>]) -> io::Result<()> {
        delegate!(self.redirect(redirections))
    }

    /// Ends the latest [`redirect`](Host::redirect) or [`fork`](Host::fork), closing what it opened.
    fn restore(&mut self) -> io::Result<()> {
        delegate!(self.restore())
    }

    /// Makes a pipe, and a host for the stage that will run at one end of it on another thread.
    /// This host holds the other end until the matching [`restore`](Host::restore).
    ///
    /// In WebAssembly the producer ends before the consumer starts, so the pipe must never block.
    ///
    /// The fallback is not asked, since its stages would lack this host's own commands.
    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        let _ = stage;
        Err(unsupported("fork"))
    }

    /// Hears of each test in a program that was compiled to explain itself. By default it is
    /// ignored.
    fn trace(&mut self, trace: &Trace<'_>) -> io::Result<()> {
        delegate!(self.trace(trace) or Ok(()))
    }
}

/// Stands in when the caller gives no host.
pub(crate) struct NoHost;

impl Host for NoHost {
    fn variable(&mut self, _: &str) -> io::Result<Option<Vec<u8>>> {
        Err(unsupported("variable"))
    }
}

/// Asks the host for a variable.
pub(crate) fn ask(host: &mut dyn Host, name: &[u8]) -> Result<Option<Vec<u8>>, Fault> {
    let refused = |error| Fault::host(format_args!("read the variable {}", Shown(name)), error);
    host.variable(&String::from_utf8_lossy(name)).map_err(refused)
}
