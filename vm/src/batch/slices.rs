//! Slices, vectors and arrays as columns.

use super::column::{Column, Data};
use super::items::Items;
use super::texts::TextColumn;
use crate::value::Value;

macro_rules! column_from {
    ($($item:ty => $data:expr;)*) => {$(
        impl<'a> From<&'a [$item]> for Column<'a> {
            fn from(items: &'a [$item]) -> Self {
                Self::new($data(items), items.len())
            }
        }

        impl<'a> From<&'a Vec<$item>> for Column<'a> {
            fn from(items: &'a Vec<$item>) -> Self {
                Self::from(&items[..])
            }
        }

        impl<'a, const N: usize> From<&'a [$item; N]> for Column<'a> {
            fn from(items: &'a [$item; N]) -> Self {
                Self::from(&items[..])
            }
        }
    )*};
}

// With a second type of integer, `&[1, 2, 3]` would be of `i32`.
column_from! {
    i64 => Data::Ints;
    f64 => Data::Floats;
    bool => Data::Bools;
    Value<'a> => Data::Values;
    &'a str => |items| Data::Texts(TextColumn::Strs(items));
    &'a [u8] => |items| Data::Texts(TextColumn::Slices(items));
    String => |items| Data::Items(Items::Strings(items));
    Vec<u8> => |items| Data::Items(Items::Buffers(items));
    f32 => |items| Data::Items(Items::NarrowFloats(items));
    Option<i64> => |items| Data::Items(Items::OptionalInts(items));
    Option<f64> => |items| Data::Items(Items::OptionalFloats(items));
    Option<bool> => |items| Data::Items(Items::OptionalBools(items));
    Option<&'a str> => |items| Data::Items(Items::OptionalStrs(items));
    Option<String> => |items| Data::Items(Items::OptionalStrings(items));
}
