//! The host that uses real files and processes.

mod directory;
mod encoding;
mod input;
mod navigation;
mod platform;
mod programs;
mod scripts;
mod streams;
mod variables;

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, Write};
use std::ops::RangeInclusive;
use std::path::Path;
use std::time::SystemTime;

use condc_vm::fault::{Escaped, Shown};
use condc_vm::search::{self, PathStyle, Search};
use condc_vm::{Command, FileInfo, Host, Limits, Redirection, Stage, Stamp, Status, Stream, Value};

use crate::dialect::Dialect;
use crate::internal::{self, Shell};
use directory::Directory;
use encoding::Encoding;
use streams::Streams;
use variables::Variables;

/// The [`Host`] of the machine that this runs on: its files, clock, streams and programs.
///
/// It reads files, but starts no program and writes no file unless [`execute`](Self::execute)
/// allows that. It has its own working directory and variables, and never changes the process's.
///
/// ```
/// use condc::{Dialect, SystemHost, Vm};
///
/// let program = condc::compile(Dialect::Tcc, "isdir . .and. not exist no-such-*.txt")?;
/// assert!(Vm::new(&program).eval_with(&[], &mut SystemHost::new(Dialect::Tcc))?);
/// # Ok::<(), condc::Error>(())
/// ```
pub struct SystemHost {
    dialect: Dialect,
    executes: bool,
    /// Whether it serves the right side of a pipe.
    is_piped: bool,
    variables: Variables,
    directory: Directory,
    /// Where each PUSHD started.
    left_directories: Vec<Vec<u8>>,
    read_script: fn(&Path) -> io::Result<String>,
    streams: Streams,
    /// What each open redirection or pipe replaced.
    suspended: Vec<Streams>,
}

impl SystemHost {
    /// A host for programs of this dialect, on the process's streams and working directory.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            executes: false,
            is_piped: false,
            variables: Variables::new(dialect),
            directory: Directory::default(),
            left_directories: Vec::new(),
            read_script: scripts::read_utf8,
            streams: Streams::of_process(),
            suspended: Vec::new(),
        }
    }

    /// Gives a variable the value that it starts with. Names are compared as the dialect does.
    ///
    /// In TCC and Dos9 any other variable comes from the environment, which an unset value hides.
    #[must_use]
    pub fn with_variable<'v>(mut self, name: &str, value: impl Into<Value<'v>>) -> Self {
        self.variables.set(name, value.into());
        self
    }

    /// Whether to start programs and write files. By default each command and each write is only
    /// reported on the process's standard error, and counts as a success.
    #[must_use]
    pub fn execute(mut self, execute: bool) -> Self {
        self.executes = execute;
        self
    }

    /// Sets how the file of a called script becomes text. By default it must be UTF-8.
    #[must_use]
    pub fn with_script_reader(mut self, read: fn(&Path) -> io::Result<String>) -> Self {
        self.read_script = read;
        self
    }

    /// Writes out what was printed. Dropping the host does so too, but cannot report a failure.
    ///
    /// # Errors
    /// If the output cannot be written.
    pub fn flush(&mut self) -> io::Result<()> {
        self.streams.flush()
    }

    /// As [`Host::fork`], but gives the stage's host as it is, for a host of your own to wrap.
    ///
    /// # Errors
    /// If the output cannot be written, or the system has no pipe to spare.
    pub fn fork_system(&mut self, stage: Stage) -> io::Result<Self> {
        let (own, forked) = self.streams.piped(stage)?;
        self.suspend_for(own);
        Ok(Self {
            dialect: self.dialect,
            executes: self.executes,
            is_piped: self.is_piped || stage == Stage::Consumer,
            variables: self.variables.clone(),
            directory: self.directory.clone(),
            left_directories: self.left_directories.clone(),
            read_script: self.read_script,
            streams: forked,
            suspended: Vec::new(),
        })
    }

    fn suspend_for(&mut self, streams: Streams) {
        self.suspended.push(std::mem::replace(&mut self.streams, streams));
    }

    /// Turns a path as a script wrote it into one for [`Directory`].
    fn locate(&mut self, written: &[u8]) -> io::Result<Vec<u8>> {
        let style = if self.dialect == Dialect::Tcc { PathStyle::Dos } else { PathStyle::Plain };
        let located = Search::new(self, Limits::default(), style).locate(written);
        located.map_err(|fault| io::Error::other(fault.message()))
    }

    /// Opens the file of a redirection. `None` is the null device.
    fn open_for(&mut self, redirection: Redirection, written: &[u8]) -> io::Result<Option<File>> {
        let path = self.locate(written)?;
        if platform::is_null_device(&path) || search::is_null(&path) {
            return Ok(None);
        }
        let mut options = File::options();
        let (options, write) = match redirection {
            Redirection::Write(..) => (options.write(true).create(true).truncate(true), "write"),
            Redirection::Append(..) => (options.append(true).create(true), "append to"),
            _ => return self.directory.open(&path, options.read(true)).map(Some),
        };
        if self.executes {
            return self.directory.open(&path, options).map(Some);
        }
        self.report(write, &path).map(|()| None)
    }

    /// Tells the user what was left undone, past any redirection that could hide it.
    fn report(&mut self, action: &str, subject: &[u8]) -> io::Result<()> {
        self.flush()?;
        io::stderr().write_all(format!("would {action}: {}\n", Escaped(subject)).as_bytes())
    }
}

/// Whether the dialect is a command shell's, with an environment and a `CD`.
fn is_shell(dialect: Dialect) -> bool {
    matches!(dialect, Dialect::Tcc | Dialect::Dos9)
}

