//! Arithmetic on 64-bit floats.
//!
//! Nothing here fails but `finite`: what is no number is NaN, and NaN stays NaN through every
//! function, so a dialect decides once, at the end, whether that is an error or text.

use super::{Arguments, Outcome};
use crate::cell::Cell;
use crate::fault::Fault;
use crate::limits::Limits;
use crate::number::write_general;

functions! {
    /// The sum.
    pure ADD(2) = |_, given, out| binary(given, out, |a, b| a + b);
    /// The difference.
    pure SUBTRACT(2) = |_, given, out| binary(given, out, |a, b| a - b);
    /// The product.
    pure MULTIPLY(2) = |_, given, out| binary(given, out, |a, b| a * b);
    /// The quotient.
    pure DIVIDE(2) = |_, given, out| binary(given, out, |a, b| a / b);
    /// The remainder, with the dividend's sign.
    pure REMAINDER(2) = |_, given, out| binary(given, out, remainder);
    /// The first to the power of the second.
    pure POWER(2) = |_, given, out| binary(given, out, f64::powf);
    /// The larger.
    pure MAX(2) = |_, given, out| binary(given, out, f64::max);
    /// The smaller.
    pure MIN(2) = |_, given, out| binary(given, out, f64::min);
    /// The negative.
    pure NEGATE(1) = |_, given, out| out.give(-given.float(0));
    /// The magnitude.
    pure ABS(1) = |_, given, out| out.give(given.float(0).abs());
    /// The square root.
    pure SQRT(1) = |_, given, out| out.give(given.float(0).sqrt());
    /// The power of e.
    pure EXP(1) = |_, given, out| out.give(given.float(0).exp());
    /// The natural logarithm.
    pure LN(1) = |_, given, out| out.give(given.float(0).ln());
    /// The logarithm to base 10.
    pure LOG10(1) = |_, given, out| out.give(given.float(0).log10());
    /// The whole part.
    pure TRUNCATE(1) = |_, given, out| out.give(given.float(0).trunc());
    /// The nearest whole number; halves go away from zero.
    pure ROUND(1) = |_, given, out| out.give(given.float(0).round());
    /// The next whole number down.
    pure FLOOR(1) = |_, given, out| out.give(given.float(0).floor());
    /// The sine of radians.
    pure SIN(1) = |_, given, out| out.give(given.float(0).sin());
    /// The cosine of radians.
    pure COS(1) = |_, given, out| out.give(given.float(0).cos());
    /// The tangent of radians.
    pure TAN(1) = |_, given, out| out.give(given.float(0).tan());
    /// The arcsine, in radians.
    pure ASIN(1) = |_, given, out| out.give(given.float(0).asin());
    /// The arccosine, in radians.
    pure ACOS(1) = |_, given, out| out.give(given.float(0).acos());
    /// The arctangent, in radians.
    pure ATAN(1) = |_, given, out| out.give(given.float(0).atan());
    /// The number, or an error if it is not finite.
    pure FINITE(1) = |_, given, out| match given.float(0) {
        number if number.is_finite() => out.give(number),
        _ => Err(Fault::evaluation("the result is not a finite number")),
    };
    /// Of `number, digits`, the text that C's `%g` gives with that many significant digits.
    pure GENERAL(2) = general;
}

#[inline]
fn binary(given: Arguments, out: &mut Cell, operation: impl Fn(f64, f64) -> f64) -> Outcome {
    let (a, b) = (given.float(0), given.float(1));
    out.give(if a.is_nan() || b.is_nan() { f64::NAN } else { operation(a, b) })
}

/// `fmod` is slow, and most remainders are of whole numbers.
fn remainder(a: f64, b: f64) -> f64 {
    let (whole_a, whole_b) = (a as i32, b as i32);
    if f64::from(whole_a) == a && f64::from(whole_b) == b && whole_b > 0 {
        return f64::from(whole_a % whole_b).copysign(a);
    }
    a % b
}

fn general(_: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let (number, digits) = (given.float(0), given.integer(1)?.clamp(1, 17));
    // A short whole number is its own text, and is cheaper to keep as an integer.
    let whole = number as i64;
    if whole as f64 == number && whole.unsigned_abs() < 10u64.pow(digits as u32) {
        return out.give(whole);
    }
    write_general(number, digits as usize, out.write());
    Ok(())
}
