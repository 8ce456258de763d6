//! Evaluating a condition on Arrow's record batches.

use std::fmt::Display;

use arrow_array::cast::AsArray;
use arrow_array::types::{self, ArrowPrimitiveType, ByteArrayType, ByteViewType, DecimalType};
use arrow_array::{Array, BooleanArray, RecordBatch};
use arrow_buffer::{BooleanBuffer, Buffer};
use arrow_schema::DataType;

use crate::batch::column::Data;
use crate::batch::mask::Bits;
use crate::batch::texts::{Packed, TextColumn, Texts};
use crate::batch::{Column, Mask};
use crate::bytecode::Variable;
use crate::error::{Error, ErrorKind, Fault, Shown};
use crate::value::{Type, Value};

pub(crate) fn evaluate(
    variables: &[Variable],
    batch: &RecordBatch,
    evaluate: impl FnOnce(&[Column], &mut Mask) -> Result<(), Error>,
) -> Result<BooleanArray, Error> {
    let rows = batch.num_rows();
    let bound = variables.iter().map(|variable| bind(variable, batch));
    let held: Vec<Held> = bound.collect::<Result<_, _>>().map_err(|it| Error::new(it, None))?;
    let looked_up: Vec<Vec<Value>> = held.iter().map(Held::looked_up).collect();
    let mut columns: Vec<Column> =
        held.iter().zip(&looked_up).map(|(it, values)| it.column(values)).collect();
    columns.push(Column::repeat(Value::Unset, rows));
    let mut mask = Mask::new();
    evaluate(&columns, &mut mask)?;
    let words: Vec<u64> = mask.words().iter().map(|word| word.to_le()).collect();
    Ok(BooleanArray::new(BooleanBuffer::new(Buffer::from_vec(words), 0, rows), None))
}

fn bind<'a>(variable: &Variable, batch: &'a RecordBatch) -> Result<Held<'a>, Fault> {
    let names: Vec<&str> =
        batch.schema_ref().fields().iter().map(|it| it.name().as_str()).collect();
    let Some(index) = variable.find_column(&names)? else {
        return Ok(Held {
            rows: batch.num_rows(),
            nulls: None,
            form: Form::Borrowed(Data::Repeated(Value::Unset)),
        });
    };
    let array = batch.column(index);
    Held::new(array, variable.ty()).ok_or_else(|| {
        let message =
            format!("the column {} is of the type {}", Shown(names[index]), array.data_type());
        Fault::new(ErrorKind::Input, message)
            .with_help("cast it to a number, a boolean or a string")
    })
}

/// An array, with whatever had to be converted.
struct Held<'a> {
    rows: usize,
    nulls: Option<Bits<'a>>,
    form: Form<'a>,
}

enum Form<'a> {
    Borrowed(Data<'a>),
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    /// Numbers that only their text holds exactly, as offsets and bytes.
    Spelt(Vec<i64>, Vec<u8>),
    Dictionary(Vec<usize>, Box<Held<'a>>),
}

fn bits(buffer: &BooleanBuffer) -> Bits<'_> {
    Bits { bytes: buffer.values(), offset: buffer.offset() }
}

impl<'a> Held<'a> {
    fn new(array: &'a dyn Array, wanted: Option<Type>) -> Option<Self> {
        use types::*;
        let texts = |column| Form::Borrowed(Data::Texts(column));
        let form = match array.data_type() {
            DataType::Null => Form::Borrowed(Data::Repeated(Value::Unset)),
            DataType::Boolean => Form::Borrowed(Data::Bits(bits(array.as_boolean().values()))),
            DataType::Int64 => Form::Borrowed(Data::Ints(items::<Int64Type>(array))),
            DataType::Float64 => Form::Borrowed(Data::Floats(items::<Float64Type>(array))),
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
                it if it.values().is_empty() => Form::Borrowed(Data::Repeated(Value::Unset)),
                it => Form::Dictionary(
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
        let Form::Dictionary(keys, entries) = &self.form else { return Vec::new() };
        (0..keys.len()).map(|row| entries.value(keys[row])).collect()
    }

    fn value(&self, row: usize) -> Value<'_> {
        match &self.form {
            _ if self.nulls.is_some_and(|nulls| !nulls.get(row)) => Value::Unset,
            Form::Dictionary(keys, entries) => entries.value(keys[row]),
            _ => self.column(&[]).value(row),
        }
    }

    fn column<'v>(&'v self, looked_up: &'v [Value<'v>]) -> Column<'v> {
        let data = match &self.form {
            Form::Borrowed(data) => *data,
            Form::Ints(ints) => Data::Ints(ints),
            Form::Floats(floats) => Data::Floats(floats),
            Form::Spelt(offsets, bytes) => {
                Data::Texts(TextColumn::LargePacked(Packed { offsets, bytes }))
            }
            Form::Dictionary(..) => Data::Values(looked_up),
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
) -> Form<'static> {
    let items = items::<T>(array);
    let int = |(row, &item): (usize, &T::Native)| {
        item.try_into().ok().or(array.is_null(row).then_some(0))
    };
    let ints: Option<Vec<i64>> = items.iter().enumerate().map(int).collect();
    ints.map_or_else(|| spelt(items.iter()), Form::Ints)
}

/// A float behaves like its shortest spelling, so `0.1` stays `0.1` and does not widen to
/// `0.10000000149`.
fn narrow(floats: impl Iterator<Item = f32>) -> Form<'static> {
    let mut text = String::new();
    let widen = |float: f32| {
        text.clear();
        let _ = std::fmt::Write::write_fmt(&mut text, format_args!("{float:e}"));
        text.parse().unwrap_or(f64::from(float))
    };
    Form::Floats(floats.map(widen).collect())
}

/// They are exact as text. Only a variable declared as a number gets them as such.
fn decimals<T: DecimalType>(array: &dyn Array, wanted: Option<Type>) -> Form<'static> {
    let array = array.as_primitive::<T>();
    let texts = || {
        (0..array.len())
            .map(|row| if array.is_null(row) { "0".into() } else { array.value_as_string(row) })
    };
    let typed = match wanted {
        Some(Type::Int) => texts().map(|it| it.parse().ok()).collect::<Option<_>>().map(Form::Ints),
        Some(Type::Float) => {
            texts().map(|it| it.parse().ok()).collect::<Option<_>>().map(Form::Floats)
        }
        _ => None,
    };
    typed.unwrap_or_else(|| spelt(texts()))
}

fn spelt(numbers: impl Iterator<Item = impl Display>) -> Form<'static> {
    let (mut offsets, mut bytes) = (vec![0], Vec::new());
    for number in numbers {
        bytes.extend_from_slice(number.to_string().as_bytes());
        offsets.push(bytes.len() as i64);
    }
    Form::Spelt(offsets, bytes)
}

/// Arrow's view layout: a length, and then up to 12 bytes of text, or else its first four bytes,
/// its buffer and its offset there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Views<'a> {
    views: &'a [[u8; 16]],
    buffers: &'a [Buffer],
}

impl<'a> Texts<'a> for Views<'a> {
    #[inline(always)]
    fn text(self, row: usize) -> &'a [u8] {
        let view = &self.views[row];
        let field = |index: usize| (u128::from_ne_bytes(*view) >> (32 * index)) as u32 as usize;
        let (length, buffer, offset) = (field(0), field(2), field(3));
        if length <= 12 {
            return &view[4..4 + length];
        }
        // The view of a null may point anywhere.
        let text = self.buffers.get(buffer).and_then(|it| it.get(offset..)?.get(..length));
        text.unwrap_or_default()
    }
}
