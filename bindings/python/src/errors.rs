//! The library's errors as Python's exceptions.

use std::error::Error as _;
use std::io;

use condc::{Error, ErrorKind};
use condc_vm::fault::Fault;
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub fn compile_error(error: Error) -> PyErr {
    raise("CompileError", &error)
}

/// What a user's function raised comes back as it was.
#[cold]
pub fn eval_error(error: Error) -> PyErr {
    let raised = host_error(&error).and_then(|it| it.get_ref()?.downcast_ref::<PyErr>());
    match raised {
        Some(raised) => Python::attach(|py| raised.clone_ref(py)),
        None => raise("EvalError", &error),
    }
}

pub fn input_error(fault: Fault) -> PyErr {
    eval_error(Error::new(fault, None))
}

pub fn warning<'py>(py: Python<'py>, warning: &Error) -> PyResult<Bound<'py, PyAny>> {
    instance(py, "CompileWarning", warning)
}

/// Says in which row of a list an exception arose, and otherwise leaves it as it is.
pub fn note_row(py: Python<'_>, error: PyErr, row: usize) -> PyErr {
    let noted = py
        .import("condc._errors")
        .and_then(|it| it.call_method1("note_row", (error.value(py), row)));
    noted.err().unwrap_or(error)
}

fn host_error(error: &Error) -> Option<&io::Error> {
    error.source()?.downcast_ref()
}

fn raise(class: &str, error: &Error) -> PyErr {
    Python::attach(|py| instance(py, class, error).map_or_else(|it| it, PyErr::from_value))
}

fn instance<'py>(py: Python<'py>, class: &str, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    let place = PyDict::new(py);
    place.set_item("message", error.message())?;
    place.set_item("line", error.line())?;
    place.set_item("column", error.column())?;
    place.set_item("help", error.help())?;
    place.set_item("row", error.row())?;
    place.set_item("rule", error.rule_name())?;
    let made =
        py.import("condc._errors")?.call_method(class, (error.to_string(),), Some(&place))?;
    if let Some(advice) = advice(error) {
        made.call_method1("add_note", (advice,))?;
    }
    Ok(made)
}

/// What the library's help cannot know of Python.
fn advice(error: &Error) -> Option<&'static str> {
    if error.help() == Fault::undefined("").help() {
        return Some("None and NaN are unset. With `missing=\"false\"`, such a row is false.");
    }
    (error.kind() == ErrorKind::Limit).then_some("In Python, `limits={NAME: N}` sets a limit.")
}
