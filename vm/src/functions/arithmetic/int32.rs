//! Arithmetic on 32-bit integers, which wraps.
//!
//! A float loses its fraction first. Nothing here fails: the result is unset after a division by
//! zero, or if an operand is no finite number, so a dialect decides once, at the end, what to do.

use crate::functions::{Arguments, Outcome};
use crate::value::{OwnedValue, Value};

functions! {
    /// The low 32 bits.
    pure WRAP "int32.wrap" (1) = |_, given, out| unary(given, out, |a| a);
    /// The negative.
    pure NEGATE "int32.negate" (1) = |_, given, out| unary(given, out, i32::wrapping_neg);
    /// The number with each bit flipped.
    pure COMPLEMENT "int32.complement" (1) = |_, given, out| unary(given, out, |a| !a);
    /// 1 for zero, and otherwise 0.
    pure NOT "int32.not" (1) = |_, given, out| unary(given, out, |a| i32::from(a == 0));
    /// The sum.
    pure ADD "int32.add" (2) = |_, given, out| binary(given, out, i32::wrapping_add);
    /// The difference.
    pure SUBTRACT "int32.subtract" (2) = |_, given, out| binary(given, out, i32::wrapping_sub);
    /// The product.
    pure MULTIPLY "int32.multiply" (2) = |_, given, out| binary(given, out, i32::wrapping_mul);
    /// The quotient, truncated toward zero.
    pure DIVIDE "int32.divide" (2) = |_, given, out| division(given, out, i32::wrapping_div);
    /// The remainder, with the dividend's sign.
    pure REMAINDER "int32.remainder" (2) = |_, given, out| division(given, out, i32::wrapping_rem);
    /// The first, shifted left by the second modulo 32.
    pure SHIFT_LEFT "int32.shift_left" (2) = |_, given, out| binary(given, out, |a, b| a.wrapping_shl(b as u32));
    /// The first, shifted right by the second modulo 32. It keeps its sign.
    pure SHIFT_RIGHT "int32.shift_right" (2) = |_, given, out| binary(given, out, |a, b| a.wrapping_shr(b as u32));
    /// The bits that both have.
    pure BIT_AND "int32.bit_and" (2) = |_, given, out| binary(given, out, |a, b| a & b);
    /// The bits that just one has.
    pure BIT_XOR "int32.bit_xor" (2) = |_, given, out| binary(given, out, |a, b| a ^ b);
    /// The bits that either has.
    pure BIT_OR "int32.bit_or" (2) = |_, given, out| binary(given, out, |a, b| a | b);
    /// 1 if neither is zero, and otherwise 0. After a zero the second is not looked at.
    pure AND "int32.and" (2) = |_, given, out| logical(given, out, false);
    /// 0 if both are zero, and otherwise 1. The second is looked at only after a zero.
    pure OR "int32.or" (2) = |_, given, out| logical(given, out, true);
}

#[inline]
fn operand(given: Arguments, index: usize) -> Option<i32> {
    low_bits(given.value(index))
}

#[inline]
pub(crate) fn low_bits(value: Value<'_>) -> Option<i32> {
    match value {
        Value::Int(number) => Some(number as i32),
        Value::Float(number) if number.is_finite() => Some((number % 2f64.powi(32)) as i64 as i32),
        _ => None,
    }
}

#[inline]
fn unary(given: Arguments, out: &mut OwnedValue, operation: impl Fn(i32) -> i32) -> Outcome {
    out.give(operand(given, 0).map(|a| i64::from(operation(a))))
}

#[inline]
fn binary(given: Arguments, out: &mut OwnedValue, operation: impl Fn(i32, i32) -> i32) -> Outcome {
    out.give(operand(given, 0).zip(operand(given, 1)).map(|(a, b)| i64::from(operation(a, b))))
}

#[inline]
fn division(
    given: Arguments,
    out: &mut OwnedValue,
    operation: impl Fn(i32, i32) -> i32,
) -> Outcome {
    if operand(given, 1) == Some(0) { Ok(()) } else { binary(given, out, operation) }
}

fn logical(given: Arguments, out: &mut OwnedValue, decisive: bool) -> Outcome {
    let truth = |index| operand(given, index).map(|number| number != 0);
    let result = truth(0).and_then(|first| if first == decisive { Some(first) } else { truth(1) });
    out.give(result.map(i64::from))
}
