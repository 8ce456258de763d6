//! One column of a frame, in a form that can be read without the GIL.

use std::collections::VecDeque;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::Float64Type;
use arrow_array::{Array, ArrayRef, BooleanArray, Float64Array, make_array, new_empty_array};
use arrow_buffer::{BooleanBuffer, NullBuffer, ScalarBuffer};
use arrow_schema::DataType;
use condc::{Column, Value};
use condc_vm::fault::Shown;
use fearless_simd::{Level, dispatch};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::foreign::{Importer, borrow_buffer};
use crate::value::{Cell, Reading};

/// The classes of `condc._frames.columns`, told apart by their fields.
#[derive(FromPyObject)]
pub enum Given<'py> {
    Arrow { arrow: Bound<'py, PyAny> },
    Numbers { numbers: Bound<'py, PyAny>, arrow_type: String, nulls: Option<Bound<'py, PyAny>> },
    Objects { objects: Bound<'py, PyAny>, codes: Option<Bound<'py, PyAny>> },
    Constant { constant: Bound<'py, PyAny> },
}

pub struct Source {
    pub name: String,
    pub reading: Reading,
    content: Content,
}

enum Content {
    /// Those that are not read yet. None is empty, unless it is the only one.
    Chunks(VecDeque<ArrayRef>),
    Cells(Vec<Cell>),
    /// A negative code is unset.
    Coded(Vec<Cell>, ScalarBuffer<i32>),
    Constant(Cell),
}

/// Some rows of a source.
pub enum Piece<'a> {
    Array(ArrayRef),
    Values(Vec<Value<'a>>),
    Constant(Value<'a>),
}

impl Source {
    pub fn new(name: String, given: Given<'_>, reading: Reading, rows: usize) -> PyResult<Self> {
        let column = format!("the column {}", Shown(&name));
        let content = match given {
            Given::Arrow { arrow } => Content::Chunks(chunks(&arrow, &column)?),
            Given::Numbers { numbers, arrow_type, nulls } => {
                Content::Chunks([of_buffers(&numbers, &arrow_type, nulls.as_ref())?].into())
            }
            Given::Objects { objects, codes: None } => {
                Content::Cells(cells(&objects, reading, |row| format!("row {row} of {column}"))?)
            }
            Given::Objects { objects, codes: Some(codes) } => Content::Coded(
                cells(&objects, reading, |_| format!("a category of {column}"))?,
                borrow_buffer(&codes)?.into(),
            ),
            Given::Constant { constant } => {
                Content::Constant(reading.cell(constant, || column.clone())?)
            }
        };
        let length = match &content {
            Content::Chunks(chunks) => chunks.iter().map(|it| it.len()).sum(),
            Content::Cells(cells) => cells.len(),
            Content::Coded(_, codes) => codes.len(),
            Content::Constant(_) => rows,
        };
        if length != rows {
            return Err(PyValueError::new_err(format!(
                "{column} has {length} rows, and not {rows}"
            )));
        }
        Ok(Self { name, reading, content })
    }

    /// The most rows that the next piece can have.
    pub fn rows_at_hand(&self) -> usize {
        match &self.content {
            Content::Chunks(chunks) => chunks[0].len(),
            _ => usize::MAX,
        }
    }

    /// The rows from `start`, where the piece before has ended.
    pub fn piece(&self, start: usize, rows: usize) -> Piece<'_> {
        match &self.content {
            Content::Chunks(chunks) => Piece::Array(without_nan(chunks[0].slice(0, rows))),
            Content::Cells(cells) => {
                Piece::Values(cells[start..][..rows].iter().map(Cell::value).collect())
            }
            Content::Coded(cells, codes) => {
                let value = |&code| cells.get(code as usize).map_or(Value::Unset, Cell::value);
                Piece::Values(codes[start..][..rows].iter().map(value).collect())
            }
            Content::Constant(cell) => Piece::Constant(cell.value()),
        }
    }

    pub fn advance(&mut self, rows: usize) {
        if let Content::Chunks(chunks) = &mut self.content {
            match chunks[0].len() - rows {
                0 => drop(chunks.pop_front()),
                left => chunks[0] = chunks[0].slice(rows, left),
            }
        }
    }

    /// The values of a piece as the variable takes them, if that may differ from what it holds.
    pub fn adapted(&self, ty: &DataType, column: &Column<'_>) -> Option<Vec<Cell>> {
        let (reading, values) = (self.reading, (0..column.len()).map(|row| column.value(row)));
        let adapts = match ty {
            DataType::Dictionary(_, entries) if **entries == DataType::Float64 => true,
            DataType::Dictionary(_, entries) => return self.adapted(entries, column),
            DataType::Timestamp(..) if reading.spelling.respells_moments() => {
                let respelt = |value| match value {
                    Value::Text(iso) => Cell::Bytes(reading.spelling.moment(iso)),
                    other => Cell::copy_of(other),
                };
                return Some(values.map(respelt).collect());
            }
            DataType::Boolean => reading.spelling.truths.is_some(),
            DataType::Float64 => reading.undoes_floats(),
            other => other.is_floating(),
        };
        adapts.then(|| values.map(|it| Cell::copy_of(reading.adapt(it))).collect())
    }
}

fn cells(
    objects: &Bound<'_, PyAny>,
    reading: Reading,
    place: impl Fn(usize) -> String,
) -> PyResult<Vec<Cell>> {
    let mut cells = Vec::with_capacity(objects.len()?);
    for (row, object) in objects.try_iter()?.enumerate() {
        objects.py().check_signals()?;
        cells.push(reading.cell(object?, || place(row))?);
    }
    Ok(cells)
}

fn chunks(object: &Bound<'_, PyAny>, column: &str) -> PyResult<VecDeque<ArrayRef>> {
    let py = object.py();
    let named = |error: PyErr| match error.is_instance_of::<PyTypeError>(py) {
        true => PyTypeError::new_err(format!("{column} cannot be read: {}", error.value(py))),
        false => error,
    };
    let mut importer = Importer::new(object).map_err(named)?;
    // What such a type stores, as a period stores an integer, is not what it means.
    if let Some(ty) = importer.field.extension_type_name().filter(|it| *it != "arrow.json") {
        let message = format!("{column} is of the type {}; cast it to a number or text", Shown(ty));
        return Err(PyTypeError::new_err(message));
    }
    let mut chunks = VecDeque::new();
    while let Some(chunk) = importer.next(py).map_err(named)? {
        chunks.extend(Some(chunk).filter(|it| !it.is_empty()));
    }
    if chunks.is_empty() {
        chunks.push_back(new_empty_array(importer.field.data_type()));
    }
    Ok(chunks)
}

/// NumPy gives a byte to each truth value.
fn of_buffers(
    numbers: &Bound<'_, PyAny>,
    arrow_type: &str,
    nulls: Option<&Bound<'_, PyAny>>,
) -> PyResult<ArrayRef> {
    let misfit = |error: arrow_schema::ArrowError| PyTypeError::new_err(error.to_string());
    let pack = |bytes: &[u8]| BooleanBuffer::collect_bool(bytes.len(), |at| bytes[at] != 0);
    let (ty, buffer) = (arrow_type.parse::<DataType>().map_err(misfit)?, borrow_buffer(numbers)?);
    let nulls = nulls.map(borrow_buffer).transpose()?.map(|it| NullBuffer::new(!&pack(&it)));
    if ty == DataType::Boolean {
        return Ok(Arc::new(BooleanArray::new(pack(&buffer), nulls)));
    }
    let data = new_empty_array(&ty).into_data().into_builder();
    let data = data.len(numbers.len()?).buffers(vec![buffer]).nulls(nulls).align_buffers(true);
    data.build().map(make_array).map_err(misfit)
}

/// The search also brings the numbers into the cache, where the test then finds them.
fn without_nan(array: ArrayRef) -> ArrayRef {
    let Some(floats) = array.as_primitive_opt::<Float64Type>() else { return array };
    let values = floats.values();
    let Some(numbers) = dispatch!(Level::new(), _ => find_numbers(values)) else { return array };
    let numbers = NullBuffer::new(BooleanBuffer::new(numbers.into(), 0, values.len()));
    Arc::new(Float64Array::new(values.clone(), NullBuffer::union(floats.nulls(), Some(&numbers))))
}

/// A bit for each float that is not NaN, unless that is all of them.
#[inline(always)]
fn find_numbers(floats: &[f64]) -> Option<Vec<u64>> {
    let mut words: Option<Vec<u64>> = None;
    for (index, block) in floats.chunks(64).enumerate() {
        // Two at a time, since one comparison tells whether either is NaN.
        let (low, high) = (&block[..block.len().div_ceil(2)], &block[block.len() / 2..]);
        if low.iter().zip(high).fold(false, |any, (a, b)| any | a.is_nan() | b.is_nan()) {
            let nans =
                block.iter().zip(0..).fold(0, |bits, (it, at)| bits | u64::from(it.is_nan()) << at);
            words.get_or_insert_with(|| vec![u64::MAX; floats.len().div_ceil(64)])[index] =
                !nans.to_le();
        }
    }
    words
}
