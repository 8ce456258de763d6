//! The system, as far as a condition from C may use it.

use std::io;

use condc::{Command, Dialect, Host, Redirection, Stage, Stream, SystemHost};

/// It refuses what a bare [`SystemHost`] would report on standard error and take for a success.
pub(crate) struct StrictSystem(SystemHost);

impl StrictSystem {
    pub fn new(dialect: Dialect) -> Self {
        Self(SystemHost::new(dialect))
    }
}

pub(crate) fn unsupported<T>(why: &str) -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::Unsupported, why))
}

impl Host for StrictSystem {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        Some(&mut self.0)
    }

    fn command(&mut self, _: &mut Command<'_>) -> io::Result<i32> {
        unsupported("the C library starts no program")
    }

    fn redirect(&mut self, _: &[Redirection<'_>]) -> io::Result<()> {
        unsupported("the C library redirects nothing")
    }

    /// The caller has no way to flush.
    fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        self.0.print(stream, text).and_then(|()| self.0.flush())
    }

    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        Ok(Box::new(Self(self.0.fork_system(stage)?)))
    }
}
