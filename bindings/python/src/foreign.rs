//! Memory that other libraries own: Arrow's C structs in capsules, and NumPy's buffers.
//!
//! It trusts that a capsule holds what its name says.

use std::ffi::CStr;
use std::panic::AssertUnwindSafe;
use std::ptr::NonNull;
use std::sync::{Arc, Mutex};

use arrow_array::cast::AsArray;
use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{ArrayRef, make_array};
use arrow_buffer::Buffer;
use arrow_schema::{ArrowError, DataType, Field, FieldRef};
use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::{PyOSError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

const SCHEMA: &CStr = c"arrow_schema";
const ARRAY: &CStr = c"arrow_array";
const STREAM: &CStr = c"arrow_array_stream";

fn refusal(error: ArrowError) -> PyErr {
    PyTypeError::new_err(error.to_string())
}

fn spent() -> PyErr {
    PyValueError::new_err("this Arrow data has been read or released already")
}

/// The bytes of a contiguous buffer, which they keep alive.
pub fn borrow_buffer(object: &Bound<'_, PyAny>) -> PyResult<Buffer> {
    let buffer = PyUntypedBuffer::get(object)?;
    if !buffer.is_c_contiguous() {
        return Err(PyTypeError::new_err("the array is not contiguous"));
    }
    let (start, length) = (NonNull::new(buffer.buf_ptr().cast::<u8>()), buffer.len_bytes());
    let Some(start) = start.filter(|_| length > 0) else { return Ok(Buffer::default()) };
    // SAFETY: the exporter keeps these bytes in place until `buffer`, their new owner, is dropped.
    Ok(unsafe { Buffer::from_custom_allocation(start, length, Arc::new(AssertUnwindSafe(buffer))) })
}

/// Gives the arrays of an object that has `__arrow_c_array__` or `__arrow_c_stream__`.
pub struct Importer {
    pub field: FieldRef,
    only: Option<FFI_ArrowArray>,
    stream: Option<FFI_ArrowArrayStream>,
}

impl Importer {
    pub fn new(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let field = |schema: &FFI_ArrowSchema| match schema.release() {
            Some(_) => Field::try_from(schema).map(Arc::new).map_err(refusal),
            None => Err(spent()),
        };
        if let Some(export) = object.getattr_opt("__arrow_c_array__")? {
            let (schema, array): (Bound<PyCapsule>, Bound<PyCapsule>) =
                export.call0()?.extract()?;
            let (schema, array) =
                (schema.pointer_checked(Some(SCHEMA))?, array.pointer_checked(Some(ARRAY))?);
            // SAFETY: the capsules live to the end of this block. The move marks the array released.
            let (schema, array) = unsafe {
                (schema.cast().as_ref(), FFI_ArrowArray::from_raw(array.cast().as_ptr()))
            };
            if array.is_released() {
                return Err(spent());
            }
            return Ok(Self { field: field(schema)?, only: Some(array), stream: None });
        }
        let capsule = object.call_method0("__arrow_c_stream__")?.cast_into::<PyCapsule>()?;
        let place = capsule.pointer_checked(Some(STREAM))?;
        // SAFETY: as for the array.
        let mut stream = unsafe { FFI_ArrowArrayStream::from_raw(place.cast().as_ptr()) };
        let get_schema = stream.release().and(stream.get_schema()).ok_or_else(spent)?;
        let mut schema = FFI_ArrowSchema::empty();
        // SAFETY: the stream is not released, and `schema` is free to be overwritten.
        let status = object.py().detach(|| unsafe { get_schema(&mut stream, &mut schema) });
        check(&mut stream, status)?;
        Ok(Self { field: field(&schema)?, only: None, stream: Some(stream) })
    }

    /// The producer may wait for threads that run Python, so it is asked without the GIL.
    pub fn next(&mut self, py: Python<'_>) -> PyResult<Option<ArrayRef>> {
        let mut array = self.only.take().unwrap_or_else(FFI_ArrowArray::empty);
        if let Some(stream) = &mut self.stream {
            let get_next = stream.get_next().ok_or_else(spent)?;
            // SAFETY: the stream is not released, and `array` is free to be overwritten.
            let status = py.detach(|| unsafe { get_next(stream, &mut array) });
            check(stream, status)?;
        }
        if array.is_released() {
            return Ok(None);
        }
        // SAFETY: the interface binds a producer to give arrays of its schema.
        let data = unsafe { from_ffi_and_data_type(array, self.field.data_type().clone()) };
        Ok(Some(make_array(data.map_err(refusal)?)))
    }
}

fn check(stream: &mut FFI_ArrowArrayStream, status: i32) -> PyResult<()> {
    if status == 0 {
        return Ok(());
    }
    // SAFETY: the stream's last call failed, so it gives null or a C string that lasts until its next.
    let cause = stream.get_last_error().and_then(|last_error| unsafe {
        NonNull::new(last_error(stream).cast_mut())
            .map(|text| CStr::from_ptr(text.as_ptr()).to_string_lossy().into_owned())
    });
    let cause = cause.unwrap_or_else(|| format!("status {status}"));
    Err(PyOSError::new_err(format!("the Arrow stream failed: {cause}")))
}

/// An Arrow array that any library can take.
#[pyclass(frozen, module = "condc._native")]
pub struct Array {
    pub field: FieldRef,
    pub array: ArrayRef,
}

#[pymethods]
impl Array {
    fn __len__(&self) -> usize {
        self.array.len()
    }

    /// The protocol lets a producer ignore the request.
    #[pyo3(signature = (requested_schema=None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        #[expect(unused_variables)] requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        let schema = FFI_ArrowSchema::try_from(&*self.field).map_err(refusal)?;
        let array = FFI_ArrowArray::new(&self.array.to_data());
        Ok((
            PyCapsule::new_with_value(py, schema, SCHEMA)?,
            PyCapsule::new_with_value(py, array, ARRAY)?,
        ))
    }
}

/// A table that comes batch by batch.
#[pyclass(module = "condc._native")]
pub struct Stream {
    #[pyo3(get)]
    names: Vec<String>,
    /// A Python object must be `Sync`. Nothing waits on the lock.
    importer: Option<Mutex<Importer>>,
}

#[pymethods]
impl Stream {
    #[new]
    fn new(table: &Bound<'_, PyAny>) -> PyResult<Self> {
        let importer = Importer::new(table)?;
        let DataType::Struct(fields) = importer.field.data_type() else {
            return Err(PyTypeError::new_err("this is one column, and not a table with names"));
        };
        let names = fields.iter().map(|it| it.name().clone()).collect();
        Ok(Self { names, importer: Some(Mutex::new(importer)) })
    }

    /// The next batch's number of rows, and its columns.
    fn read(&mut self, py: Python<'_>) -> PyResult<Option<(usize, Vec<Array>)>> {
        let importer = self.importer.as_mut().and_then(|it| it.get_mut().ok()).ok_or_else(spent)?;
        Ok(importer.next(py)?.map(|batch| {
            let (fields, arrays) = batch.as_struct().flatten();
            let columns = fields.iter().cloned().zip(arrays);
            (batch.len(), columns.map(|(field, array)| Array { field, array }).collect())
        }))
    }

    /// Releasing a stream may wait for its threads too.
    fn close(&mut self, py: Python<'_>) {
        let importer = self.importer.take();
        py.detach(|| drop(importer));
    }
}
