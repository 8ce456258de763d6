//! Exact decimal arithmetic. Whole numbers that fit 64 bits take a path that allocates nothing.
//!
//! A number is a decimal with optional commas and exponent, `0x` and hex digits, or `0b` and binary
//! digits. Empty text is 0.

use std::cmp::Ordering;

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, One, Signed, ToPrimitive};

use super::big::{self, Exact, KEPT, Kept, MOST_DIGITS, divide_to, rounded, small, whole};
use super::precision::{
    GUARD_DIGITS, ORDINARY_DECIMALS, Precision, USUAL_DECIMALS, working_decimals,
};
use crate::error::{Fault, Limits};
use crate::functions::{Arguments, MANY, Outcome};
use crate::value::number::{Decimal, trim_blanks};
use crate::value::{OwnedValue, Value};

functions! {
    /// The sum.
    pure ADD "decimal.add" (2) = |_, given, out| binary(given, out, i64::checked_add, |a, b| Ok(a + b));
    /// The difference.
    pure SUBTRACT "decimal.subtract" (2) = |_, given, out| binary(given, out, i64::checked_sub, |a, b| Ok(a - b));
    /// The product.
    pure MULTIPLY "decimal.multiply" (2) = |_, given, out| binary(given, out, i64::checked_mul, |a, b| Ok(a * b));
    /// The quotient, to at least 120 decimals.
    pure DIVIDE "decimal.divide" (2) = |_, given, out| {
        binary(given, out, |a, b| (a.checked_rem(b)? == 0).then(|| a / b), divide)
    };
    /// The quotient, truncated toward zero.
    pure QUOTIENT "decimal.quotient" (2) = |_, given, out| {
        binary(given, out, i64::checked_div, |a, b| divide_to(&a, &b, 0))
    };
    /// The remainder, with the dividend's sign.
    pure REMAINDER "decimal.remainder" (2) = |_, given, out| {
        binary(given, out, i64::checked_rem, big::remainder)
    };
    /// The first to the power of the second. Only saved programs have it: a fractional
    /// power has a float's precision.
    pure POWER "decimal.power" (2) = |_, given, out| {
        binary(given, out, |a, b| a.checked_pow(b.try_into().ok()?), power)
    };
    /// The bits that both whole parts have.
    pure AND "decimal.and" (2) = |_, given, out| bitwise(given, out, |a, b| a & b, |a, b| a & b);
    /// The bits that either whole part has.
    pure OR "decimal.or" (2) = |_, given, out| bitwise(given, out, |a, b| a | b, |a, b| a | b);
    /// The bits that just one whole part has.
    pure XOR "decimal.xor" (2) = |_, given, out| bitwise(given, out, |a, b| a ^ b, |a, b| a ^ b);
    /// The whole part, shifted left by this many bits.
    pure SHIFT_LEFT "decimal.shift_left" (2) = |_, given, out| {
        let small = |a: i64, b: i64| a.checked_mul(2i64.checked_pow(b.try_into().ok()?)?);
        binary(given, out, small, |a, b| shift(&a, &b))
    };
    /// The whole part, shifted right by this many bits.
    pure SHIFT_RIGHT "decimal.shift_right" (2) = |_, given, out| {
        binary(given, out, |a, b| a.checked_shr(b.try_into().ok()?), |a, b| shift(&a, &-b))
    };
    /// 1 if the first is less, or else 0.
    pure BELOW "decimal.below" (2) = |_, given, out| {
        binary(given, out, |a, b| Some((a < b).into()), |a, b| Ok(u8::from(a < b).into()))
    };
    /// 1 if the first is greater, or else 0.
    pure ABOVE "decimal.above" (2) = |_, given, out| {
        binary(given, out, |a, b| Some((a > b).into()), |a, b| Ok(u8::from(a > b).into()))
    };
    /// The negative.
    pure NEGATE "decimal.negate" (1) = |_, given, out| unary(given, out, i64::checked_neg, |it| -it);
    /// The magnitude.
    pure ABS "decimal.abs" (1) = |_, given, out| unary(given, out, i64::checked_abs, |it| it.abs());
    /// The whole part.
    pure TRUNCATE "decimal.truncate" (1) = |_, given, out| unary(given, out, Some, |it| whole(&it).into());
    /// The number rounded to ten decimals, without trailing zeros.
    pure ROUND "decimal.round" (1) = |_, given, out| unary(given, out, Some, |it| rounded(&it, USUAL_DECIMALS));
    /// The largest.
    pure MAX "decimal.max" (1, MANY) = |_, given, out| extreme(given, out, Ordering::Greater);
    /// The smallest.
    pure MIN "decimal.min" (1, MANY) = |_, given, out| extreme(given, out, Ordering::Less);
    /// Of `number, precision`, its text. The precision is `least.most` decimals, one number for
    /// both, or for the whole part `H` in hex, `X` in hex after `0x`, and `B` in binary.
    pure FORMAT "decimal.format" (2) = format;
    /// 1 if the text is a plain decimal, which may hold commas, or else 0.
    pure IS_NUMERIC "decimal.is_numeric" (1) = |_, given, out| {
        out.give(i64::from(Decimal::parse(&given.text(0)).is_some()))
    };
    /// -1, 0 or 1 by the order of two plain decimals, or unset if the second is empty.
    pure ORDER "decimal.order" (2) = order;
    /// Of `from, to, digits`, the unsigned 64-bit number in the other base.
    pure CONVERT "decimal.convert" (3) = convert;
}