impl Host for SystemHost {
    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(self.variables.get(name))
    }

    fn variable_names(&mut self) -> io::Result<Vec<String>> {
        Ok(self.variables.names())
    }

    fn internal_variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        if let Some(given) = self.variables.get(name) {
            return Ok(Some(given));
        }
        internal::find(self.dialect, name).map(|it| it.value(self)).transpose()
    }

    fn status(&mut self, test: Status, subject: &[u8]) -> io::Result<bool> {
        let holds = match test {
            Status::Readable => platform::is_readable,
            Status::Writable => platform::is_writable,
            Status::Running => platform::is_running,
            Status::DriveReady => {
                return Ok(self.directory.is_ready(&PathStyle::Dos.for_host(subject)));
            }
            _ => return Ok(false),
        };
        let path = self.locate(subject)?;
        Ok(self.directory.resolve(&path).is_ok_and(|path| holds(&path)))
    }

    fn function(&mut self, _: &str, _: &[Value<'_>]) -> io::Result<Vec<u8>> {
        let message = "it is unknown; only a host that implements `Host::function` can add one";
        Err(io::Error::new(io::ErrorKind::Unsupported, message))
    }

    fn file(&mut self, path: &[u8]) -> io::Result<Option<FileInfo>> {
        // A script may ask about the very file that it prints to.
        self.streams.flush_to_file()?;
        Ok(self.directory.describe(path))
    }

    fn directory(&mut self, path: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        Ok(self.directory.list(path))
    }

    fn open(&mut self, path: &[u8]) -> io::Result<Box<dyn BufRead>> {
        if search::is_null(path) {
            return Ok(Box::new(io::empty()));
        }
        self.streams.flush_to_file()?;
        let file = File::open(self.directory.resolve(path)?)?;
        Ok(Box::new(input::buffered(file.into())))
    }

    fn full_path(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        self.directory.absolute(path)
    }

    fn true_path(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        self.directory.canonical(path)
    }

    fn file_time(&mut self, path: &[u8], stamp: Stamp) -> io::Result<SystemTime> {
        self.streams.flush_to_file()?;
        let metadata = self.directory.resolve(path)?.metadata()?;
        match stamp {
            Stamp::Accessed => metadata.accessed(),
            Stamp::Created => metadata.created(),
            _ => metadata.modified(),
        }
    }

    fn utc_offset(&mut self, moment: SystemTime) -> io::Result<i32> {
        let moment = jiff::Timestamp::try_from(moment).map_err(io::Error::other)?;
        Ok(jiff::tz::TimeZone::system().to_offset(moment).seconds())
    }

    fn random(&mut self, range: RangeInclusive<i64>) -> io::Result<i64> {
        if range.is_empty() {
            Err(io::ErrorKind::InvalidInput.into())
        } else {
            Ok(fastrand::i64(range))
        }
    }

    fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        self.streams.print(stream, text)
    }

    fn input(&mut self) -> io::Result<&mut dyn BufRead> {
        self.streams.input()
    }

    fn command(&mut self, command: &mut Command<'_>) -> io::Result<i32> {
        if !self.executes {
            return self.report("run", command.text()).map(|()| 0);
        }
        let moved = is_shell(self.dialect).then(|| self.navigate(command)).flatten();
        moved.unwrap_or_else(|| self.start(command))
    }

    fn script(&mut self, call: &Command<'_>) -> io::Result<Option<Vec<u8>>> {
        self.compile_called(call)
    }

    fn loop_items(&mut self, switches: &[&[u8]], _: &[&[u8]]) -> io::Result<Vec<Vec<u8>>> {
        let message = format!(
            "the switches {} need a host that implements `Host::loop_items`",
            Shown(switches.join(&b' '))
        );
        Err(io::Error::new(io::ErrorKind::Unsupported, message))
    }

    fn redirect(&mut self, redirections: &[Redirection<'_>]) -> io::Result<()> {
        let mut streams = self.streams.share()?;
        for &redirection in redirections {
            match redirection {
                Redirection::Read(path) => streams.read_from(self.open_for(redirection, path)?),
                Redirection::Write(stream, path) | Redirection::Append(stream, path) => {
                    streams.write_to(stream, self.open_for(redirection, path)?);
                }
                Redirection::Merge(stream) => streams.merge(stream),
                Redirection::Utf16(stream) => streams.encode(stream, Encoding::Utf16)?,
                Redirection::Latin1(stream) => streams.encode(stream, Encoding::Latin1)?,
                Redirection::PipeErrors => streams.pipe_errors(),
                _ => return Err(io::ErrorKind::Unsupported.into()),
            }
        }
        self.suspend_for(streams);
        Ok(())
    }

    fn restore(&mut self) -> io::Result<()> {
        let Some(outer) = self.suspended.pop() else { return Ok(()) };
        std::mem::replace(&mut self.streams, outer).flush()
    }

    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        Ok(Box::new(self.fork_system(stage)?))
    }
}

impl Shell for SystemHost {
    fn now(&self) -> jiff::civil::DateTime {
        jiff::ZonedDateTime::now().datetime()
    }

    fn process_id(&self) -> u32 {
        std::process::id()
    }

    fn terminal_size(&self) -> Option<(u16, u16)> {
        terminal_size::terminal_size().map(|(width, height)| (width.0, height.0))
    }

    fn is_piped(&self) -> bool {
        self.is_piped
    }
}

impl fmt::Debug for SystemHost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SystemHost")
            .field("dialect", &self.dialect)
            .field("executes", &self.executes)
            .finish_non_exhaustive()
    }
}
