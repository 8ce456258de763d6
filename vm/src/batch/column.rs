//! One variable's values for many rows.

use super::items::Items;
use super::mask::Bits;
use super::texts::{Packed, TextColumn, Texts, with_texts};
use crate::error::{Error, ErrorKind, Fault};
use crate::value::{Type, Value};

/// The values of one variable in a batch. It borrows them.
///
/// It comes `From` a slice of `i64`, `f64`, `bool`, `&str`, `&[u8]` or [`Value`]. A slice of
/// `String`, `Vec<u8>`, `f32` or `Option`s serves too, but is read value by value.
///
/// ```
/// use condc_vm::Column;
///
/// let ports = Column::from(&[22_i64, 80, 443][..]).with_validity(&[0b101], 0)?;
/// let days = Column::utf8(&[0, 3, 6, 9], b"MonTueWed")?;
/// assert_eq!(ports.len(), days.len());
/// # Ok::<(), condc_vm::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub(crate) data: Data<'a>,
    rows: usize,
    pub(crate) validity: Option<Bits<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Data<'a> {
    Ints(&'a [i64]),
    Floats(&'a [f64]),
    Bools(&'a [bool]),
    Bits(Bits<'a>),
    Texts(TextColumn<'a>),
    Values(&'a [Value<'a>]),
    Items(Items<'a>),
    Repeated(Value<'a>),
}

fn refusal(message: String) -> Error {
    Error::new(Fault::new(ErrorKind::Input, message), None)
}

impl<'a> Column<'a> {
    pub(crate) fn new(data: Data<'a>, rows: usize) -> Self {
        Self { data, rows, validity: None }
    }

    /// Text in Arrow's layout: row `i` is `bytes[offsets[i]..offsets[i + 1]]`. The bytes need not
    /// be valid UTF-8.
    ///
    /// # Errors
    /// If an offset is negative, below the one before it, or past the end of `bytes`.
    pub fn utf8(offsets: &'a [i32], bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, Error> {
        let packed = Packed { offsets, bytes: bytes.as_ref() };
        Ok(Self::new(Data::Texts(TextColumn::Packed(packed)), check_offsets(packed)?))
    }

    /// As [`utf8`](Self::utf8), with 64-bit offsets.
    ///
    /// # Errors
    /// As for `utf8`.
    pub fn large_utf8(
        offsets: &'a [i64],
        bytes: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Self, Error> {
        let packed = Packed { offsets, bytes: bytes.as_ref() };
        Ok(Self::new(Data::Texts(TextColumn::LargePacked(packed)), check_offsets(packed)?))
    }

    /// Booleans packed as Arrow packs them: row `i` is bit `offset + i`, counting from the lowest bit
    /// of the first byte.
    ///
    /// ```
    /// let secure = condc_vm::Column::bits(&[0b101], 0, 3)?;
    /// assert_eq!(secure.len(), 3);
    /// # Ok::<(), condc_vm::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are too few bits.
    pub fn bits(bits: &'a [u8], offset: usize, rows: usize) -> Result<Self, Error> {
        Ok(Self::new(Data::Bits(checked_bits(bits, offset, rows, "bits")?), rows))
    }

    /// One value for all of `rows` rows.
    pub fn repeat(value: impl Into<Value<'a>>, rows: usize) -> Self {
        Self::new(Data::Repeated(value.into()), rows)
    }

    /// Makes row `i` unset unless bit `offset + i` is set, counting from the lowest bit of the first
    /// byte as Arrow does.
    ///
    /// # Errors
    /// If there are too few bits.
    pub fn with_validity(mut self, bits: &'a [u8], offset: usize) -> Result<Self, Error> {
        self.validity = Some(checked_bits(bits, offset, self.rows, "validity bits")?);
        Ok(self)
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    #[doc(hidden)]
    #[inline]
    pub fn value(&self, row: usize) -> Value<'a> {
        if self.validity.is_some_and(|bits| !bits.get(row)) {
            return Value::Unset;
        }
        match self.data {
            Data::Ints(ints) => Value::Int(ints[row]),
            Data::Floats(floats) => Value::Float(floats[row]),
            Data::Bools(bools) => Value::Bool(bools[row]),
            Data::Bits(bits) => Value::Bool(bits.get(row)),
            Data::Texts(column) => Value::Text(with_texts!(column, texts => texts.text(row))),
            Data::Values(values) => values[row],
            Data::Items(items) => items.value(row),
            Data::Repeated(value) => value,
        }
    }

    /// The first row whose value contradicts the type.
    pub(super) fn first_misfit(&self, ty: Type) -> Option<usize> {
        let all_fit = match self.data {
            Data::Ints(_) => ty.holds(Type::Int),
            Data::Floats(_) => ty.holds(Type::Float),
            Data::Bools(_) | Data::Bits(_) => ty.holds(Type::Bool),
            Data::Texts(_) => ty.holds(Type::Text),
            Data::Values(_) | Data::Items(_) => false,
            Data::Repeated(value) => value.fits(ty),
        };
        if all_fit { None } else { (0..self.rows).find(|&row| !self.value(row).fits(ty)) }
    }
}

fn checked_bits<'a>(
    bytes: &'a [u8],
    offset: usize,
    rows: usize,
    noun: &str,
) -> Result<Bits<'a>, Error> {
    let given = bytes.len().saturating_mul(8);
    match offset.checked_add(rows).is_some_and(|end| end <= given) {
        true => Ok(Bits { bytes, offset }),
        false => {
            Err(refusal(format!("{given} {noun} are too few for {rows} rows from bit {offset}")))
        }
    }
}

/// Gives the number of rows.
fn check_offsets<O: Copy + Ord + Into<i64>>(
    Packed { offsets, bytes }: Packed<O>,
) -> Result<usize, Error> {
    let is_inside = |offset: &O| (0..=bytes.len() as i64).contains(&(*offset).into());
    let pairs = || offsets.iter().zip(offsets.iter().skip(1));
    // No early exit, so that the usual case runs as vector code.
    let is_sorted = pairs().fold(true, |sorted, (start, end)| sorted & (start <= end));
    if is_sorted && offsets.first().into_iter().chain(offsets.last()).all(is_inside) {
        return Ok(offsets.len().saturating_sub(1));
    }
    Err(refusal(match offsets.iter().position(|offset| !is_inside(offset)) {
        Some(at) => {
            format!(
                "offset {at} is {}, outside the {} bytes of text",
                offsets[at].into(),
                bytes.len()
            )
        }
        None => {
            let at = pairs().take_while(|(start, end)| start <= end).count() + 1;
            format!("offset {at} is {}, which is below the one before it", offsets[at].into())
        }
    }))
}
