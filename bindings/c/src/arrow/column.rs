//! Checking one array, and borrowing its buffers.

use std::ffi::CStr;
use std::ops::Range;
use std::{mem, ptr};

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type};
use arrow_data::{ArrayData, BufferSpec, layout};
use arrow_schema::{ArrowError, DataType};

use super::structs::{ArrowArray, ArrowSchema};
use crate::boundary::try_items;

pub(super) enum Refusal {
    Malformed(String),
    /// A format that no variable can take.
    Format(String),
}

impl From<ArrowError> for Refusal {
    fn from(error: ArrowError) -> Self {
        Self::Malformed(match error {
            ArrowError::InvalidArgumentError(cause) | ArrowError::CDataInterface(cause) => cause,
            other => other.to_string(),
        })
    }
}

macro_rules! ensure {
    ($condition:expr, $($cause:tt)*) => {
        if !$condition {
            return Err(Refusal::Malformed(format!($($cause)*)));
        }
    };
}
pub(super) use ensure;

/// Gives some rows of a column.
///
/// # Safety
/// Here and below, each pointer in the structs is null or as the C data interface describes it, and
/// the result is dropped before any of that changes.
pub(super) unsafe fn borrow(
    schema: &ArrowSchema,
    array: &ArrowArray,
    rows: Range<usize>,
) -> Result<ArrayData, Refusal> {
    // SAFETY: passed on from the caller.
    let own = unsafe { buffers(array, flat_type(format(schema)?)?, rows) }?;
    // SAFETY: both structs were found live, so each `dictionary` is null or live.
    let (schema, array) = match unsafe { (schema.dictionary.as_ref(), array.dictionary.as_ref()) } {
        (None, None) => return Ok(own),
        (Some(schema), Some(array)) => (schema, array),
        _ => return Err(Refusal::Malformed("only one of its structs has a dictionary".into())),
    };
    ensure!(own.data_type().is_dictionary_key_type(), "its dictionary's keys are no integers");
    // SAFETY: passed on from the caller.
    let entries = unsafe { buffers(array, flat_type(format(schema)?)?, 0..length(array)?) }?;
    ensure!(schema.dictionary.is_null(), "its dictionary has a dictionary");
    let [key, entry] = [&own, &entries].map(|it| Box::new(it.data_type().clone()));
    let keyed = own.into_builder().data_type(DataType::Dictionary(key, entry));
    // This checks the keys.
    Ok(keyed.child_data(vec![entries]).build()?)
}

/// # Safety
/// As for [`borrow`].
pub(super) unsafe fn format(schema: &ArrowSchema) -> Result<&str, Refusal> {
    ensure!(schema.release.is_some(), "its schema is released");
    ensure!(!schema.format.is_null(), "its `format` is a null pointer");
    // SAFETY: a live schema's format is a C string.
    let format = unsafe { CStr::from_ptr(schema.format) }.to_str();
    format.map_err(|_| Refusal::Malformed("its `format` is not UTF-8".into()))
}

pub(super) fn length(array: &ArrowArray) -> Result<usize, Refusal> {
    ensure!(array.release.is_some(), "its array is released");
    let length = array.length;
    usize::try_from(length).map_err(|_| Refusal::Malformed(format!("its `length` is {length}")))
}

/// A type without children. Text is bytes to condc, so strings are spared a check for UTF-8.
fn flat_type(format: &str) -> Result<DataType, Refusal> {
    let is_flat = !format.starts_with('+');
    let parse = || DataType::try_from(&FFI_ArrowSchema::try_new(format, Vec::new(), None)?);
    match is_flat.then(parse) {
        Some(Ok(DataType::FixedSizeBinary(..0)) | Err(_)) | None => {
            Err(Refusal::Format(format.into()))
        }
        Some(Ok(DataType::Utf8)) => Ok(DataType::Binary),
        Some(Ok(DataType::LargeUtf8)) => Ok(DataType::LargeBinary),
        Some(Ok(DataType::Utf8View)) => Ok(DataType::BinaryView),
        Some(Ok(ty)) => Ok(ty),
    }
}

