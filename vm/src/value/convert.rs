//! Rust's own values as [`Value`]s.

use std::borrow::Cow;
use std::fmt::Write;

use super::{Digits, Value};

/// A float behaves like its shortest spelling, so `0.1` stays `0.1` and does not become
/// `0.10000000149`.
pub(crate) fn widen(float: f32) -> f64 {
    widen_by_rounding(float).unwrap_or_else(|| widen_by_spelling(float))
}

/// Tries six digits, which tell any two spellings apart, and then more. In this range each product
/// is exact.
#[inline]
fn widen_by_rounding(float: f32) -> Option<f64> {
    const POWERS: [f64; 13] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
    let size = f64::from(float.abs());
    if !(1e-4..1e6).contains(&size) {
        return (!size.is_normal()).then_some(f64::from(float));
    }
    let fewest = POWERS[1..10].iter().filter(|&&power| size * power < 1e6).count();
    let mut rounded =
        POWERS[fewest..].iter().map(|power| (size * power + 0.5) as i64 as f64 / power);
    rounded.find(|&it| it as f32 == float.abs()).map(|it| it.copysign(f64::from(float)))
}

fn widen_by_spelling(float: f32) -> f64 {
    let mut digits = Digits::default();
    // Writing to memory cannot fail.
    let _ = write!(digits, "{float:e}");
    str::from_utf8(&digits.0).ok().and_then(|it| it.parse().ok()).unwrap_or(f64::from(float))
}

macro_rules! value_from {
    ($($($source:ty),+ => |$it:ident| $value:expr;)*) => {$($(
        impl<'a> From<$source> for Value<'a> {
            #[inline]
            fn from($it: $source) -> Self {
                $value
            }
        }
    )+)*};
}

// No integer but `i64` comes by value. With a second one a bare literal would be an `i32`, so that
// `Value::from(5_000_000_000)` would not compile, and `Value::from(n * n)` could overflow.
value_from! {
    i64 => |number| Value::Int(number);
    f64 => |number| Value::Float(number);
    f32 => |number| Value::Float(widen(number));
    bool => |truth| Value::Bool(truth);
    &'a str, &'a String, &'a Box<str>, &'a Cow<'_, str>, &'a &str => |text| Value::Text(text.as_bytes());
    &'a [u8], &'a Vec<u8>, &'a &[u8] => |text| Value::Text(text);
    &i64, &f64, &f32, &bool => |plain| Value::from(*plain);
    &i8, &i16, &i32, &u8, &u16, &u32 => |number| Value::Int(i64::from(*number));
    &isize, &usize, &u64, &i128, &u128 => |number| {
        i64::try_from(*number).map_or(Value::Float(*number as f64), Value::Int)
    };
    &'a Value<'_> => |value| *value;
}

// One impl for every `&Option<T>` would recurse, and send type inference in circles.
value_from! {
    &Option<i8>, &Option<i16>, &Option<i32>, &Option<i64>, &Option<i128>, &Option<isize>,
    &Option<u8>, &Option<u16>, &Option<u32>, &Option<u64>, &Option<u128>, &Option<usize>,
    &Option<f32>, &Option<f64>, &Option<bool>,
    &'a Option<&str>, &'a Option<&[u8]>, &'a Option<String>, &'a Option<Vec<u8>>
        => |option| option.as_ref().into();
}

impl<'a, const N: usize> From<&'a [u8; N]> for Value<'a> {
    #[inline]
    fn from(text: &'a [u8; N]) -> Self {
        Value::Text(text)
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Value::Unset, Into::into)
    }
}

/// Null is unset. So are arrays and objects, which no dialect can compare.
#[cfg(feature = "json")]
impl<'a> From<&'a serde_json::Value> for Value<'a> {
    #[inline]
    fn from(json: &'a serde_json::Value) -> Self {
        use serde_json::Value as Json;
        match json {
            Json::Bool(truth) => Value::Bool(*truth),
            Json::Number(number) => {
                number.as_i64().map_or_else(|| number.as_f64().into(), Value::Int)
            }
            Json::String(text) => text.into(),
            Json::Null | Json::Array(_) | Json::Object(_) => Value::Unset,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_finds_the_shortest_spelling() {
        let spread = (0..u32::MAX).step_by(40_009).map(f32::from_bits);
        let written = (1..2000).flat_map(|it| [it as f32 / 100.0, it as f32 / 64.0]);
        for float in spread.chain(written).filter(|it| !it.is_nan()) {
            assert_eq!(widen(float).to_bits(), widen_by_spelling(float).to_bits(), "{float}");
        }
    }
}
