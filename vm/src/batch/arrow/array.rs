//! An array as a column.

use arrow_array::Array;
use arrow_array::cast::AsArray;
use arrow_array::types::{self, ByteArrayType, ByteViewType};
use arrow_buffer::BooleanBuffer;
use arrow_schema::DataType;

use super::convert::{Converted, Refusal, Wanted, items};
use crate::batch::column::{Column, Data};
use crate::batch::mask::Bits;
use crate::batch::texts::{Packed, TextColumn};
use crate::batch::views::Views;
use crate::value::Value;

/// An array, with whatever had to be converted.
pub(super) struct HeldArray<'a> {
    rows: usize,
    nulls: Option<Bits<'a>>,
    form: ArrayForm<'a>,
}

enum ArrayForm<'a> {
    Borrowed(Data<'a>),
    Converted(Converted),
    Dictionary(Vec<usize>, Box<HeldArray<'a>>),
}

fn bits(buffer: &BooleanBuffer) -> Bits<'_> {
    Bits { bytes: buffer.values(), offset: buffer.offset() }
}

impl<'a> HeldArray<'a> {
    pub fn unset(rows: usize) -> Self {
        Self { rows, nulls: None, form: ArrayForm::Borrowed(Data::Repeated(Value::Unset)) }
    }

    pub fn new(array: &'a dyn Array, wanted: Wanted) -> Result<Self, Refusal> {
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
            DataType::Dictionary(..) => match array.as_any_dictionary() {
                it if it.values().is_empty() => ArrayForm::Borrowed(Data::Repeated(Value::Unset)),
                it => ArrayForm::Dictionary(
                    it.normalized_keys(),
                    Box::new(Self::new(it.values(), wanted)?),
                ),
            },
            _ => ArrayForm::Converted(Converted::new(array, wanted)?),
        };
        Ok(Self { rows: array.len(), nulls: array.nulls().map(|it| bits(it.inner())), form })
    }

    /// The rows' values, if no column of one type can hold them.
    pub fn looked_up(&self) -> Vec<Value<'_>> {
        match self.form {
            ArrayForm::Dictionary(..) | ArrayForm::Converted(Converted::Mixed(..)) => {
                (0..self.rows).map(|row| self.value(row)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn value(&self, row: usize) -> Value<'_> {
        match &self.form {
            _ if self.nulls.is_some_and(|nulls| !nulls.get(row)) => Value::Unset,
            ArrayForm::Dictionary(keys, entries) => entries.value(keys[row]),
            ArrayForm::Converted(Converted::Mixed(texts, read)) => read(texts.text(row)),
            _ => self.column(&[]).value(row),
        }
    }

    pub fn column<'v>(&'v self, looked_up: &'v [Value<'v>]) -> Column<'v> {
        let data = match &self.form {
            ArrayForm::Borrowed(data) => *data,
            ArrayForm::Converted(Converted::Ints(ints)) => Data::Ints(ints),
            ArrayForm::Converted(Converted::Floats(floats)) => Data::Floats(floats),
            ArrayForm::Converted(Converted::Texts(texts)) => {
                Data::Texts(TextColumn::LargePacked(texts.packed()))
            }
            ArrayForm::Converted(Converted::Mixed(..)) | ArrayForm::Dictionary(..) => {
                Data::Values(looked_up)
            }
        };
        let mut column = Column::new(data, self.rows);
        column.validity = self.nulls;
        column
    }
}

fn packed<T: ByteArrayType>(array: &dyn Array) -> Packed<'_, T::Offset> {
    let array = array.as_bytes::<T>();
    Packed { offsets: array.value_offsets(), bytes: array.value_data() }
}

fn views<T: ByteViewType>(array: &dyn Array) -> Views<'_> {
    let array = array.as_byte_view::<T>();
    Views { views: array.views().inner().as_chunks().0, buffers: array.data_buffers() }
}
