//! Decimal arithmetic on whole numbers, and the ways to reach one.

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, RoundingMode, Signed, ToPrimitive, Zero};
use dashu_int::ops::Gcd;

use super::big::{self, KEPT, small, too_large};
use super::precision::{GUARD_DIGITS, ORDINARY_DECIMALS};
use super::real::{from_library, to_library};
use crate::error::{Fault, Limits};
use crate::functions::{Arguments, Outcome};
use crate::value::{OwnedValue, Value};

functions! {
    /// The next integer down.
    pure FLOOR "decimal.floor" (1) = |_, given, out| next_integer(RoundingMode::Floor, given, out);
    /// The next integer up.
    pure CEILING "decimal.ceiling" (1) = |_, given, out| next_integer(RoundingMode::Ceiling, given, out);
    /// 1 for zero, or else 0.
    pure NOT "decimal.not" (1) = |_, given, out| out.give(i64::from(KEPT.parse(given.value(0))?.is_zero()));
    /// The whole part as a signed number of 64 bits, with each of them flipped.
    pure COMPLEMENT "decimal.complement" (1) = |_, given, out| out.give(!word(given.value(0))? as i64);
    /// The factorial.
    pure FACTORIAL "decimal.factorial" (1) = factorial;
    /// The greatest common divisor.
    pure GCD "decimal.gcd" (2) = |_, given, out| {
        KEPT.give(gcd(&integer(given.value(0))?, &integer(given.value(1))?).into(), out)
    };
    /// The least common multiple.
    pure LCM "decimal.lcm" (2) = |_, given, out| {
        let (a, b) = (integer(given.value(0))?, integer(given.value(1))?);
        let multiple = a.checked_div(&gcd(&a, &b)).unwrap_or_default() * b;
        KEPT.give(multiple.abs().into(), out)
    };
    /// Of `x, bits, width`, the low `width` bits of x, rotated to the left.
    pure ROTATE_LEFT "decimal.rotate_left" (3) = |_, given, out| rotate(1, given, out);
    /// Of `x, bits, width`, the low `width` bits of x, rotated to the right.
    pure ROTATE_RIGHT "decimal.rotate_right" (3) = |_, given, out| rotate(-1, given, out);
}

fn next_integer(direction: RoundingMode, given: Arguments, out: &mut OwnedValue) -> Outcome {
    if let Some(integer) = small(given.value(0)) {
        return out.give(integer);
    }
    // What a division has cut off must not make `10/3*3` less than 10.
    let number = big::rounded(&KEPT.parse(given.value(0))?, ORDINARY_DECIMALS + GUARD_DIGITS / 2);
    KEPT.give(number.with_scale_round(0, direction), out)
}

fn integer(value: Value) -> Result<BigInt, Fault> {
    let number = Some(KEPT.parse(value)?).filter(BigDecimal::is_integer);
    number.map(|it| big::whole(&it)).ok_or_else(|| value.is_not("a whole number"))
}

/// The bits of the whole part, which may be signed or not.
fn word(value: Value) -> Result<u64, Fault> {
    let whole = big::whole(&KEPT.parse(value)?);
    let bits = whole.to_u64().or(whole.to_i64().map(|signed| signed as u64));
    bits.ok_or_else(|| value.is_not("a number of 64 bits"))
}

fn factorial(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    /// Any larger one is sure to have too many digits.
    const LARGEST: u32 = 7_000;
    let last = integer(given.value(0))?;
    if last.is_negative() {
        return Err(given.value(0).is_not("a whole number from 0 on"));
    }
    let last = last.to_u32().filter(|&it| it <= LARGEST).ok_or_else(too_large)?;
    KEPT.give((1..=last).product::<BigInt>().into(), out)
}

fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    // The library refuses two zeros.
    if a.is_zero() { b.abs() } else { from_library(&to_library(a).gcd(to_library(b)).into()) }
}

fn rotate(direction: i64, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let width = given.integer(2)?;
    if !(1..=64).contains(&width) {
        return Err(given.value(2).is_not("a width from 1 to 64 bits"));
    }
    let left = (given.integer(1)? % width * direction).rem_euclid(width);
    let mask = (1_u128 << width) - 1;
    let moved = (u128::from(word(given.value(0))?) & mask) << left;
    KEPT.give(((moved | moved >> width) & mask).into(), out)
}
