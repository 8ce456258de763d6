//! Evaluating a condition on Arrow's arrays and record batches.

mod array;
mod convert;

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BooleanArray, RecordBatch};
use arrow_buffer::{BooleanBuffer, Buffer};
use arrow_schema::{DataType, SchemaRef};
use smallvec::SmallVec;

use self::array::HeldArray;
use self::convert::Refusal;
pub use self::convert::Wanted;
use crate::batch::column::Column;
use crate::batch::mask::Mask;
use crate::error::{Error, ErrorKind, Fault, Shown};
use crate::interpret::Executable;
use crate::value::Value;
use crate::variable::Variable;

/// The column of each variable, in the schema that was seen last.
#[derive(Default)]
pub(crate) struct Binding(Option<(SchemaRef, Vec<Option<usize>>)>);

impl Binding {
    fn of(
        &mut self,
        variables: &[Variable],
        schema: &SchemaRef,
    ) -> Result<&[Option<usize>], Fault> {
        let known = match self.0.take().filter(|(known, _)| Arc::ptr_eq(known, schema)) {
            Some(known) => known,
            None => {
                let names: Vec<&str> =
                    schema.fields().iter().map(|it| it.name().as_str()).collect();
                (Arc::clone(schema), Variable::find_columns(variables, &names)?)
            }
        };
        Ok(&self.0.insert(known).1)
    }

    pub fn evaluate(
        &mut self,
        program: &Executable,
        batch: &RecordBatch,
        evaluate: impl FnOnce(&[Column], &mut Mask) -> Result<(), Error>,
    ) -> Result<BooleanArray, Error> {
        let mut mask = Mask::new();
        self.with_columns(program, batch, |columns| evaluate(columns, &mut mask))?;
        let words: Vec<u64> = mask.into_words().into_iter().map(u64::to_le).collect();
        Ok(BooleanArray::new(
            BooleanBuffer::new(Buffer::from_vec(words), 0, batch.num_rows()),
            None,
        ))
    }

    /// Lends one column for each variable, and one more for the number of rows.
    pub fn with_columns(
        &mut self,
        program: &Executable,
        batch: &RecordBatch,
        take: impl FnOnce(&[Column]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let unplaced = |fault| Error::new(fault, None);
        let indexes = self.of(&program.inputs, batch.schema_ref()).map_err(unplaced)?;
        let input = |(variable, index): (&Variable, &Option<usize>)| {
            index.map(|index| ArrowInput {
                array: batch.column(index),
                name: batch.schema_ref().field(index).name(),
                wanted: Wanted { ty: variable.ty(), is_strict: program.compares_types },
            })
        };
        let inputs: Few<_> = program.inputs.iter().zip(indexes).map(input).collect();
        with_arrow_columns(&inputs, batch.num_rows(), take)?
    }
}

type Few<T> = SmallVec<[T; 4]>;

/// An array that is to serve a variable.
#[doc(hidden)]
pub struct ArrowInput<'a> {
    pub array: &'a dyn Array,
    pub name: &'a str,
    pub wanted: Wanted,
}

/// Lends one column for each input, unset if there is none, and one more for the number of rows.
///
/// # Errors
/// If an array's type cannot be read, or else with the row whose value cannot.
pub fn with_arrow_columns<T>(
    inputs: &[Option<ArrowInput>],
    rows: usize,
    take: impl FnOnce(&[Column]) -> T,
) -> Result<T, Error> {
    let decoded: Few<_> = inputs.iter().map(|it| decoded(it.as_ref()?.array)).collect();
    let mut held = Few::new();
    for (input, decoded) in inputs.iter().zip(&decoded) {
        held.push(match input {
            None => HeldArray::unset(rows),
            Some(input) => HeldArray::new(decoded.as_deref().unwrap_or(input.array), input.wanted)
                .map_err(|why| refusal(input, why))?,
        });
    }
    let looked_up: Few<_> = held.iter().map(HeldArray::looked_up).collect();
    let mut columns: Few<_> =
        held.iter().zip(&looked_up).map(|(it, values)| it.column(values)).collect();
    columns.push(Column::repeat(Value::Unset, rows));
    Ok(take(&columns))
}

fn refusal(input: &ArrowInput, why: Refusal) -> Error {
    let error = |what: &str, help| {
        let message = format!("the column {} {what}", Shown(input.name));
        Error::new(Fault::new(ErrorKind::Input, message).with_help(help), None)
    };
    match why {
        Refusal::Type => error(
            &format!("is of the type {}", input.array.data_type()),
            "cast it to a number, a boolean or a string",
        ),
        Refusal::Moment { row } => {
            error("holds a date or time that is out of range", "a year is from 0 to 9999")
                .in_row(row)
        }
    }
}

/// The rows of a dictionary whose entries would have to be converted. It may have far more of those
/// than rows, as a slice does.
fn decoded(array: &dyn Array) -> Option<ArrayRef> {
    let dictionary = array.as_any_dictionary_opt()?;
    let entries = dictionary.values();
    let is_converted = entries.data_type().is_primitive()
        || matches!(entries.data_type(), DataType::Dictionary(..) | DataType::FixedSizeBinary(_));
    let rows =
        is_converted.then(|| arrow_select::take::take(entries, dictionary.keys(), None))?.ok()?;
    decoded(&rows).or(Some(rows))
}
