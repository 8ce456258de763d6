//! One compiled condition.

use std::sync::OnceLock;

use arrow_buffer::{BooleanBufferBuilder, ToByteSlice};
use condc::{Compiler, Error, ErrorKind, Limits, Mask, Program, Vm};
use condc_vm::fault::Fault;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};
use pyo3::{PyTraverseError, PyVisit};

use crate::bits::Bits;
use crate::errors::{compile_error, eval_error, warning};
use crate::host::{PythonHost, Subject};
use crate::inputs::{Grants, Inputs};
use crate::options::{Options, read_limits};
use crate::pool::{Pool, pool};
use crate::row::{RowReader, for_each_row, with_usual_row};
use crate::spelling::{may_have_spellings, spellings};
use crate::sweep::sweep;

#[pyclass(frozen, subclass, module = "condc._native")]
pub struct Condition {
    program: Program,
    limits: Limits,
    #[pyo3(get, name = "_inputs")]
    inputs: Py<Inputs>,
    /// It was given neither functions nor files.
    is_self_contained: bool,
    vms: Pool<Vm>,
    explaining: OnceLock<Result<Program, Error>>,
}

#[derive(FromPyObject)]
enum Origin<'py> {
    Saved(Bound<'py, PyBytes>),
    Source(Bound<'py, Options>, Bound<'py, PyString>),
}

#[pymethods]
impl Condition {
    #[new]
    fn new(py: Python<'_>, origin: Origin<'_>, grants: Grants) -> PyResult<Self> {
        let limits = read_limits(&grants.2)?;
        let program = match origin {
            Origin::Saved(bytes) => load(bytes.as_bytes(), limits),
            Origin::Source(options, source) => compile(options.get(), source.to_str()?),
        };
        let program = program.map_err(compile_error)?;
        let compiler = Compiler::of(&program).map_err(compile_error)?.limits(limits);
        let sources = Some(program.source()).filter(|it| may_have_spellings(it.as_bytes()));
        let spelt = sources.map(|it| spellings(&compiler, [it].into_iter())).unwrap_or_default();
        let is_self_contained = grants.0.bind(py).is_empty() && !grants.1;
        let inputs = Inputs::new(py, compiler.dialect(), program.variables(), &spelt, grants)?;
        let vms = pool(program.clone(), Vm::new);
        Ok(Self { program, limits, inputs, is_self_contained, vms, explaining: OnceLock::new() })
    }

    /// The text that was compiled.
    #[getter]
    fn source(&self) -> &str {
        self.program.source()
    }

    /// For any row. `add_quick_test` puts a method before it that takes the usual ones.
    #[pyo3(signature = (row, /))]
    fn test(&self, row: &Bound<'_, PyAny>) -> PyResult<bool> {
        let (vm, reader) = &mut *self.vms.get();
        self.holds(vm, reader, row)
    }

    /// One line for each test, with its outcome and its values, and then the answer.
    #[pyo3(signature = (row, /))]
    fn explain(&self, row: &Bound<'_, PyAny>) -> PyResult<String> {
        let program = self.explaining.get_or_init(|| {
            Compiler::of(&self.program)?.limits(self.limits).explain(true).compile(self.source())
        });
        let mut vm = Vm::new(&program.clone().map_err(compile_error)?);
        let mut host = PythonHost::new(self.inputs.get(), Subject::Row(row));
        let holds = RowReader::default().with_values(self.inputs.get(), row, |values| {
            vm.eval_with(values, &mut host).map_err(eval_error)
        })?;
        host.traces.push(holds.to_string());
        Ok(host.traces.join("\n"))
    }

    /// The listing of the bytecode, whose text may change between releases.
    fn dump(&self) -> String {
        self.program.to_string()
    }

    /// The saved form, which `condc.load`, the `condc` command and later releases open.
    fn to_bytes(&self) -> Vec<u8> {
        self.program.to_bytes()
    }