/// Gives some rows of an array's own buffers, without its children and its dictionary.
///
/// # Safety
/// As for [`borrow`].
pub(super) unsafe fn buffers(
    array: &ArrowArray,
    ty: DataType,
    rows: Range<usize>,
) -> Result<ArrayData, Refusal> {
    let (length, needed) = (length(array)?, rows.end);
    ensure!(needed <= length, "it has {length} rows, but the batch needs {needed}");
    check_extent(array, &ty)?;
    // Producers disagree on the buffers of these, and nothing is in them.
    if rows.is_empty() || ty == DataType::Null {
        return Ok(ArrayData::new_null(&ty, rows.len()));
    }
    let mut lent = ArrowArray {
        length: rows.len() as i64,
        offset: array.offset + rows.start as i64,
        n_children: 0,
        children: ptr::null_mut(),
        dictionary: ptr::null_mut(),
        release: None,
        private_data: ptr::null_mut(),
        ..*array
    };
    // SAFETY: passed on from the caller.
    unsafe { check_buffers(&lent, &ty) }?;
    if lent.null_count > 0 {
        // Those among these rows must be counted anew.
        lent.null_count = -1;
    }
    // SAFETY: both types are the interface's struct. The copy has the buffers that its type needs,
    // and what they hold is validated before it is used.
    let data =
        unsafe { from_ffi_and_data_type(mem::transmute::<ArrowArray, FFI_ArrowArray>(lent), ty) }?;
    data.validate()?;
    data.validate_values()?;
    Ok(data)
}

/// Makes sure that no size of a buffer overflows, in bits either.
fn check_extent(array: &ArrowArray, ty: &DataType) -> Result<(), Refusal> {
    let ArrowArray { offset, length, .. } = *array;
    let width = match layout(ty).buffers.first() {
        Some(&BufferSpec::FixedWidth { byte_width, .. }) => byte_width.max(1),
        _ => 1,
    };
    let bits = (i128::from(offset) + i128::from(length) + 1) * width as i128 * 8;
    ensure!(
        offset >= 0 && isize::try_from(bits).is_ok(),
        "its `offset` is {offset} and its `length` {length}"
    );
    Ok(())
}

/// Finds what Arrow's importer would panic on, or follow.
///
/// # Safety
/// As for [`borrow`].
unsafe fn check_buffers(array: &ArrowArray, ty: &DataType) -> Result<(), Refusal> {
    let (layout, given) = (layout(ty), array.n_buffers);
    // The validity comes first. Views have any number of data buffers, and last their sizes.
    let fewest = 1 + layout.buffers.len() + usize::from(layout.variadic);
    let count = usize::try_from(given).unwrap_or_default();
    let fits = count == fewest || layout.variadic && count > fewest;
    ensure!(fits, "it has {given} buffers, but its format takes {fewest}");
    // SAFETY: a live array's `buffers` are `n_buffers` pointers.
    let Some(buffers) = (unsafe { try_items(array.buffers, count) }) else {
        return Err(Refusal::Malformed(format!("`buffers` is no array of {given}")));
    };
    ensure!(array.null_count <= 0 || !buffers[0].is_null(), "it has nulls, but no validity buffer");
    // SAFETY: the last buffer of views has a size for each data buffer. Others read none of it.
    let sizes = unsafe { try_items(buffers[count - 1].cast::<[u8; 8]>(), count - fewest) };
    let are_sizes = sizes.is_some_and(|all| all.iter().all(|&it| i64::from_ne_bytes(it) >= 0));
    ensure!(are_sizes, "the sizes of its data buffers are missing or negative");
    let end = (array.offset + array.length) as usize;
    // SAFETY: binaries have an offset for each row, and one more.
    let last_offset = unsafe {
        match ty {
            DataType::Binary if !buffers[1].is_null() => {
                buffers[1].cast::<i32>().add(end).read_unaligned().into()
            }
            DataType::LargeBinary if !buffers[1].is_null() => {
                buffers[1].cast::<i64>().add(end).read_unaligned()
            }
            _ => 0,
        }
    };
    ensure!(
        isize::try_from(last_offset).is_ok_and(|it| it >= 0),
        "its last offset is {last_offset}"
    );
    Ok(())
}
