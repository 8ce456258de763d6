//! What a condition or a set takes from outside: its variables, functions and files.

use condc::usage::reading_truths_as_words;
use condc::{Compiler, Dialect, Variable};
use condc_vm::Wanted;
use foldhash::HashSet;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::errors::input_error;
use crate::value::Reading;

/// The functions by name in lower case, whether files may be read, and the limits by name.
pub type Grants = (Py<PyDict>, bool, Vec<(String, u64)>);

pub struct Slot {
    pub key: Py<PyString>,
    pub reading: Reading,
}

#[pyclass(frozen, module = "condc._native")]
pub struct Inputs {
    pub dialect: Dialect,
    pub variables: Box<[Variable]>,
    pub slots: Box<[Slot]>,
    pub functions: Py<PyDict>,
    pub reads_files: bool,
    limits: Vec<(String, u64)>,
}

impl Inputs {
    /// `worded` are the names of the variables whose truth values are words.
    pub fn new(
        py: Python<'_>,
        dialect: Dialect,
        variables: &[Variable],
        worded: &HashSet<String>,
        (functions, reads_files, limits): Grants,
    ) -> PyResult<Py<Self>> {
        let is_strict = dialect == Dialect::Golf;
        let slot = |variable: &Variable| Slot {
            key: PyString::intern(py, variable.name()).unbind(),
            reading: Reading {
                wanted: Wanted { ty: variable.ty(), is_strict },
                truths_are_words: !is_strict
                    && variable.ty().is_none()
                    && worded.contains(variable.name()),
            },
        };
        let slots = variables.iter().map(slot).collect();
        Py::new(
            py,
            Self { dialect, variables: variables.into(), slots, functions, reads_files, limits },
        )
    }
}

#[pymethods]
impl Inputs {
    #[getter]
    fn dialect(&self) -> &'static str {
        self.dialect.name()
    }

    #[getter]
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.slots.iter().map(|slot| &slot.key))
    }

    #[getter]
    fn have_defaults(&self) -> Vec<bool> {
        self.variables.iter().map(Variable::has_default).collect()
    }

    #[getter]
    fn grants(&self, py: Python<'_>) -> Grants {
        (self.functions.clone_ref(py), self.reads_files, self.limits.clone())
    }

    fn find_columns(&self, columns: Vec<String>) -> PyResult<Vec<Option<usize>>> {
        let columns: Vec<&str> = columns.iter().map(String::as_str).collect();
        Variable::find_columns(&self.variables, &columns).map_err(input_error)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.functions)
    }
}

/// Whether it is worth asking for [`worded`].
pub fn mentions_truth(text: &[u8]) -> bool {
    let has = |word: &[u8]| text.windows(word.len()).any(|it| it.eq_ignore_ascii_case(word));
    has(b"true") || has(b"false")
}

/// The variables that these conditions compare with the word `true` or `false`, and with no digit.
pub fn worded(
    compiler: &Compiler,
    conditions: impl Iterator<Item = impl AsRef<str>>,
) -> HashSet<String> {
    let mut probe = compiler.start_rules(Some(&|_| None));
    for (number, condition) in conditions.enumerate() {
        // A saved condition runs even if this release would refuse its source.
        let _ = probe.add(&number.to_string(), condition.as_ref());
    }
    let (set, uses) = probe.finish();
    reading_truths_as_words(set.variables(), &uses).map(|it| it.name().to_owned()).collect()
}
