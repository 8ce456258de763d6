//! Finding the columns that a program reads in a struct array.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ffi::CStr;
use std::ops::Range;
use std::sync::Arc;

use arrow_array::{RecordBatch, RecordBatchOptions, make_array};
use arrow_schema::{DataType, Field, Fields, Schema};
use condc::{ErrorKind, Variable};
use condc_vm::fault::{Fault, Shown};

use super::column::{self, Refusal, ensure};
use super::structs::{ArrowArray, ArrowSchema};
use crate::boundary::try_items;
use crate::failure::{Failure, Outcome};

struct Child<'a> {
    name: Cow<'a, str>,
    schema: &'a ArrowSchema,
    array: Option<&'a ArrowArray>,
}

/// Gives a batch of just the columns that `variables` bind to.
///
/// # Safety
/// Each pointer in the structs is null or as the C data interface describes it, and the result is
/// dropped before any of that changes.
pub(crate) unsafe fn borrow_batch(
    schema: &ArrowSchema,
    array: &ArrowArray,
    variables: &[Variable],
) -> Outcome<RecordBatch> {
    // SAFETY: passed on from the caller.
    let (rows, children) = unsafe { open(schema, array) }.map_err(|it| failure("the batch", it))?;
    let names: Vec<&str> = children.iter().map(|child| &*child.name).collect();
    let used: BTreeSet<_> =
        Variable::find_columns(variables, &names)?.into_iter().flatten().collect();
    let (mut fields, mut columns) = (Vec::new(), Vec::new());
    for Child { name, schema, array } in used.into_iter().map(|index| &children[index]) {
        let data = array
            .ok_or_else(|| Refusal::Malformed("its array is a null pointer".into()))
            // SAFETY: passed on from the caller.
            .and_then(|array| unsafe { column::borrow(schema, array, rows.clone()) })
            .map_err(|why| failure(&format!("the column {}", Shown(&**name)), why))?;
        fields.push(Field::new(&**name, data.data_type().clone(), true));
        columns.push(make_array(data));
    }
    let options = RecordBatchOptions::new().with_row_count(Some(rows.len()));
    RecordBatch::try_new_with_options(Arc::new(Schema::new(fields)), columns, &options)
        .map_err(|error| failure("the batch", error.into()))
}

/// Gives the rows that the batch takes of each child, and the children.
///
/// # Safety
/// As for [`borrow_batch`].
unsafe fn open<'a>(
    schema: &'a ArrowSchema,
    array: &'a ArrowArray,
) -> Result<(Range<usize>, Vec<Child<'a>>), Refusal> {
    // SAFETY: passed on from the caller.
    let format = unsafe { column::format(schema) }?;
    ensure!(format == "+s", "its format is {}, and not the `+s` of a struct", Shown(format));
    let (no_columns, length) = (DataType::Struct(Fields::empty()), column::length(array)?);
    // SAFETY: passed on from the caller.
    let nulls = unsafe { column::buffers(array, no_columns, 0..length) }?.null_count();
    ensure!(nulls == 0, "it has null rows, which only a column may");
    let (described, given) = (schema.n_children, array.n_children);
    ensure!(described == given, "its schema has {described} children, and its array {given}");
    // SAFETY: a struct's `children` are `n_children` pointers, of which each is null or live.
    let (Some(schemas), Some(arrays)) = (unsafe {
        let count = usize::try_from(given).unwrap_or(usize::MAX);
        let schemas = try_items(schema.children.cast::<Option<&ArrowSchema>>(), count);
        (schemas, try_items(array.children.cast::<Option<&ArrowArray>>(), count))
    }) else {
        return Err(Refusal::Malformed(format!("`children` is no array of {given}")));
    };
    let mut children = Vec::new();
    for (index, (schema, &array)) in schemas.iter().zip(arrays).enumerate() {
        let Some(schema) = schema.filter(|it| it.release.is_some()) else {
            return Err(Refusal::Malformed(format!(
                "the schema of child {index} is null or released"
            )));
        };
        // SAFETY: a live schema's name is null or a C string.
        let name = if schema.name.is_null() { c"" } else { unsafe { CStr::from_ptr(schema.name) } };
        children.push(Child { name: name.to_string_lossy(), schema, array });
    }
    // `buffers` found the offset and this sum to be in range.
    let start = array.offset as usize;
    Ok((start..start + length, children))
}

fn failure(subject: &str, why: Refusal) -> Failure {
    match why {
        Refusal::Malformed(cause) => Failure::argument(format!("cannot read {subject}: {cause}")),
        Refusal::Format(format) => {
            let message = format!("{subject} is of the Arrow format {}", Shown(format));
            let help = "cast it to a number, a boolean or a string";
            Fault::new(ErrorKind::Input, message).with_help(help).into()
        }
    }
}
