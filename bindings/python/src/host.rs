//! The host of a condition in Python: the user's functions, the row, and files if they are allowed.

use std::io;

use condc::{Command, Host, Stage, SystemHost, Trace, Value};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::inputs::Inputs;
use crate::row::look_up;
use crate::value::{Reading, to_python};

/// What the condition is being run on.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Row(&'a Bound<'a, PyAny>),
    /// For each variable, whether it has a column.
    Columns(&'a [bool]),
}

pub struct PythonHost<'a> {
    inputs: &'a Inputs,
    subject: Subject<'a>,
    system: Option<Box<SystemHost>>,
    pub traces: Vec<String>,
}

impl<'a> PythonHost<'a> {
    #[inline]
    pub fn new(inputs: &'a Inputs, subject: Subject<'a>) -> Self {
        Self { inputs, subject, system: None, traces: Vec::new() }
    }

    fn system(&mut self) -> io::Result<&mut SystemHost> {
        if !self.inputs.reads_files {
            return Err(refusal("this looks at the machine, which `files=True` allows"));
        }
        Ok(self.system.get_or_insert_with(|| Box::new(SystemHost::new(self.inputs.dialect))))
    }

    fn is_given(&self, name: &str) -> io::Result<bool> {
        Ok(match self.subject {
            Subject::Row(row) => {
                look_up(self.inputs, row, name).map_err(io::Error::other)?.is_some()
            }
            Subject::Columns(given) => (self.inputs.variables.iter().zip(given))
                .any(|(variable, given)| *given && variable.name().eq_ignore_ascii_case(name)),
        })
    }
}

fn refusal(message: &str) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, message)
}

/// The system's host would only report it, and let it count as a success.
fn no_command() -> io::Error {
    refusal("a condition in Python starts no program")
}

/// The methods that look at the machine. The default would refuse them in Rust's terms.
macro_rules! ask_the_system {
    ($($method:ident($($argument:ident: $type:ty),*) -> $answer:ty;)*) => {$(
        fn $method(&mut self, $($argument: $type),*) -> io::Result<$answer> {
            self.system()?.$method($($argument),*)
        }
    )*};
}

impl Host for PythonHost<'_> {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        Some(self.system().ok()?)
    }

    ask_the_system! {
        status(test: condc::Status, subject: &[u8]) -> bool;
        file(path: &[u8]) -> Option<condc::FileInfo>;
        directory(path: &[u8]) -> Vec<Vec<u8>>;
        open(path: &[u8]) -> Box<dyn io::BufRead>;
        full_path(path: &[u8]) -> Vec<u8>;
        true_path(path: &[u8]) -> Vec<u8>;
        file_time(path: &[u8], stamp: condc::Stamp) -> std::time::SystemTime;
        random(range: std::ops::RangeInclusive<i64>) -> i64;
    }

    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        let Subject::Row(row) = self.subject else {
            return Err(refusal("a frame serves only the names that the condition spells out"));
        };
        let text = |name: &str| {
            let cell = look_up(self.inputs, row, name).map_err(io::Error::other)?;
            let value = cell.as_ref().map(|it| it.value()).filter(|it| *it != Value::Unset);
            Ok(value.map(|it| it.text().to_vec()))
        };
        // A condition's arguments are its variables `1`, `2` and so on.
        let arguments = || {
            let texts = (1_usize..).map_while(|number| text(&number.to_string()).transpose());
            texts.collect::<io::Result<Vec<_>>>()
        };
        Ok(match (text(name)?, name) {
            (None, "#") => Some(arguments()?.len().to_string().into_bytes()),
            (None, "*") => Some(arguments()?.join(&b' ')),
            (given, _) => given,
        })
    }

    /// A gap in a column named `date` is no reason to take today's.
    fn internal_variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        if self.is_given(name)? { Ok(None) } else { self.system()?.internal_variable(name) }
    }

    fn function(&mut self, name: &str, arguments: &[Value<'_>]) -> io::Result<Vec<u8>> {
        let call = |py: Python<'_>| {
            let Some(function) = self.inputs.functions.bind(py).get_item(name)? else {
                return Ok(None);
            };
            let arguments = arguments.iter().map(|&it| to_python(py, it));
            let result =
                function.call1(PyTuple::new(py, arguments.collect::<PyResult<Vec<_>>>()?)?)?;
            let cell =
                Reading::plain().cell(result, || format!("the result of the function `{name}`"))?;
            Ok(Some(cell.value().text().to_vec()))
        };
        let result: PyResult<_> = Python::attach(call);
        result
            .map_err(io::Error::other)?
            .ok_or_else(|| refusal("`functions` has none of that name"))
    }

    fn command(&mut self, _: &mut Command<'_>) -> io::Result<i32> {
        Err(no_command())
    }

    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        Ok(Box::new(StageHost(self.system()?.fork_system(stage)?)))
    }

    fn trace(&mut self, trace: &Trace<'_>) -> io::Result<()> {
        self.traces.push(trace.to_string());
        Ok(())
    }
}

/// Serves a pipe's stage, as of TCC's `@EXECSTR`. Its thread cannot have the GIL, and so no functions.
struct StageHost(SystemHost);

impl Host for StageHost {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        Some(&mut self.0)
    }

    fn variable(&mut self, _: &str) -> io::Result<Option<Vec<u8>>> {
        Err(refusal("a pipe serves only the names that the condition spells out"))
    }

    fn command(&mut self, _: &mut Command<'_>) -> io::Result<i32> {
        Err(no_command())
    }

    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        Ok(Box::new(Self(self.0.fork_system(stage)?)))
    }
}
