//! Reading floats from text for arithmetic, and writing its results as text.

use std::io::Write;

use crate::error::Limits;
use crate::functions::float::{give_general, quotient, require_finite};
use crate::functions::{Arguments, Outcome};
use crate::value::number::{Numbers, trim_blanks};
use crate::value::{OwnedValue, Value};

functions! {
    /// The float that the text spells in decimal, between optional blanks. Other text is an error.
    pure DECIMAL "numerals.decimal" (1) = |_, given, out| {
        let value = given.value(0);
        out.give(Numbers::Plain.float(value).ok_or_else(|| value.is_not("a number"))?)
    };
    /// The float that the text spells in decimal or hex, or else NaN.
    pure EXACTLY "numerals.exactly" (1) = |_, given, out| {
        out.give(Numbers::Hex.float(given.value(0)).unwrap_or(f64::NAN))
    };
    /// As `exactly`, but outer blanks are ignored and empty text is 0.
    pure LOOSELY "numerals.loosely" (1) = |_, given, out| out.give(loosely(given.value(0)).unwrap_or(f64::NAN));
    /// As `loosely`, but text that is no number is an error.
    pure REQUIRED "numerals.required" (1) = |_, given, out| {
        let value = given.value(0);
        out.give(loosely(value).ok_or_else(|| value.is_not("a number"))?)
    };
    /// A finite number with 12 significant digits at most. Any other is an error.
    pure ROUNDED "numerals.rounded" (1) = |_, given, out| give_rounded(given.float(0), out);
    /// A whole number in full, and any other finite one with 6 significant digits.
    pure BRIEF "numerals.brief" (1) = |_, given, out| match require_finite(given.float(0))? {
        number if number.fract() == 0.0 => give_whole(number, out),
        number => give_general(number, 6, out),
    };
    /// The whole part of a finite number, in full.
    pure WHOLE "numerals.whole" (1) = |_, given, out| give_whole(require_finite(given.float(0))?, out);
    /// Of `left, operator, right`, the `rounded` result of `+`, `-`, `*` or `/` if both sides are
    /// decimal numbers, and otherwise the three texts joined.
    pure OPERATE_OR_JOIN "numerals.operate_or_join" (3) = operate_or_join;
}

#[inline]
pub(crate) fn loosely(value: Value<'_>) -> Option<f64> {
    match value {
        Value::Unset => Some(0.0),
        Value::Text(text) => match trim_blanks(text) {
            [] => Some(0.0),
            trimmed => Numbers::Hex.float(Value::Text(trimmed)),
        },
        typed => Numbers::Hex.float(typed),
    }
}

#[inline]
fn give_rounded(number: f64, out: &mut OwnedValue) -> Outcome {
    give_general(require_finite(number)?, 12, out)
}

/// Drops any fraction.
#[inline]
fn give_whole(number: f64, out: &mut OwnedValue) -> Outcome {
    if number.abs() < i64::MAX as f64 {
        return out.give(number as i64);
    }
    // Writing to memory cannot fail.
    let _ = write!(out.write(), "{number:.0}");
    Ok(())
}

fn operate_or_join(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let number = |index| Numbers::Plain.float(given.value(index));
    let result = match (number(0), given.value(1), number(2)) {
        (Some(a), Value::Text(b"+"), Some(b)) => a + b,
        (Some(a), Value::Text(b"-"), Some(b)) => a - b,
        (Some(a), Value::Text(b"*"), Some(b)) => a * b,
        (Some(a), Value::Text(b"/"), Some(b)) => quotient(a, b)?,
        _ => {
            let joined = out.write();
            given.values().for_each(|value| joined.extend_from_slice(&value.text()));
            return Ok(());
        }
    };
    give_rounded(result, out)
}
