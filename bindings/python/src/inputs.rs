//! What a condition or a set takes from outside: its variables, functions and files.

use condc::{Dialect, Variable};
use condc_vm::Wanted;
use foldhash::HashMap;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::errors::input_error;
use crate::spelling::Spelling;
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
    pub fn new(
        py: Python<'_>,
        dialect: Dialect,
        variables: &[Variable],
        spellings: &HashMap<String, Spelling>,
        (functions, reads_files, limits): Grants,
    ) -> PyResult<Py<Self>> {
        let is_strict = dialect == Dialect::Golf;
        let slot = |variable: &Variable| {
            let mut spelling = spellings.get(variable.name()).copied().unwrap_or_default();
            // A word would not be of the variable's type.
            spelling.truths.take_if(|_| is_strict || variable.ty().is_some());
            let reading = Reading { wanted: Wanted { ty: variable.ty(), is_strict }, spelling };
            Slot { key: PyString::intern(py, variable.name()).unbind(), reading }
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
    fn have_mixed_truths(&self) -> Vec<bool> {
        self.slots.iter().map(|it| it.reading.spelling.has_mixed_truths).collect()
    }

    #[getter]
    fn have_mixed_moments(&self) -> Vec<bool> {
        self.slots.iter().map(|it| it.reading.spelling.has_mixed_moments).collect()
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
