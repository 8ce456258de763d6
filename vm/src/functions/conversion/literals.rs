//! Reading numbers that are spelt as C's literals are: in decimal, in hex after `0x`, or in octal
//! after `0`. Blanks around them are ignored.

use crate::error::{Fault, Limits};
use crate::functions::{Arguments, Outcome};
use crate::value::number::{Numbers, split_sign, trim_blanks};
use crate::value::{OwnedValue, Value, list};

functions! {
    /// The integer that the text spells. Other text is an error.
    pure INTEGER "literals.integer" (1) = |_, given, out| {
        let value = given.value(0);
        out.give(integer(value).ok_or_else(|| value.is_not("a whole number"))?)
    };
    /// The number that the text spells. Empty text is 0, and other text gives unset.
    pure NUMBER "literals.number" (1) = |_, given, out| out.give(number(given.value(0)));
    /// The finite number that the text spells in decimal, or else 0.
    pure DECIMAL_OR_ZERO "literals.decimal_or_zero" (1) = |_, given, out| out.give(decimal_or_zero(given.value(0)));
    /// The finite number that the text spells in decimal or hex, or else 0.
    pure NUMBER_OR_ZERO "literals.number_or_zero" (1) = |_, given, out| out.give(number_or_zero(given.value(0)));
    /// The float that the text spells in decimal or hex. Other text is an error.
    pure FLOAT "literals.float" (1) = |_, given, out| match required_float(given.value(0))? {
        number if number.is_finite() => out.give(number),
        // An infinite float would count as text.
        number => out.give(if number < 0.0 { "-1e999" } else { "1e999" }),
    };
    /// Whether two such floats differ by at most 1e-13 times the power of two just above the first.
    pure NEARLY_EQUAL "literals.nearly_equal" (2) = |_, given, out| {
        out.give(nearly_equal(required_float(given.value(0))?, required_float(given.value(1))?))
    };
    /// Whether the text has a decimal point.
    pure HAS_POINT "literals.has_point" (1) = |_, given, out| {
        out.give(!matches!(given.value(0), Value::Int(_)) && given.text(0).contains(&b'.'))
    };
    /// Of `list, index`, the start, step or end in a list of at most three numbers, rounded down.
    /// A missing one is 0.
    pure RANGE_PART "literals.range_part" (2) = range_part;
}

#[inline]
pub(crate) fn integer(value: Value<'_>) -> Option<i64> {
    if let Value::Int(number) = value {
        return Some(number);
    }
    let text = value.text();
    let (negative, unsigned) = split_sign(trim_blanks(&text));
    let (radix, digits) = match unsigned {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', ..] if unsigned.iter().all(|digit| (b'0'..=b'7').contains(digit)) => (8, unsigned),
        _ => (10, unsigned),
    };
    let digits = str::from_utf8(digits).ok().filter(|digits| !digits.starts_with('+'))?;
    let magnitude = i128::from(u64::from_str_radix(digits, radix).ok()?);
    i64::try_from(if negative { -magnitude } else { magnitude }).ok()
}

#[inline]
pub(crate) fn number(value: Value<'_>) -> Option<Value<'static>> {
    let other = || match trim_blanks(&value.text()) {
        [] => Some(Value::Int(0)),
        _ => Numbers::Octal.float(value).map(Value::Float),
    };
    integer(value).map(Value::Int).or_else(other)
}

pub(crate) fn decimal_or_zero(value: Value<'_>) -> Value<'static> {
    let float = || Numbers::Plain.float(value).filter(|number| number.is_finite()).unwrap_or(0.0);
    value.parse_integer().map_or_else(|| Value::Float(float()), Value::Int)
}

pub(crate) fn number_or_zero(value: Value<'_>) -> Value<'static> {
    let is_hex = |text| matches!(split_sign(trim_blanks(text)).1, [b'0', b'x' | b'X', ..]);
    match value {
        Value::Text(text) if is_hex(text) => Value::Int(integer(value).unwrap_or(0)),
        _ => decimal_or_zero(value),
    }
}

pub(crate) fn float(value: Value<'_>) -> Option<f64> {
    Numbers::Plain.float(value).or_else(|| Numbers::Octal.float(value))
}

fn required_float(value: Value<'_>) -> Result<f64, Fault> {
    float(value).ok_or_else(|| value.is_not("a number"))
}

pub(crate) fn nearly_equal(a: f64, b: f64) -> bool {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    let power_below = if a == 0.0 { 0.5 } else { f64::from_bits(a.to_bits() & EXPONENT_BITS) };
    a == b || a.is_finite() && (a - b).abs() <= 2e-13 * power_below
}

fn range_part(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    /// So that adding a step to any number up to the end cannot overflow.
    const MOST: i64 = i64::MAX / 2;
    let (text, wanted) = (given.text(0), given.integer(1)?);
    out.set(0);
    for (index, item) in (0..).zip(list::items(&text).map(Value::Text)) {
        let part = match number(item) {
            _ if index > 2 => return Err(item.is_not("only a start, a step and an end")),
            Some(Value::Int(part)) => part,
            Some(Value::Float(part)) => part.floor() as i64,
            _ => return Err(item.is_not("a number")),
        };
        if index == wanted {
            out.set(part.clamp(-MOST, MOST));
        }
    }
    Ok(())
}
