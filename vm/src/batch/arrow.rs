//! Evaluating a condition on Arrow's record batches.

use std::fmt::Display;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::{self, ArrowPrimitiveType, ByteArrayType, ByteViewType, DecimalType};
use arrow_array::{Array, ArrayRef, BooleanArray, RecordBatch};
use arrow_buffer::{BooleanBuffer, Buffer};
use arrow_schema::{DataType, Field, SchemaRef};
use smallvec::SmallVec;

use crate::batch::column::{Column, Data};
use crate::batch::mask::{Bits, Mask};
use crate::batch::texts::{Packed, TextColumn};
use crate::batch::views::Views;
use crate::error::{Error, ErrorKind, Fault, Shown};
use crate::value::{Type, Value};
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
        variables: &[Variable],
        batch: &RecordBatch,
        evaluate: impl FnOnce(&[Column], &mut Mask) -> Result<(), Error>,
    ) -> Result<BooleanArray, Error> {
        type Few<T> = SmallVec<[T; 4]>;
        let (rows, unplaced) = (batch.num_rows(), |fault| Error::new(fault, None));
        let indexes = self.of(variables, batch.schema_ref()).map_err(unplaced)?;
        let decoded: Few<_> = indexes.iter().map(|&index| decoded(batch.column(index?))).collect();
        let mut held = Few::new();
        for ((variable, index), decoded) in variables.iter().zip(indexes).zip(&decoded) {
            held.push(match *index {
                None => HeldArray {
                    rows,
                    nulls: None,
                    form: ArrayForm::Borrowed(Data::Repeated(Value::Unset)),
                },
                Some(index) => {
                    HeldArray::new(decoded.as_ref().unwrap_or(batch.column(index)), variable.ty())
                        .ok_or_else(|| unplaced(refusal(batch.schema_ref().field(index))))?
                }
            });
        }
        let looked_up: Few<_> = held.iter().map(HeldArray::looked_up).collect();
        let mut columns: Few<_> =
            held.iter().zip(&looked_up).map(|(it, values)| it.column(values)).collect();
        columns.push(Column::repeat(Value::Unset, rows));
        let mut mask = Mask::new();
        evaluate(&columns, &mut mask)?;
        let words: Vec<u64> = mask.into_words().into_iter().map(u64::to_le).collect();
        Ok(BooleanArray::new(BooleanBuffer::new(Buffer::from_vec(words), 0, rows), None))
    }
}

fn refusal(field: &Field) -> Fault {
    let message =
        format!("the column {} is of the type {}", Shown(field.name()), field.data_type());
    Fault::new(ErrorKind::Input, message).with_help("cast it to a number, a boolean or a string")
}

/// The rows of a dictionary whose entries would have to be converted. It may have far more of those
/// than rows, as a slice does.
fn decoded(array: &dyn Array) -> Option<ArrayRef> {
    let dictionary = array.as_any_dictionary_opt()?;
    let entries = dictionary.values();
    let is_converted =
        entries.data_type().is_numeric() || entries.as_any_dictionary_opt().is_some();
    let rows =
        is_converted.then(|| arrow_select::take::take(entries, dictionary.keys(), None))?.ok()?;
    decoded(&rows).or(Some(rows))
}

/// An array, with whatever had to be converted.
struct HeldArray<'a> {
    rows: usize,
    nulls: Option<Bits<'a>>,
    form: ArrayForm<'a>,
}

enum ArrayForm<'a> {
    Borrowed(Data<'a>),
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    /// Numbers that only their text holds exactly, as offsets and bytes.
    Spelt(Vec<i64>, Vec<u8>),
    Dictionary(Vec<usize>, Box<HeldArray<'a>>),
}

fn bits(buffer: &BooleanBuffer) -> Bits<'_> {
    Bits { bytes: buffer.values(), offset: buffer.offset() }
}

impl<'a> HeldArray<'a> {
    fn new(array: &'a dyn Array, wanted: Option<Type>) -> Option<Self> {
        use types::*;
        let texts = |column| ArrayForm::Borrowed(Data::Texts(column));
        let form = match array.data_type() {
            DataType::Null => ArrayForm::Borrowed(Data::Repeated(Value::Unset)),
            DataType::Boolean => ArrayForm::Borrowed(Data::Bits(bits(array.as_boolean().values()))),
            DataType::Int64 => ArrayForm::Borrowed(Data::Ints(items::<Int64Type>(array))),
            DataType::Float64 => ArrayForm::Borrowed(Data::Floats(items::<Float64Type>(array))),
            DataType::Utf8 => texts(TextColumn::Packed(packed::<Utf8Type>(array))),
            DataType::Binary => texts(TextColumn::Packed(packed::<BinaryType>(array))),
            DataType::LargeUtf8 => texts(TextColumn::LargePacked(packed::<LargeUtf8Type>(array))),
            DataType::LargeBinary => {
                texts(TextColumn::LargePacked(packed::<LargeBinaryType>(array)))
            }
            DataType::Utf8View => texts(TextColumn::Views(views::<StringViewType>(array))),
            DataType::BinaryView => texts(TextColumn::Views(views::<BinaryViewType>(array))),
            DataType::Int8 => integers::<Int8Type>(array),
            DataType::Int16 => integers::<Int16Type>(array),
            DataType::Int32 => integers::<Int32Type>(array),
            DataType::UInt8 => integers::<UInt8Type>(array),
            DataType::UInt16 => integers::<UInt16Type>(array),
            DataType::UInt32 => integers::<UInt32Type>(array),
            DataType::UInt64 => integers::<UInt64Type>(array),
            DataType::Float16 => narrow(items::<Float16Type>(array).iter().map(|it| it.to_f32())),
            DataType::Float32 => narrow(items::<Float32Type>(array).iter().copied()),
            DataType::Decimal32(..) => decimals::<Decimal32Type>(array, wanted),
            DataType::Decimal64(..) => decimals::<Decimal64Type>(array, wanted),
            DataType::Decimal128(..) => decimals::<Decimal128Type>(array, wanted),
            DataType::Decimal256(..) => decimals::<Decimal256Type>(array, wanted),
            DataType::Dictionary(..) => match array.as_any_dictionary() {
                it if it.values().is_empty() => ArrayForm::Borrowed(Data::Repeated(Value::Unset)),
                it => ArrayForm::Dictionary(
                    it.normalized_keys(),
                    Box::new(Self::new(it.values(), wanted)?),
                ),
            },
            _ => return None,
        };
        Some(Self { rows: array.len(), nulls: array.nulls().map(|it| bits(it.inner())), form })
    }

