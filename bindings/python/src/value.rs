//! Python's objects as the library's values, and back.

use condc::{Type, Value};
use condc_vm::Wanted;
use condc_vm::fault::Shown;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyString, PyTuple};

use crate::spelling::Spelling;

/// Every whole float below this stands for just one integer.
const EXACT_FLOATS: f64 = (1_u64 << 53) as f64;

/// A value, with the object that owns its text.
pub enum Cell {
    Plain(Value<'static>),
    Str(PyBackedStr),
    Bytes(Box<[u8]>),
}

impl Cell {
    #[inline]
    pub fn copy_of(value: Value<'_>) -> Self {
        match value {
            Value::Int(number) => Cell::Plain(Value::Int(number)),
            Value::Float(number) => Cell::Plain(Value::Float(number)),
            Value::Bool(truth) => Cell::Plain(Value::Bool(truth)),
            Value::Text(text) => Cell::Bytes(text.into()),
            _ => Cell::Plain(Value::Unset),
        }
    }

    #[inline]
    pub fn value(&self) -> Value<'_> {
        match self {
            Cell::Plain(value) => *value,
            Cell::Str(text) => Value::Text(text.as_bytes()),
            Cell::Bytes(bytes) => Value::Text(bytes),
        }
    }
}

/// How one variable takes its values, whether from rows or from columns.
#[derive(Clone, Copy)]
pub struct Reading {
    pub wanted: Wanted,
    pub spelling: Spelling,
}

impl Reading {
    /// Reads a value with no variable to ask.
    pub fn plain() -> Self {
        Self { wanted: Wanted { ty: None, is_strict: false }, spelling: Spelling::default() }
    }

    /// pandas makes floats of the integers in a column with gaps.
    #[inline]
    pub fn undoes_floats(self) -> bool {
        self.wanted.ty.map_or(self.wanted.is_strict, |ty| matches!(ty, Type::Int | Type::Id))
    }

    #[inline]
    pub fn adapt(self, value: Value<'_>) -> Value<'_> {
        match value {
            Value::Float(number) if number.is_nan() => Value::Unset,
            Value::Float(number)
                if self.undoes_floats() && number.fract() == 0.0 && number.abs() < EXACT_FLOATS =>
            {
                Value::Int(number as i64)
            }
            Value::Bool(truth) => {
                self.spelling.truths.map_or(value, |words| words[usize::from(truth)].into())
            }
            other => other,
        }
    }

    /// The value of a built-in object, which owns the text.
    #[inline(always)]
    pub fn borrow<'o>(self, object: &'o Bound<'_, PyAny>) -> Option<Value<'o>> {
        Some(if let Ok(number) = object.cast_exact::<PyFloat>() {
            self.adapt(Value::Float(number.value()))
        } else if let Ok(text) = object.cast_exact::<PyString>() {
            text.to_str().ok()?.into()
        } else if object.is_exact_instance_of::<PyInt>() {
            Value::Int(object.extract().ok()?)
        } else if object.is_none() {
            Value::Unset
        } else if let Ok(truth) = object.cast_exact::<PyBool>() {
            self.adapt(Value::Bool(truth.is_true()))
        } else {
            object.cast_exact::<PyBytes>().ok()?.as_bytes().into()
        })
    }

    /// `place` says where the object stands, in case it cannot be read.
    #[inline]
    pub fn cell(self, object: Bound<'_, PyAny>, place: impl FnOnce() -> String) -> PyResult<Cell> {
        match self.builtin(&object) {
            Some(cell) => Ok(cell),
            None => self.other(&object)?.ok_or_else(|| refusal(&object, &place())),
        }
    }

    #[inline(always)]
    fn builtin(self, object: &Bound<'_, PyAny>) -> Option<Cell> {
        if let Ok(text) = object.cast_exact::<PyString>() {
            return text.clone().try_into().map(Cell::Str).ok();
        }
        self.borrow(object).map(Cell::copy_of)
    }

    #[inline(never)]
    fn other(self, object: &Bound<'_, PyAny>) -> PyResult<Option<Cell>> {
        static PLAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let plain = PLAIN.import(object.py(), "condc._values", "plain")?.call1((object,))?;
        if !plain.is_instance_of::<PyTuple>() {
            return Ok(self.builtin(&plain));
        }
        if let Some(iso) = plain.getattr_opt("iso")? {
            let iso: PyBackedStr = iso.extract()?;
            return Ok(Some(Cell::Bytes(self.spelling.moment(iso.as_bytes()))));
        }
        let digits: PyBackedStr = plain.getattr("digits")?.extract()?;
        Ok(Some(match self.wanted.decimal(digits.as_bytes()) {
            Value::Int(number) => Cell::Plain(Value::Int(number)),
            Value::Float(number) => Cell::Plain(Value::Float(number)),
            _ => Cell::Str(digits),
        }))
    }
}

#[cold]
fn refusal(object: &Bound<'_, PyAny>, place: &str) -> PyErr {
    let class = object.get_type().name().map(|it| it.to_string()).unwrap_or_default();
    PyTypeError::new_err(format!(
        "{place} is of the type {}; give text, a number, a bool, a date or None",
        Shown(class)
    ))
}

/// Bytes that are no UTF-8 become surrogates, as in a file's name.
pub fn to_python<'py>(py: Python<'py>, value: Value<'_>) -> PyResult<Bound<'py, PyAny>> {
    let text = value.text();
    match str::from_utf8(&text) {
        Ok(text) => text.into_bound_py_any(py),
        Err(_) => PyBytes::new(py, &text).call_method1("decode", ("utf-8", "surrogateescape")),
    }
}