    fn _warnings<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let compiler = Compiler::of(&self.program).map_err(compile_error)?.limits(self.limits);
        compiler.check(self.source()).warnings().iter().map(|it| warning(py, it)).collect()
    }

    fn _filter_rows<'py>(&self, rows: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let kept = PyList::empty(rows.py());
        self.judge_rows(rows, |row, holds| if holds { kept.append(row) } else { Ok(()) })?;
        Ok(kept)
    }

    fn _mask_rows(&self, rows: &Bound<'_, PyAny>) -> PyResult<Bits> {
        let mut bits = BooleanBufferBuilder::new(0);
        self.judge_rows(rows, |_, holds| {
            bits.append(holds);
            Ok(())
        })?;
        Ok(Bits(bits.finish()))
    }

    fn _mask_parts(&self, parts: &Bound<'_, PyAny>, first_row: Option<usize>) -> PyResult<Bits> {
        let (mut bits, mut mask) = (BooleanBufferBuilder::new(0), Mask::new());
        let vm = &mut self.vms.get().0;
        sweep(self.inputs.get(), parts, first_row, |columns, host| {
            vm.eval_batch_with(columns, &mut mask, host)?;
            bits.append_packed_range(0..mask.len(), mask.words().to_byte_slice());
            Ok(())
        })?;
        Ok(Bits(bits.finish()))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.inputs)
    }
}

impl Condition {
    /// The answer for a usual row that needs no host. It runs no code of the user's, and leaves
    /// every error to [`test`](Self::test).
    #[inline(always)]
    pub fn test_quickly(&self, row: &Bound<'_, PyAny>) -> Option<bool> {
        self.holds_quickly(&mut self.vms.get().0, row)
    }

    #[inline(always)]
    fn holds_quickly(&self, vm: &mut Vm, row: &Bound<'_, PyAny>) -> Option<bool> {
        let inputs = Some(self.inputs.get()).filter(|_| self.is_self_contained)?;
        with_usual_row(inputs, row, |values| vm.eval(values).ok())?
    }

    #[inline(never)]
    fn holds(&self, vm: &mut Vm, reader: &mut RowReader, row: &Bound<'_, PyAny>) -> PyResult<bool> {
        let inputs = self.inputs.get();
        let host = &mut PythonHost::new(inputs, Subject::Row(row));
        reader.with_values(inputs, row, |values| vm.eval_with(values, host).map_err(eval_error))
    }

    fn judge_rows<'py>(
        &self,
        rows: &Bound<'py, PyAny>,
        mut take: impl FnMut(&Bound<'py, PyAny>, bool) -> PyResult<()>,
    ) -> PyResult<()> {
        let (vm, reader) = &mut *self.vms.get();
        for_each_row(rows, |row| match self.holds_quickly(vm, row) {
            Some(holds) => take(row, holds),
            None => take(row, self.holds(vm, reader, row)?),
        })
    }
}

/// The variables keep the order of their first use, which a function in SQL relies on.
fn compile(options: &Options, source: &str) -> Result<Program, Error> {
    let untyped = options.compiler.compile(source)?;
    if untyped.variables().iter().all(|it| options.type_of(it).is_none()) {
        return Ok(untyped);
    }
    let declare = |compiler: Compiler, variable| match options.type_of(variable) {
        Some(ty) => compiler.variable(variable.name(), ty),
        None => compiler.variables([variable.name()]),
    };
    untyped.variables().iter().fold(options.compiler.clone(), declare).compile(source)
}

fn load(bytes: &[u8], limits: Limits) -> Result<Program, Error> {
    let program = condc::load_with(bytes, limits)?;
    if program.is_script() {
        let fault = Fault::new(ErrorKind::Input, "this is a saved script, and not a condition");
        return Err(Error::new(fault.with_help("the `condc` command runs it"), None));
    }
    Ok(program)
}