    /// The values of a dictionary's rows, and none for any other form.
    fn looked_up(&self) -> Vec<Value<'_>> {
        let ArrayForm::Dictionary(keys, entries) = &self.form else { return Vec::new() };
        (0..keys.len()).map(|row| entries.value(keys[row])).collect()
    }

    fn value(&self, row: usize) -> Value<'_> {
        match &self.form {
            _ if self.nulls.is_some_and(|nulls| !nulls.get(row)) => Value::Unset,
            ArrayForm::Dictionary(keys, entries) => entries.value(keys[row]),
            _ => self.column(&[]).value(row),
        }
    }

    fn column<'v>(&'v self, looked_up: &'v [Value<'v>]) -> Column<'v> {
        let data = match &self.form {
            ArrayForm::Borrowed(data) => *data,
            ArrayForm::Ints(ints) => Data::Ints(ints),
            ArrayForm::Floats(floats) => Data::Floats(floats),
            ArrayForm::Spelt(offsets, bytes) => {
                Data::Texts(TextColumn::LargePacked(Packed { offsets, bytes }))
            }
            ArrayForm::Dictionary(..) => Data::Values(looked_up),
        };
        let mut column = Column::new(data, self.rows);
        column.validity = self.nulls;
        column
    }
}

fn items<T: ArrowPrimitiveType>(array: &dyn Array) -> &[T::Native] {
    array.as_primitive::<T>().values()
}

fn packed<T: ByteArrayType>(array: &dyn Array) -> Packed<'_, T::Offset> {
    let array = array.as_bytes::<T>();
    Packed { offsets: array.value_offsets(), bytes: array.value_data() }
}

fn views<T: ByteViewType>(array: &dyn Array) -> Views<'_> {
    let array = array.as_byte_view::<T>();
    Views { views: array.views().inner().as_chunks().0, buffers: array.data_buffers() }
}

fn integers<T: ArrowPrimitiveType<Native: TryInto<i64> + Display>>(
    array: &dyn Array,
) -> ArrayForm<'static> {
    let items = items::<T>(array);
    let int = |(row, &item): (usize, &T::Native)| {
        item.try_into().ok().or(array.is_null(row).then_some(0))
    };
    let ints: Option<Vec<i64>> = items.iter().enumerate().map(int).collect();
    ints.map_or_else(|| spelt(items.iter()), ArrayForm::Ints)
}

/// A float behaves like its shortest spelling, so `0.1` stays `0.1` and does not widen to
/// `0.10000000149`.
fn narrow(floats: impl Iterator<Item = f32>) -> ArrayForm<'static> {
    let mut text = String::new();
    let widen = |float: f32| {
        text.clear();
        let _ = std::fmt::Write::write_fmt(&mut text, format_args!("{float:e}"));
        text.parse().unwrap_or(f64::from(float))
    };
    ArrayForm::Floats(floats.map(widen).collect())
}

/// They are exact as text. Only a variable declared as a number gets them as such.
fn decimals<T: DecimalType>(array: &dyn Array, wanted: Option<Type>) -> ArrayForm<'static> {
    let array = array.as_primitive::<T>();
    let texts = || {
        (0..array.len())
            .map(|row| if array.is_null(row) { "0".into() } else { array.value_as_string(row) })
    };
    let typed = match wanted {
        Some(Type::Int) => {
            texts().map(|it| it.parse().ok()).collect::<Option<_>>().map(ArrayForm::Ints)
        }
        Some(Type::Float) => {
            texts().map(|it| it.parse().ok()).collect::<Option<_>>().map(ArrayForm::Floats)
        }
        _ => None,
    };
    typed.unwrap_or_else(|| spelt(texts()))
}

fn spelt(numbers: impl Iterator<Item = impl Display>) -> ArrayForm<'static> {
    let (mut offsets, mut bytes) = (vec![0], Vec::new());
    for number in numbers {
        bytes.extend_from_slice(number.to_string().as_bytes());
        offsets.push(bytes.len() as i64);
    }
    ArrayForm::Spelt(offsets, bytes)
}
