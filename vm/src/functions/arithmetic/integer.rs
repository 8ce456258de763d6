//! Arithmetic on 64-bit integers, which wraps.

use crate::error::Fault;
use crate::functions::{Arguments, Outcome};
use crate::value::OwnedValue;

functions! {
    /// The value as an integer, or an error if its text is none.
    pure PARSE "integer.parse" (1) = |_, given, out| out.give(given.integer(0)?);
    /// The sum.
    pure ADD "integer.add" (2) = |_, given, out| binary(given, out, i64::wrapping_add);
    /// The difference.
    pure SUBTRACT "integer.subtract" (2) = |_, given, out| binary(given, out, i64::wrapping_sub);
    /// The product.
    pure MULTIPLY "integer.multiply" (2) = |_, given, out| binary(given, out, i64::wrapping_mul);
    /// The quotient, truncated toward zero.
    pure DIVIDE "integer.divide" (2) = |_, given, out| division(given, out, i64::wrapping_div);
    /// The remainder, with the dividend's sign.
    pure REMAINDER "integer.remainder" (2) = |_, given, out| division(given, out, i64::wrapping_rem);
    /// The negative.
    pure NEGATE "integer.negate" (1) = |_, given, out| out.give(given.integer(0)?.wrapping_neg());
}

#[inline]
fn binary(given: Arguments, out: &mut OwnedValue, operation: impl Fn(i64, i64) -> i64) -> Outcome {
    out.give(operation(given.integer(0)?, given.integer(1)?))
}

#[inline]
fn division(
    given: Arguments,
    out: &mut OwnedValue,
    operation: impl Fn(i64, i64) -> i64,
) -> Outcome {
    if given.integer(1)? == 0 {
        return Err(Fault::evaluation("division by zero"));
    }
    binary(given, out, operation)
}
