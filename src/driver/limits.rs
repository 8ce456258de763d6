//! The limits given by `--limit`.

use crate::Limits;

/// A limit's name, which is known, and its value.
pub type Setting = (String, u64);

pub fn help() -> String {
    format!("Set a limit, as in `value_bytes=1G`: {}", Limits::NAMES.join(", "))
}

pub fn setting(argument: &str) -> Result<Setting, String> {
    let shape = || {
        format!(
            "write one of {}, `=` and a number, as in `value_bytes=1G`",
            Limits::NAMES.join(", ")
        )
    };
    let (name, value) = argument.split_once('=').ok_or_else(shape)?;
    let name = name.to_ascii_lowercase().replace('-', "_");
    let (digits, unit) =
        value.split_at(value.find(|it: char| !it.is_ascii_digit()).unwrap_or(value.len()));
    let shift = match unit.to_ascii_uppercase().trim_end_matches("IB") {
        "" if unit.is_empty() => 0,
        "K" => 10,
        "M" => 20,
        "G" => 30,
        _ => return Err(shape()),
    };
    let value = digits.parse::<u64>().map_err(|_| shape())?.saturating_mul(1 << shift);
    Limits::default().with(&name, value).map(|_| (name, value)).map_err(|_| shape())
}

pub fn limits(settings: &[Setting]) -> Limits {
    let set = |limits: Limits, (name, value): &Setting| limits.with(name, *value).unwrap_or(limits);
    settings.iter().fold(Limits::default(), set)
}
