//! The host that `eval` and `run` give a program: the system's, which also explains tests.

use std::io::{self, Write};

use clap::Args;
use condc::driver::failure::{Failure, Outcome};
use condc::driver::text_file;
use condc::{Host, Limits, Stage, SystemHost, Trace};

use crate::options::Variables;

#[derive(Args, Default)]
pub struct HostOptions {
    /// Show each test with its operands and its outcome
    #[arg(long)]
    pub explain: bool,

    /// Start programs and write files, where otherwise each is only reported
    #[arg(long)]
    exec: bool,
}

impl HostOptions {
    pub fn for_condition(&self, variables: &Variables) -> Terminal {
        let arguments = variables.arguments();
        let serves = Serves::Condition {
            count: arguments.len(),
            joined: arguments.join(&b' '),
            columns: Vec::new(),
        };
        Terminal { system: variables.system_host().execute(self.exec), serves }
    }

    pub fn for_script(&self, variables: &Variables) -> Terminal {
        let system = variables.system_host().execute(self.exec).with_script_reader(|path| {
            text_file::read(path, None, Limits::default().source_bytes)
                .map_err(|failure| io::Error::other(failure.to_string()))
        });
        Terminal { system, serves: Serves::Script }
    }
}

pub struct Terminal {
    system: SystemHost,
    serves: Serves,
}

#[derive(Clone)]
enum Serves {
    /// It has no arguments of its own, so it asks for their number and their text.
    Condition {
        count: usize,
        joined: Vec<u8>,
        /// The variables that only a row can give, although TCC has a `%date` and a `%time`.
        columns: Vec<String>,
    },
    Script,
}

impl Terminal {
    pub fn leaving_to_rows(mut self, names: impl IntoIterator<Item = String>) -> Self {
        if let Serves::Condition { columns, .. } = &mut self.serves {
            columns.extend(names);
        }
        self
    }

    /// Writes out what the program printed, ahead of its result or its error.
    pub fn finish<T>(mut self, outcome: Result<T, condc::Error>) -> Outcome<T> {
        let flushed = self.system.flush().map_err(Failure::writing_output);
        match (outcome?, flushed) {
            (result, Ok(()) | Err(Failure::ClosedOutput)) => Ok(result),
            (_, Err(failure)) => Err(failure),
        }
    }
}

impl Host for Terminal {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        Some(&mut self.system)
    }

    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(self.system.variable(name)?.or_else(|| match (&self.serves, name) {
            (Serves::Condition { count, .. }, "#") => Some(count.to_string().into_bytes()),
            (Serves::Condition { joined, .. }, "*") => Some(joined.clone()),
            _ => None,
        }))
    }

    fn internal_variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        match &self.serves {
            Serves::Condition { columns, .. }
                if columns.iter().any(|it| it.eq_ignore_ascii_case(name)) =>
            {
                Ok(None)
            }
            _ => self.system.internal_variable(name),
        }
    }

    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        Ok(Box::new(Self { system: self.system.fork_system(stage)?, serves: self.serves.clone() }))
    }

    /// It bypasses the script's redirections, and keeps out of the script's output.
    fn trace(&mut self, trace: &Trace<'_>) -> io::Result<()> {
        self.system.flush()?;
        let written = match self.serves {
            Serves::Condition { .. } => writeln!(io::stdout(), "{trace}"),
            Serves::Script => {
                io::stderr().write_all(format!("line {}: {trace}\n", trace.line).as_bytes())
            }
        };
        // That nobody reads the explanation must not change the result.
        written.or_else(|it| if it.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(it) })
    }
}
