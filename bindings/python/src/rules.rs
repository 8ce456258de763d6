//! A compiled set of rules.

use condc::{Compiler, Dialect, Matcher, Matches, Reach, RuleSet};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::errors::{compile_error, eval_error, warning};
use crate::host::{PythonHost, Subject};
use crate::inputs::{Grants, Inputs};
use crate::options::{Options, read_limits};
use crate::pool::{Pool, pool};
use crate::row::for_each_row;
use crate::spelling::{may_have_spellings, spellings};
use crate::sweep::sweep;

/// A name and a condition.
type Rule = (PyBackedStr, PyBackedStr);

#[pyclass(frozen, subclass, module = "condc._native")]
pub struct Rules {
    set: RuleSet,
    names: Box<[Py<PyString>]>,
    #[pyo3(get, name = "_inputs")]
    inputs: Py<Inputs>,
    matchers: Pool<Matcher>,
}

#[derive(FromPyObject)]
enum Origin<'py> {
    Saved(Bound<'py, PyBytes>),
    Source(Bound<'py, Options>, Vec<Rule>),
}

#[pyfunction]
pub fn is_saved_set(bytes: &[u8]) -> bool {
    condc_vm::is_saved_set(bytes)
}

#[pymethods]
impl Rules {
    #[new]
    fn new(py: Python<'_>, origin: Origin<'_>, grants: Grants) -> PyResult<Self> {
        let limits = read_limits(&grants.2)?;
        let (set, has_spellings) = match origin {
            Origin::Saved(bytes) => {
                let bytes = bytes.as_bytes();
                let set = py.detach(|| RuleSet::from_bytes_with(bytes, limits));
                (set.map_err(compile_error)?, may_have_spellings(bytes))
            }
            Origin::Source(options, rules) => {
                let has_spellings = rules.iter().any(|it| may_have_spellings(it.1.as_bytes()));
                (compile(py, options.get(), &rules)?, has_spellings)
            }
        };
        let compiler = match set.is_empty() {
            true => Compiler::new(Dialect::Tcc),
            false => Compiler::of(&set.program(0)).map_err(compile_error)?.limits(limits),
        };
        let sources = (0..set.len()).map(|rule| set.program(rule).source().to_owned());
        let spelt = if has_spellings { spellings(&compiler, sources) } else { Default::default() };
        Ok(Self {
            names: set.names().map(|name| PyString::new(py, name).unbind()).collect(),
            inputs: Inputs::new(py, compiler.dialect(), set.variables(), &spelt, grants)?,
            matchers: pool(set.clone(), Matcher::new),
            set,
        })
    }

    /// The names of the rules, in their order.
    #[getter]
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.names)
    }

    fn __len__(&self) -> usize {
        self.set.len()
    }

    /// The listing of the index and the rules, whose text may change between releases.
    fn dump(&self) -> String {
        self.set.to_string()
    }

    /// The saved form, which `condc.load`, the `condc` command and later releases open.
    fn to_bytes(&self) -> Vec<u8> {
        self.set.to_bytes()
    }

    #[staticmethod]
    fn _warnings<'py>(
        py: Python<'py>,
        options: &Options,
        rules: Vec<Rule>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let mut warnings = Vec::new();
        for (number, (name, condition)) in rules.iter().enumerate() {
            py.check_signals()?;
            for own in options.compiler.check(condition).warnings() {
                warnings.push(warning(py, &own.clone().in_rule(number, name))?);
            }
        }
        Ok(warnings)
    }

    fn _match_row<'py>(
        &self,
        row: &Bound<'py, PyAny>,
        is_first: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let ((matcher, reader), inputs) = (&mut *self.matchers.get(), self.inputs.get());
        let host = &mut PythonHost::new(inputs, Subject::Row(row));
        reader.with_values(inputs, row, |values| match is_first {
            true => {
                let first = matcher.first_with(values, host).map_err(eval_error)?;
                self.answer(row.py(), first.as_slice(), is_first)
            }
            false => {
                self.answer(row.py(), matcher.all_with(values, host).map_err(eval_error)?, is_first)
            }
        })
    }

    fn _match_rows<'py>(
        &self,
        rows: &Bound<'py, PyAny>,
        is_first: bool,
    ) -> PyResult<Bound<'py, PyList>> {
        let answers = PyList::empty(rows.py());
        for_each_row(rows, |row| answers.append(self._match_row(row, is_first)?))?;
        Ok(answers)
    }

    fn _match_parts<'py>(
        &self,
        parts: &Bound<'py, PyAny>,
        is_first: bool,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, reach) = (parts.py(), if is_first { Reach::First } else { Reach::All });
        let (matcher, mut pieces) = (&mut self.matchers.get().0, Vec::new());
        sweep(self.inputs.get(), parts, Some(0), |columns, host| {
            let mut matches = Matches::new();
            matcher.batch_with(columns, reach, &mut matches, host)?;
            pieces.push(matches);
            Ok(())
        })?;
        let answers = PyList::empty(py);
        for rules in pieces.iter().flat_map(Matches::iter) {
            py.check_signals()?;
            answers.append(self.answer(py, rules, is_first)?)?;
        }
        Ok(answers)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.inputs)
    }
}

impl Rules {
    /// The first name or None, or else a list of all.
    fn answer<'py>(
        &self,
        py: Python<'py>,
        rules: &[usize],
        is_first: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let mut names = rules.iter().map(|&rule| &self.names[rule]);
        if is_first {
            names.next().into_bound_py_any(py)
        } else {
            Ok(PyList::new(py, names)?.into_any())
        }
    }
}

fn compile(py: Python<'_>, options: &Options, rules: &[Rule]) -> PyResult<RuleSet> {
    let untyped = build(py, &options.compiler, rules)?;
    let typed: Vec<_> = untyped
        .variables()
        .iter()
        .filter_map(|it| Some((it.name(), options.type_of(it)?)))
        .collect();
    if typed.is_empty() {
        return Ok(untyped);
    }
    let declare = |compiler: Compiler, (name, ty)| compiler.variable(name, ty);
    build(py, &typed.into_iter().fold(options.compiler.clone(), declare), rules)
}

/// The error is that of the first bad rule, and has the others as its notes.
fn build(py: Python<'_>, compiler: &Compiler, rules: &[Rule]) -> PyResult<RuleSet> {
    let (mut set, mut errors) = (compiler.start_rules(None), Vec::new());
    for (name, condition) in rules {
        py.check_signals()?;
        errors.extend(set.add(name, condition).err());
        if set.is_full() {
            break;
        }
    }
    let mut errors = errors.into_iter();
    let Some(first) = errors.next().map(compile_error) else { return Ok(set.finish().0) };
    errors.try_for_each(|other| first.add_note(py, other.to_string()))?;
    Err(first)
}
