//! Arithmetic on 64-bit floats.
//!
//! Only `quotient` fails: what is no number is NaN, and NaN stays NaN through every
//! function, so a dialect decides once, at the end, whether that is an error or text.

use crate::error::{Fault, Limits};
use crate::functions::{Arguments, Outcome};
use crate::value::OwnedValue;
use crate::value::number::write_general;

functions! {
    /// The sum.
    pure ADD "float.add" (2) = |_, given, out| binary(given, out, |a, b| a + b);
    /// The difference.
    pure SUBTRACT "float.subtract" (2) = |_, given, out| binary(given, out, |a, b| a - b);
    /// The product.
    pure MULTIPLY "float.multiply" (2) = |_, given, out| binary(given, out, |a, b| a * b);
    /// The quotient.
    pure DIVIDE "float.divide" (2) = |_, given, out| binary(given, out, |a, b| a / b);
    /// The quotient, or an error if the divisor is zero.
    pure QUOTIENT "float.quotient" (2) = |_, given, out| out.give(quotient(given.float(0), given.float(1))?);
    /// The quotient, but NaN if the divisor is zero.
    pure DIVIDE_OR_NAN "float.divide_or_nan" (2) = |_, given, out| {
        binary(given, out, |a, b| quotient(a, b).unwrap_or(f64::NAN))
    };
    /// The remainder, with the dividend's sign.
    pure REMAINDER "float.remainder" (2) = |_, given, out| binary(given, out, remainder);
    /// The first to the power of the second.
    pure POWER "float.power" (2) = |_, given, out| binary(given, out, f64::powf);
    /// The larger.
    pure MAX "float.max" (2) = |_, given, out| binary(given, out, f64::max);
    /// The smaller.
    pure MIN "float.min" (2) = |_, given, out| binary(given, out, f64::min);
    /// The bits that two 32-bit integers both have.
    pure BIT_AND "float.bit_and" (2) = |_, given, out| bitwise(given, out, |a, b| a & b);
    /// The bits that either of two 32-bit integers has.
    pure BIT_OR "float.bit_or" (2) = |_, given, out| bitwise(given, out, |a, b| a | b);
    /// 1 for zero, and otherwise 0.
    pure NOT "float.not" (1) = |_, given, out| unary(given, out, |a| f64::from(a == 0.0));
    /// -1 for a negative number, and otherwise 1.
    pure SIGN "float.sign" (1) = |_, given, out| unary(given, out, |a| if a < 0.0 { -1.0 } else { 1.0 });
    /// The negative.
    pure NEGATE "float.negate" (1) = |_, given, out| out.give(-given.float(0));
    /// The magnitude.
    pure ABS "float.abs" (1) = |_, given, out| out.give(given.float(0).abs());
    /// The square root.
    pure SQRT "float.sqrt" (1) = |_, given, out| out.give(given.float(0).sqrt());
    /// The power of e.
    pure EXP "float.exp" (1) = |_, given, out| out.give(given.float(0).exp());
    /// The natural logarithm.
    pure LN "float.ln" (1) = |_, given, out| out.give(given.float(0).ln());
    /// The logarithm to base 10.
    pure LOG10 "float.log10" (1) = |_, given, out| out.give(given.float(0).log10());
    /// The whole part.
    pure TRUNCATE "float.truncate" (1) = |_, given, out| out.give(given.float(0).trunc());
    /// The nearest whole number; halves go away from zero.
    pure ROUND "float.round" (1) = |_, given, out| out.give(given.float(0).round());
    /// The next whole number down.
    pure FLOOR "float.floor" (1) = |_, given, out| out.give(given.float(0).floor());
    /// The sine of radians.
    pure SIN "float.sin" (1) = |_, given, out| out.give(given.float(0).sin());
    /// The cosine of radians.
    pure COS "float.cos" (1) = |_, given, out| out.give(given.float(0).cos());
    /// The tangent of radians.
    pure TAN "float.tan" (1) = |_, given, out| out.give(given.float(0).tan());
    /// The arcsine, in radians.
    pure ASIN "float.asin" (1) = |_, given, out| out.give(given.float(0).asin());
    /// The arccosine, in radians.
    pure ACOS "float.acos" (1) = |_, given, out| out.give(given.float(0).acos());
    /// The arctangent, in radians.
    pure ATAN "float.atan" (1) = |_, given, out| out.give(given.float(0).atan());
    /// The hyperbolic sine.
    pure SINH "float.sinh" (1) = |_, given, out| out.give(given.float(0).sinh());
    /// The hyperbolic cosine.
    pure COSH "float.cosh" (1) = |_, given, out| out.give(given.float(0).cosh());
    /// The hyperbolic tangent.
    pure TANH "float.tanh" (1) = |_, given, out| out.give(given.float(0).tanh());
    /// The sine of degrees.
    pure SIN_DEGREES "float.sin_degrees" (1) = |_, given, out| out.give(sin_cos_degrees(given.float(0)).0);
    /// The cosine of degrees.
    pure COS_DEGREES "float.cos_degrees" (1) = |_, given, out| out.give(sin_cos_degrees(given.float(0)).1);
    /// The tangent of degrees.
    pure TAN_DEGREES "float.tan_degrees" (1) = |_, given, out| {
        let (sine, cosine) = sin_cos_degrees(given.float(0));
        out.give(sine / cosine)
    };
    /// Radians as degrees.
    pure DEGREES "float.degrees" (1) = |_, given, out| out.give(given.float(0).to_degrees());
    /// Whether the number is finite.
    pure IS_FINITE "float.is_finite" (1) = |_, given, out| out.give(given.float(0).is_finite());
    /// The first if it is finite, and otherwise the second.
    pure FINITE_OR "float.finite_or" (2) = |_, given, out| {
        out.give(given.float(usize::from(!given.float(0).is_finite())))
    };
    /// Of `number, digits`, the text that C's `%g` gives with that many significant digits. It is
    /// unset if the number is not finite.
    pure GENERAL_IF_FINITE "float.general_if_finite" (2) = general_if_finite;
}

