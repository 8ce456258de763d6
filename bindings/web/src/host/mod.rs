//! The world of a program in the playground. It has a clock and an empty disk, and starts nothing.

mod streams;

use std::io::{self, BufRead};
use std::ops::RangeInclusive;

use condc::driver::variables::Variables;
use condc::internal::{self, Shell};
use condc::{Command, Dialect, FileInfo, Host, Redirection, Stage, Status, Stream};
use condc_vm::fault::Escaped;
use condc_vm::search::{drive_length, is_null};
use jiff::civil::DateTime;

pub use self::streams::Channel;
use self::streams::Streams;
use crate::request::{LocalTime, Request};

pub struct Sandbox {
    dialect: Dialect,
    given: Vec<(String, Vec<u8>)>,
    /// The names that the host must not compute, since a table's columns have them.
    columns: Vec<String>,
    now: LocalTime,
    chance: fastrand::Rng,
    /// Whether it serves the right side of a pipe.
    is_piped: bool,
    streams: Streams,
    /// What each open redirection or pipe replaced.
    suspended: Vec<Streams>,
}

impl Sandbox {
    /// Two for one request have the same clock and the same random numbers.
    pub fn new(request: &Request, variables: &Variables) -> Self {
        let given = variables.texts().filter_map(|(name, text)| Some((name.into(), text?.into())));
        Self {
            dialect: variables.dialect(),
            given: given.collect(),
            columns: Vec::new(),
            now: request.now,
            chance: fastrand::Rng::with_seed(request.seed.into()),
            is_piped: false,
            streams: Streams::new(),
            suspended: Vec::new(),
        }
    }

    /// A condition has no arguments of its own, so it asks for their number and their text.
    pub fn for_condition(request: &Request, variables: &Variables) -> Self {
        let (mut sandbox, arguments) = (Self::new(request, variables), variables.arguments());
        sandbox.given.push(("#".into(), arguments.len().to_string().into()));
        sandbox.given.push(("*".into(), arguments.join(&b' ')));
        sandbox
    }

    pub fn leaving_to_rows(self, columns: impl Iterator<Item = String>) -> Self {
        Self { columns: columns.collect(), ..self }
    }

    pub fn printed(&self) -> Vec<(Channel, String)> {
        self.streams.shown()
    }

    fn report(&self, action: &str, subject: &[u8]) -> io::Result<()> {
        let text = format!("would {action}: {}\n", Escaped(subject));
        self.streams.show(Channel::Undone, text.as_bytes())
    }

    fn suspend_for(&mut self, streams: Streams) {
        self.suspended.push(std::mem::replace(&mut self.streams, streams));
    }
}

impl Host for Sandbox {
    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        let key = self.dialect.fold_name(name);
        let given = self.given.iter().find(|(own, _)| self.dialect.fold_name(own) == key);
        Ok(given.map(|(_, text)| text.clone()))
    }

    fn variable_names(&mut self) -> io::Result<Vec<String>> {
        Ok(self.given.iter().map(|(name, _)| name.clone()).collect())
    }

    fn internal_variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        if self.columns.iter().any(|column| column.eq_ignore_ascii_case(name)) {
            return Ok(None);
        }
        match self.variable(name)? {
            None => internal::find(self.dialect, name).map(|it| it.value(self)).transpose(),
            given => Ok(given),
        }
    }

    fn status(&mut self, _: Status, _: &[u8]) -> io::Result<bool> {
        Ok(false)
    }

    fn file(&mut self, _: &[u8]) -> io::Result<Option<FileInfo>> {
        Ok(None)
    }

    fn directory(&mut self, _: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        Ok(Vec::new())
    }

    fn open(&mut self, path: &[u8]) -> io::Result<Box<dyn BufRead>> {
        if is_null(path) {
            return Ok(Box::new(io::empty()));
        }
        Err(io::Error::new(io::ErrorKind::NotFound, "the playground has no files"))
    }

    /// The working directory is the root. A path on a drive is spelt as Windows spells it.
    fn full_path(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        let (drive, rest) = path.split_at(drive_length(path));
        let mut parts = Vec::new();
        for part in rest.split(|&byte| byte == b'/') {
            match part {
                b"" | b"." => {}
                b".." => parts.truncate(parts.len().saturating_sub(1)),
                name => parts.push(name),
            }
        }
        parts.extend(rest.ends_with(b"/").then_some(&[][..]));
        let separator = if drive.is_empty() { b'/' } else { b'\\' };
        Ok([drive, &[separator], &parts.join(&separator)].concat())
    }

    fn true_path(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        self.full_path(path)
    }

    fn random(&mut self, range: RangeInclusive<i64>) -> io::Result<i64> {
        Ok(self.chance.i64(range))
    }

    fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        self.streams.print(stream, text)
    }

    fn input(&mut self) -> io::Result<&mut dyn BufRead> {
        Ok(self.streams.input())
    }

    fn command(&mut self, command: &mut Command<'_>) -> io::Result<i32> {
        self.report("run", command.text()).map(|()| 0)
    }

    fn redirect(&mut self, redirections: &[Redirection<'_>]) -> io::Result<()> {
        let mut streams = self.streams.share();
        for &redirection in redirections {
            match redirection {
                Redirection::Read(path) => self.open(path).map(|_| streams.read_nothing())?,
                Redirection::Write(stream, path) | Redirection::Append(stream, path) => {
                    let appends = matches!(redirection, Redirection::Append(..));
                    if !is_null(path) {
                        self.report(if appends { "append to" } else { "write" }, path)?;
                    }
                    streams.discard(stream);
                }
                Redirection::Merge(stream) => streams.merge(stream),
                Redirection::PipeErrors => streams.pipe_errors(),
                // What would be so encoded is dropped anyway.
                Redirection::Utf16(_) | Redirection::Latin1(_) => {}
                _ => return Err(io::ErrorKind::Unsupported.into()),
            }
        }
        self.suspend_for(streams);
        Ok(())
    }

    fn restore(&mut self) -> io::Result<()> {
        if let Some(outer) = self.suspended.pop() {
            self.streams = outer;
        }
        Ok(())
    }

    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        let (producer, consumer) = self.streams.piped();
        let is_consumer = stage == Stage::Consumer;
        let (own, streams) = if is_consumer { (producer, consumer) } else { (consumer, producer) };
        self.suspend_for(own);
        Ok(Box::new(Self {
            given: self.given.clone(),
            columns: self.columns.clone(),
            chance: self.chance.fork(),
            is_piped: self.is_piped || is_consumer,
            streams,
            suspended: Vec::new(),
            ..*self
        }))
    }
}

impl Shell for Sandbox {
    fn now(&self) -> DateTime {
        let (year, month, day, hour, minute, second, nanosecond) = self.now;
        DateTime::new(year, month, day, hour, minute, second, nanosecond).unwrap_or(DateTime::MIN)
    }

    fn is_piped(&self) -> bool {
        self.is_piped
    }

    fn process_id(&self) -> u32 {
        1
    }
}
