//! The host that `eval` and `run` give a program.

use std::io::{self, Write};

use clap::Args;
use condc::{Dialect, Host, Stream, Trace};

use crate::options::Variables;

#[derive(Args)]
pub struct HostOptions {
    /// Show each test with its operands and its outcome
    #[arg(long)]
    pub explain: bool,

    /// Really start programs and write files
    #[arg(long)]
    exec: bool,
}

impl HostOptions {
    /// A condition has no arguments of its own, so it asks for their number and their list.
    pub fn for_condition(&self, dialect: Dialect, variables: &Variables) -> impl Host + use<> {
        let mut host = self.for_script(dialect, variables);
        let arguments = variables.arguments();
        host.variables.push(("#".into(), arguments.len().to_string().into_bytes()));
        host.variables.push(("*".into(), arguments.join(&b' ')));
        host
    }

    pub fn for_script(&self, _: Dialect, variables: &Variables) -> Terminal {
        let set = variables.texts().filter_map(|(name, text)| Some((name.into(), text?.into())));
        Terminal { variables: set.collect() }
    }
}

pub struct Terminal {
    variables: Vec<(String, Vec<u8>)>,
}

impl Host for Terminal {
    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(self.variables.iter().find(|it| it.0 == name).map(|it| it.1.clone()))
    }

    fn print(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        match stream {
            Stream::Output => io::stdout().write_all(text),
            _ => io::stderr().write_all(text),
        }
    }

    fn trace(&mut self, trace: &Trace<'_>) -> io::Result<()> {
        writeln!(io::stderr(), "{trace}")
    }
}
