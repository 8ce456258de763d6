//! The arrays that cannot be read in place. What a row becomes never depends on its neighbours.

use std::io::Write;

use arrow_array::Array;
use arrow_array::cast::AsArray;
use arrow_array::temporal_conversions::{as_date, as_datetime, as_time};
use arrow_array::types::{self, ArrowPrimitiveType, DecimalType, Float16Type};
use arrow_schema::{DataType, TimeUnit};

use crate::batch::texts::{Packed, Texts};
use crate::value::{Type, Value, widen};

type Half = <Float16Type as ArrowPrimitiveType>::Native;

/// Makes a value of a number's exact text.
type ReadNumber = fn(&[u8]) -> Value<'_>;

/// What the program makes of a variable.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Wanted {
    pub ty: Option<Type>,
    /// No text is a number to it, so a number must not become text.
    pub is_strict: bool,
}

pub(super) enum Refusal {
    Type,
    Moment { row: usize },
}

pub(super) enum Converted {
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    Texts(OwnedTexts),
    /// Numbers of which not all are integers.
    Mixed(OwnedTexts, ReadNumber),
}

pub(super) struct OwnedTexts {
    offsets: Vec<i64>,
    bytes: Vec<u8>,
}

impl OwnedTexts {
    /// A null is not written.
    fn new(array: &dyn Array, mut write: impl FnMut(usize, &mut Vec<u8>)) -> Self {
        let (mut offsets, mut bytes) = (vec![0], Vec::new());
        for row in 0..array.len() {
            if array.is_valid(row) {
                write(row, &mut bytes);
            }
            offsets.push(bytes.len() as i64);
        }
        Self { offsets, bytes }
    }

    pub fn packed(&self) -> Packed<'_, i64> {
        Packed { offsets: &self.offsets, bytes: &self.bytes }
    }

    pub fn text(&self, row: usize) -> &[u8] {
        self.packed().text(row)
    }
}

impl Converted {
    pub fn new(array: &dyn Array, wanted: Wanted) -> Result<Self, Refusal> {
        use TimeUnit::*;
        use types::*;
        Ok(match array.data_type() {
            DataType::Int8 => integers::<Int8Type>(array),
            DataType::Int16 => integers::<Int16Type>(array),
            DataType::Int32 => integers::<Int32Type>(array),
            DataType::UInt8 => integers::<UInt8Type>(array),
            DataType::UInt16 => integers::<UInt16Type>(array),
            DataType::UInt32 => integers::<UInt32Type>(array),
            DataType::UInt64 => unsigned(array, wanted),
            DataType::Float16 => floats::<Float16Type>(array, widen_half),
            DataType::Float32 => floats::<Float32Type>(array, widen),
            DataType::Decimal32(..) => decimals::<Decimal32Type>(array, wanted),
            DataType::Decimal64(..) => decimals::<Decimal64Type>(array, wanted),
            DataType::Decimal128(..) => decimals::<Decimal128Type>(array, wanted),
            DataType::Decimal256(..) => decimals::<Decimal256Type>(array, wanted),
            DataType::Date32 => moments::<Date32Type>(array)?,
            DataType::Date64 => moments::<Date64Type>(array)?,
            DataType::Timestamp(Second, _) => moments::<TimestampSecondType>(array)?,
            DataType::Timestamp(Millisecond, _) => moments::<TimestampMillisecondType>(array)?,
            DataType::Timestamp(Microsecond, _) => moments::<TimestampMicrosecondType>(array)?,
            DataType::Timestamp(Nanosecond, _) => moments::<TimestampNanosecondType>(array)?,
            DataType::Time32(Second) => moments::<Time32SecondType>(array)?,
            DataType::Time32(Millisecond) => moments::<Time32MillisecondType>(array)?,
            DataType::Time64(Microsecond) => moments::<Time64MicrosecondType>(array)?,
            DataType::Time64(Nanosecond) => moments::<Time64NanosecondType>(array)?,
            DataType::FixedSizeBinary(_) => {
                let binaries = array.as_fixed_size_binary();
                Self::Texts(OwnedTexts::new(array, |row, out| out.extend(binaries.value(row))))
            }
            _ => return Err(Refusal::Type),
        })
    }
}

pub(super) fn items<T: ArrowPrimitiveType>(array: &dyn Array) -> &[T::Native] {
    array.as_primitive::<T>().values()
}

fn integers<T: ArrowPrimitiveType<Native: Into<i64>>>(array: &dyn Array) -> Converted {
    Converted::Ints(items::<T>(array).iter().map(|&item| item.into()).collect())
}

