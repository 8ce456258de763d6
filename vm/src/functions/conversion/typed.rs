//! Strict types, for values whose type is known only at run time.

use crate::error::Limits;
use crate::functions::{Arguments, MANY, Outcome};
use crate::value::{OwnedValue, Type, Value};

functions! {
    /// The value, which must be text.
    pure STRING "typed.string" (1) = |_, given, out| one_of(&[Type::Text], "a string", given, out);
    /// The value, which must be an integer.
    pure NUMBER "typed.number" (1) = |_, given, out| one_of(&[Type::Int], "a number", given, out);
    /// The value, which must be a boolean.
    pure BOOL "typed.bool" (1) = |_, given, out| one_of(&[Type::Bool], "a bool", given, out);
    /// The value, which must be text or an integer.
    pure PRINTABLE "typed.printable" (1) = |_, given, out| {
        one_of(&[Type::Text, Type::Int], "a string or a number", given, out)
    };
    /// The wrapping sum of integers, or texts joined. The values must all be of one type.
    pure SUM "typed.sum" (1, MANY) = sum;
    /// The boolean that the text `true` or `false` names.
    pure PARSE_BOOL "typed.parse_bool" (1) = |_, given, out| match given.value(0) {
        Value::Text(text @ (b"true" | b"false")) => out.give(text == b"true"),
        other => Err(other.is_not("`true` or `false`")),
    };
    /// The first value. The second is computed only for the errors that this may raise.
    pure FIRST "typed.first" (2) = |_, given, out| out.give(given.value(0));
}

fn one_of(types: &[Type], wanted: &str, given: Arguments, out: &mut OwnedValue) -> Outcome {
    match given.value(0) {
        value if value.ty().is_some_and(|ty| types.contains(&ty)) => out.give(value),
        other => Err(other.is_not(wanted)),
    }
}

fn sum(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    if given.value(0).ty() != Some(Type::Text) {
        let add = |sum: i64, value: Value| value.integer().map(|it| sum.wrapping_add(it));
        return out.give(given.values().try_fold(0, add)?);
    }
    let joined = out.write();
    for value in given.values() {
        let Value::Text(text) = value else { return Err(value.is_not("a string")) };
        limits.check_value(joined.len() + text.len())?;
        joined.extend_from_slice(text);
    }
    Ok(())
}
