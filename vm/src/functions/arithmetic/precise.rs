//! Decimal arithmetic that is told how many decimals count.
//!
//! The last value of each function is a precision, as `decimal.format` takes it. The result has 20
//! decimals more than that shows, and never fewer than 120.

use bigdecimal::{BigDecimal, One, Signed, ToPrimitive, Zero};

use super::big::{self, Exact, KEPT, Kept, MOST_DIGITS, small};
pub use super::precision::is_ordinary;
use super::precision::working_decimals;
use super::real::{self, Curve};
use crate::error::{Fault, Limits};
use crate::functions::{Arguments, Outcome};
use crate::value::OwnedValue;

functions! {
    /// Of `a, b, precision`, the sum.
    pure ADD "precise.add" (3) = |_, given, out| binary(given, out, |a, b, _| Ok(a + b));
    /// Of `a, b, precision`, the difference.
    pure SUBTRACT "precise.subtract" (3) = |_, given, out| binary(given, out, |a, b, _| Ok(a - b));
    /// Of `a, b, precision`, the product.
    pure MULTIPLY "precise.multiply" (3) = |_, given, out| binary(given, out, |a, b, _| Ok(a * b));
    /// Of `a, b, precision`, the quotient.
    pure DIVIDE "precise.divide" (3) = |_, given, out| binary(given, out, |a, b, decimals| big::divide(&a, &b, decimals));
    /// Of `a, b, precision`, the remainder, with the dividend's sign.
    pure REMAINDER "precise.remainder" (3) = |_, given, out| binary(given, out, |a, b, _| big::remainder(a, b));
    /// Of `base, exponent, precision`, the power.
    pure POWER "precise.power" (3) = power;
    /// Of `x, precision`, the negative.
    pure NEGATE "precise.negate" (2) = |_, given, out| unary(given, out, |it, _| Ok(-it));
    /// Of `x, precision`, the magnitude.
    pure ABS "precise.abs" (2) = |_, given, out| unary(given, out, |it, _| Ok(it.abs()));
    /// Of `x, precision`, e to that power.
    pure EXP "precise.exp" (2) = |_, given, out| on_curve(&real::EXP, given, out);
    /// Of `x, precision`, the natural logarithm.
    pure LN "precise.ln" (2) = |_, given, out| on_curve(&real::LN, given, out);
    /// Of `x, precision`, the logarithm to the base 10.
    pure LOG10 "precise.log10" (2) = |_, given, out| on_curve(&real::LOG10, given, out);
    /// Of `radians, precision`, the sine.
    pure SIN "precise.sin" (2) = |_, given, out| on_curve(&real::SIN, given, out);
    /// Of `radians, precision`, the cosine.
    pure COS "precise.cos" (2) = |_, given, out| on_curve(&real::COS, given, out);
    /// Of `radians, precision`, the tangent.
    pure TAN "precise.tan" (2) = |_, given, out| on_curve(&real::TAN, given, out);
    /// Of `x, precision`, the arc sine.
    pure ASIN "precise.asin" (2) = |_, given, out| on_curve(&real::ASIN, given, out);
    /// Of `x, precision`, the arc cosine.
    pure ACOS "precise.acos" (2) = |_, given, out| on_curve(&real::ACOS, given, out);
    /// Of `x, precision`, the arc tangent.
    pure ATAN "precise.atan" (2) = |_, given, out| on_curve(&real::ATAN, given, out);
    /// Of `x, precision`, the hyperbolic sine.
    pure SINH "precise.sinh" (2) = |_, given, out| on_curve(&real::SINH, given, out);
    /// Of `x, precision`, the hyperbolic cosine.
    pure COSH "precise.cosh" (2) = |_, given, out| on_curve(&real::COSH, given, out);
    /// Of `x, precision`, the hyperbolic tangent.
    pure TANH "precise.tanh" (2) = |_, given, out| on_curve(&real::TANH, given, out);
}

/// `body` is told the decimals to compute.
fn unary(
    given: Arguments,
    out: &mut OwnedValue,
    body: impl FnOnce(BigDecimal, i64) -> Exact,
) -> Outcome {
    let decimals = working_decimals(&given.text(given.count() - 1));
    kept(decimals).give(body(kept(decimals).parse(given.value(0))?, decimals)?, out)
}

fn binary(
    given: Arguments,
    out: &mut OwnedValue,
    body: fn(BigDecimal, BigDecimal, i64) -> Exact,
) -> Outcome {
    unary(given, out, |a, decimals| body(a, kept(decimals).parse(given.value(1))?, decimals))
}

fn kept(decimals: i64) -> Kept {
    Kept(decimals.max(KEPT.0))
}

fn on_curve(curve: &Curve, given: Arguments, out: &mut OwnedValue) -> Outcome {
    unary(given, out, |it, decimals| curve.at(&it, decimals))
}

fn power(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let quick = || small(given.value(0))?.checked_pow(small(given.value(1))?.try_into().ok()?);
    match quick() {
        Some(result) => out.give(result),
        None => binary(given, out, big_power),
    }
}

fn big_power(base: BigDecimal, exponent: BigDecimal, decimals: i64) -> Exact {
    let (base, count) = (base.normalized(), big::whole(&exponent).abs());
    if base.is_zero() && !exponent.is_zero() {
        let is_defined = exponent.is_positive();
        return if is_defined { Ok(base) } else { Err(Fault::evaluation("division by zero")) };
    }
    if !exponent.is_integer() && base.is_negative() {
        return Err(Fault::evaluation("this power is no finite real number"));
    }
    let (digits, scale) = base.as_bigint_and_exponent();
    let is_short = |&count: &u32| {
        let each = (digits.bits() / 3).saturating_add(scale.unsigned_abs()).max(1);
        exponent.is_integer() && each.saturating_mul(count.into()) <= 2 * MOST_DIGITS as u64
    };
    let Some(count) = count.to_u32().filter(is_short) else {
        let size = real::power(&base.abs(), &exponent, decimals)?;
        return Ok(if base.is_negative() && count.bit(0) { -size } else { size });
    };
    let exact = BigDecimal::new(digits.pow(count), scale * i64::from(count));
    if exponent.is_negative() {
        big::divide(&BigDecimal::one(), &exact, decimals)
    } else {
        Ok(exact)
    }
}
