//! The slices that no kernel reads in place.

use crate::value::Value;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Items<'a> {
    Strings(&'a [String]),
    Buffers(&'a [Vec<u8>]),
    NarrowFloats(&'a [f32]),
    OptionalInts(&'a [Option<i64>]),
    OptionalFloats(&'a [Option<f64>]),
    OptionalBools(&'a [Option<bool>]),
    OptionalStrs(&'a [Option<&'a str>]),
    OptionalStrings(&'a [Option<String>]),
}

impl<'a> Items<'a> {
    /// Out of line, so that the loops over other columns do not grow.
    #[inline(never)]
    pub fn value(self, row: usize) -> Value<'a> {
        match self {
            Items::Strings(items) => Value::from(&items[row]),
            Items::Buffers(items) => Value::from(&items[row]),
            Items::NarrowFloats(items) => Value::from(items[row]),
            Items::OptionalInts(items) => Value::from(items[row]),
            Items::OptionalFloats(items) => Value::from(items[row]),
            Items::OptionalBools(items) => Value::from(items[row]),
            Items::OptionalStrs(items) => Value::from(items[row]),
            Items::OptionalStrings(items) => Value::from(&items[row]),
        }
    }
}