fn unsigned(array: &dyn Array, wanted: Wanted) -> Converted {
    let items = items::<types::UInt64Type>(array);
    let spell = |row: usize, out: &mut Vec<u8>| {
        out.extend(itoa::Buffer::new().format(items[row]).as_bytes());
    };
    match (0..items.len()).all(|row| items[row].cast_signed() >= 0 || array.is_null(row)) {
        true => Converted::Ints(items.iter().map(|item| item.cast_signed()).collect()),
        false => Converted::Mixed(OwnedTexts::new(array, spell), wanted.reader()),
    }
}

fn floats<T: ArrowPrimitiveType>(array: &dyn Array, widen: fn(T::Native) -> f64) -> Converted {
    Converted::Floats(items::<T>(array).iter().copied().map(widen).collect())
}

/// As [`widen`]: the number with the fewest digits that narrows to this one.
fn widen_half(half: Half) -> f64 {
    let exact = half.to_f64();
    if !exact.is_normal() {
        return exact;
    }
    let rounded = |decimals: i32| {
        let scale = 10_f64.powi(decimals.abs());
        if decimals < 0 { (exact / scale).round() * scale } else { (exact * scale).round() / scale }
    };
    let fewest = -(exact.abs().log10().floor() as i32);
    (fewest..fewest + 5).map(rounded).find(|&it| Half::from_f64(it) == half).unwrap_or(exact)
}

fn decimals<T: DecimalType>(array: &dyn Array, wanted: Wanted) -> Converted {
    let decimals = array.as_primitive::<T>();
    let texts =
        OwnedTexts::new(array, |row, out| out.extend(decimals.value_as_string(row).bytes()));
    match wanted.ty {
        Some(Type::Float) => {
            Converted::Floats((0..array.len()).map(|row| float(texts.text(row))).collect())
        }
        _ if wanted.refuses_text() => Converted::Mixed(texts, wanted.reader()),
        _ => Converted::Texts(texts),
    }
}

impl Wanted {
    /// A decimal's digits are exact as text, and become a number only where text would not serve.
    pub fn decimal(self, digits: &[u8]) -> Value<'_> {
        match self.ty {
            Some(Type::Float) => Value::Float(float(digits)),
            _ if self.refuses_text() => self.reader()(digits),
            _ => Value::Text(digits),
        }
    }

    fn refuses_text(self) -> bool {
        self.ty.map_or(self.is_strict, |ty| matches!(ty, Type::Int | Type::Float))
    }

    /// A number that is no `i64` stays exact text, unless that would be taken for a string.
    fn reader(self) -> ReadNumber {
        if self.ty.map_or(self.is_strict, |ty| ty == Type::Float) {
            |text| whole(text).unwrap_or_else(|| Value::Float(float(text)))
        } else {
            |text| whole(text).unwrap_or(Value::Text(text))
        }
    }
}

fn whole(number: &[u8]) -> Option<Value<'_>> {
    let mut parts = number.splitn(2, |&byte| byte == b'.');
    Type::Int.read(parts.next()?).filter(|_| parts.flatten().all(|&digit| digit == b'0'))
}

fn float(number: &[u8]) -> f64 {
    Value::Text(number).to_float().unwrap_or_default()
}

/// As ISO 8601 writes them, so that their order is that of their texts.
fn moments<T: ArrowPrimitiveType<Native: Into<i64>>>(
    array: &dyn Array,
) -> Result<Converted, Refusal> {
    let items = items::<T>(array);
    let texts = OwnedTexts::new(array, |row, out| {
        let item = items[row].into();
        // The `Debug` of these is ISO's form.
        let mut write = |moment: &dyn std::fmt::Debug| drop(write!(out, "{moment:?}"));
        match T::DATA_TYPE {
            DataType::Timestamp(..) => as_datetime::<T>(item).iter().for_each(|it| write(it)),
            DataType::Date32 | DataType::Date64 => {
                as_date::<T>(item).iter().for_each(|it| write(it))
            }
            _ => as_time::<T>(item).iter().for_each(|it| write(it)),
        }
    });
    // A year of other than four digits starts with a sign, and would be out of order.
    let is_wrong = |&row: &usize| {
        array.is_valid(row) && !texts.text(row).first().is_some_and(u8::is_ascii_digit)
    };
    match (0..array.len()).find(is_wrong) {
        Some(row) => Err(Refusal::Moment { row }),
        None => Ok(Converted::Texts(texts)),
    }
}