#[inline]
fn binary(given: Arguments, out: &mut OwnedValue, operation: impl Fn(f64, f64) -> f64) -> Outcome {
    let (a, b) = (given.float(0), given.float(1));
    out.give(if a.is_nan() || b.is_nan() { f64::NAN } else { operation(a, b) })
}

#[inline]
fn unary(given: Arguments, out: &mut OwnedValue, operation: impl Fn(f64) -> f64) -> Outcome {
    let a = given.float(0);
    out.give(if a.is_nan() { a } else { operation(a) })
}

/// Takes the low 32 bits of each whole part.
fn bitwise(given: Arguments, out: &mut OwnedValue, operation: impl Fn(i32, i32) -> i32) -> Outcome {
    let low_bits = |number: f64| remainder(number, 2f64.powi(32)) as i64 as i32;
    binary(given, out, |a, b| match a.is_finite() && b.is_finite() {
        true => f64::from(operation(low_bits(a), low_bits(b))),
        false => f64::NAN,
    })
}

pub(crate) fn quotient(a: f64, b: f64) -> Result<f64, Fault> {
    if b == 0.0 { Err(Fault::evaluation("division by zero")) } else { Ok(a / b) }
}

#[inline]
pub(crate) fn require_finite(number: f64) -> Result<f64, Fault> {
    let not_finite = || Fault::evaluation("the result is not a finite number");
    number.is_finite().then_some(number).ok_or_else(not_finite)
}

/// Exact at the right angles, which radians cannot express.
fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let (sine, cosine) = (degrees % 360.0).to_radians().sin_cos();
    if degrees % 90.0 == 0.0 { (sine.round(), cosine.round()) } else { (sine, cosine) }
}

/// `fmod` is slow, and most remainders are of whole numbers.
pub(crate) fn remainder(a: f64, b: f64) -> f64 {
    let (whole_a, whole_b) = (a as i32, b as i32);
    if f64::from(whole_a) == a && f64::from(whole_b) == b && whole_b > 0 {
        return f64::from(whole_a % whole_b).copysign(a);
    }
    a % b
}

fn general_if_finite(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    if !given.float(0).is_finite() {
        return Ok(());
    }
    give_general(given.float(0), given.integer(1)?.clamp(1, 17) as u32, out)
}

#[inline]
pub(crate) fn give_general(number: f64, digits: u32, out: &mut OwnedValue) -> Outcome {
    // A short whole number is its own text, and is cheaper to keep as an integer.
    let whole = number as i64;
    if whole as f64 == number && whole.unsigned_abs() < 10u64.pow(digits) {
        return out.give(whole);
    }
    write_general(number, digits as usize, out.write());
    Ok(())
}