#[inline]
fn unary(
    given: Arguments,
    out: &mut OwnedValue,
    quick: impl Fn(i64) -> Option<i64>,
    exact: fn(BigDecimal) -> BigDecimal,
) -> Outcome {
    match small(given.value(0)).and_then(quick) {
        Some(result) => out.give(result),
        None => KEPT.give(exact(KEPT.parse(given.value(0))?), out),
    }
}

/// `quick` gives `None` where it cannot tell, and `exact` then decides.
#[inline]
fn binary(
    given: Arguments,
    out: &mut OwnedValue,
    quick: impl Fn(i64, i64) -> Option<i64>,
    exact: impl Fn(BigDecimal, BigDecimal) -> Exact,
) -> Outcome {
    let (a, b) = (given.value(0), given.value(1));
    match small(a).zip(small(b)).and_then(|(a, b)| quick(a, b)) {
        Some(result) => out.give(result),
        None => KEPT.give(exact(KEPT.parse(a)?, KEPT.parse(b)?)?, out),
    }
}

#[inline]
fn bitwise(
    given: Arguments,
    out: &mut OwnedValue,
    quick: impl Fn(i64, i64) -> i64,
    exact: fn(BigInt, BigInt) -> BigInt,
) -> Outcome {
    binary(given, out, |a, b| Some(quick(a, b)), |a, b| Ok(exact(whole(&a), whole(&b)).into()))
}

fn divide(a: BigDecimal, b: BigDecimal) -> Exact {
    big::divide(&a, &b, ORDINARY_DECIMALS + GUARD_DIGITS)
}

fn power(base: BigDecimal, exponent: BigDecimal) -> Exact {
    if !exponent.is_integer() {
        let float = base.to_f64().zip(exponent.to_f64()).map(|(base, power)| base.powf(power));
        let finite = float.filter(|float| float.is_finite());
        let no_result = || Fault::evaluation("this power is no finite real number");
        return KEPT.parse(Value::Float(finite.ok_or_else(no_result)?));
    }
    let count = whole(&exponent).abs();
    let base = if exponent.is_negative() { divide(BigDecimal::one(), base)? } else { base };
    // Any base but 1 and -1 soon overflows or vanishes, and without their zeros those cost nothing.
    let base = base.normalized();
    (0..count.bits()).rev().try_fold(BigDecimal::one(), |result, bit| {
        KEPT.bounded(if count.bit(bit) { result.square() * &base } else { result.square() })
    })
}

fn shift(number: &BigDecimal, left_by: &BigDecimal) -> Exact {
    // Four bits are more than a digit, so a longer shift has the same outcome.
    let most = 4 * MOST_DIGITS as usize;
    let bits = whole(left_by).abs().to_usize().map_or(most, |bits| bits.min(most));
    Ok(if left_by.is_negative() { whole(number) >> bits } else { whole(number) << bits }.into())
}

fn extreme(given: Arguments, out: &mut OwnedValue, wanted: Ordering) -> Outcome {
    let mut best = given.value(0);
    for value in given.values() {
        let order = match small(value).zip(small(best)) {
            Some((value, best)) => value.cmp(&best),
            None => KEPT.parse(value)?.cmp(&KEPT.parse(best)?),
        };
        best = if order == wanted { value } else { best };
    }
    match small(best) {
        Some(integer) => out.give(integer),
        None => KEPT.give(KEPT.parse(best)?, out),
    }
}

fn format(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let precision = given.text(1);
    let number = Kept(working_decimals(&precision).max(KEPT.0)).parse(given.value(0))?;
    let whole = whole(&rounded(&number, USUAL_DECIMALS));
    let (sign, size) = (if whole.is_negative() { "-" } else { "" }, whole.magnitude());
    out.give(&match Precision::parse(&precision)? {
        Precision::Hex { prefix } => format!("{sign}{prefix}{size:X}"),
        Precision::Binary => format!("{sign}{size:b}"),
        Precision::Decimals { least, most } => {
            let number = rounded(&number, most).normalized();
            number.with_scale(number.fractional_digit_count().max(least)).to_plain_string()
        }
    })
}

fn order(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (left, right) = (given.text(0), given.text(1));
    if right.is_empty() {
        return Ok(());
    }
    let decimal = |text| Decimal::parse(text).ok_or_else(|| Value::Text(text).is_not("a number"));
    out.give(decimal(&left)?.compare(&decimal(&right)?) as i64)
}

fn convert(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let base = |index| match given.integer(index)? {
        base @ 2..=36 => Ok(base as u32),
        _ => Err(given.value(index).is_not("a base from 2 to 36")),
    };
    let (from, to, digits) = (base(0)?, base(1)?, given.text(2));
    let digits = str::from_utf8(trim_blanks(&digits)).unwrap_or_default();
    let mut number = u64::from_str_radix(digits, from)
        .map_err(|_| given.value(2).is_not(&format!("a 64-bit number in base {from}")))?;
    let text = out.write();
    while number > 0 || text.is_empty() {
        let digit = char::from_digit((number % u64::from(to)) as u32, to);
        text.extend(digit.map(|digit| digit.to_ascii_uppercase() as u8));
        number /= u64::from(to);
    }
    text.reverse();
    Ok(())
}
