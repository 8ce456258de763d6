//! `Condition.test` as a bare method of one argument, which Python calls in its cheapest way.
//!
//! PyO3's wrapper and the check for a subclass would cost more than the evaluation does.

use std::ffi::CStr;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

use pyo3::exceptions::PyTypeError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyType};

use crate::condition::Condition;

const DOC: &CStr = c"test($self, row, /)
--

Whether the condition holds for a mapping, a dataclass or a named tuple.

None, NaN and a key that the row lacks are unset.";

/// The method of the base class.
static GENERAL_TEST: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

#[pyfunction]
pub fn add_quick_test(kind: &Bound<'_, PyType>) -> PyResult<()> {
    let py = kind.py();
    if !kind.is_subclass_of::<Condition>()? {
        return Err(PyTypeError::new_err("this is no class of conditions"));
    }
    let general = py.get_type::<Condition>().getattr("test")?;
    GENERAL_TEST.get_or_init(py, || general.unbind());
    let definition = Box::leak(Box::new(ffi::PyMethodDef {
        ml_name: c"test".as_ptr(),
        ml_meth: ffi::PyMethodDefPointer { PyCFunction: test },
        ml_flags: ffi::METH_O,
        ml_doc: DOC.as_ptr(),
    }));
    // SAFETY: the definition lives for ever, and the call gives a new reference or an error.
    let method = unsafe {
        Bound::from_owned_ptr_or_err(py, ffi::PyDescr_NewMethod(kind.as_type_ptr(), definition))
    };
    kind.setattr("test", method?)
}

unsafe extern "C" fn test(this: *mut ffi::PyObject, row: *mut ffi::PyObject) -> *mut ffi::PyObject {
    // SAFETY: Python calls a method with the GIL held, on live objects of which the first is of its class.
    let (py, condition, argument) = unsafe {
        let py = Python::assume_attached();
        (
            py,
            Borrowed::from_ptr(py, this).cast_unchecked::<Condition>(),
            Borrowed::from_ptr(py, row),
        )
    };
    // The general method meets the same panic, and makes an exception of it.
    if let Ok(Some(holds)) =
        catch_unwind(AssertUnwindSafe(|| condition.get().test_quickly(&argument)))
    {
        return PyBool::new(py, holds).to_owned().into_ptr();
    }
    let general = GENERAL_TEST.get(py).map_or(ptr::null_mut(), Py::as_ptr);
    // SAFETY: the arguments are live, and end in the null that the call looks for.
    unsafe {
        ffi::PyObject_CallFunctionObjArgs(general, this, row, ptr::null_mut::<ffi::PyObject>())
    }
}
