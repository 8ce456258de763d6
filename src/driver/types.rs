//! What messages say of types.

use crate::Type;
use condc_vm::fault::{Escaped, Shown};

use crate::driver::failure::Failure;

/// What [`Type::read`] takes.
pub fn spelling(ty: Type) -> &'static str {
    match ty {
        Type::Int => "a whole decimal number that fits 64 bits",
        Type::Float => "a decimal number",
        Type::Bool => "`true` or `false`",
        _ => "text",
    }
}

/// Golf would order this variable's numbers as text.
pub fn untyped(name: &str) -> Failure {
    let (name, bare) = (Shown(name), Escaped(name.as_bytes()));
    Failure::new(format_args!("nothing says whether {name} is a number or text"))
        .help(format_args!("add `--type {bare}=int` or `--type {bare}=text`"))
}
