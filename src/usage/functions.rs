//! What the VM's functions make of the values that they are given.

use condc_vm::functions::FunctionRef;

#[derive(Clone, Copy, PartialEq)]
pub enum Treatment {
    /// The result is the value itself, at most tidied, so what is done with the result counts.
    Passes,
    Computes,
    /// It adds numbers and joins texts.
    Sums,
    /// It asks whether the value is a number.
    Probes,
    Unknown,
    Text,
}

pub fn treatment(function: FunctionRef) -> Treatment {
    let name = function.0.to_string();
    match name.split_once('.').unwrap_or_default() {
        ("decimal", "is_numeric") => Treatment::Probes,
        ("decimal", "convert") | ("typed", "parse_bool") => Treatment::Text,
        ("typed", "sum") => Treatment::Sums,
        ("commands", "host_function") => Treatment::Unknown,
        ("decimal" | "float" | "int32" | "integer" | "literals" | "numerals" | "precise", _)
        | ("calendar", "from_age" | "from_days" | "from_seconds")
        | ("commands", "random") => Treatment::Computes,
        ("typed", _)
        | ("bytes", "trim")
        | ("strings", "trim_end" | "unless_blank" | "unwrap")
        | ("text", "lower" | "or_if_blank" | "squeeze" | "trim" | "unquote" | "unset_if_empty")
        | ("text", "upper" | "without_outer_quotes")
        | ("variables", "or_else") => Treatment::Passes,
        _ => Treatment::Text,
    }
}
