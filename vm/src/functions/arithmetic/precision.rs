//! How a result is to be shown, and how many decimals it takes to get that right.

use crate::error::{Fault, Shown};

pub const USUAL_DECIMALS: i64 = 10;
/// Up to so many decimals are shown rightly by the functions that are told no precision.
pub const ORDINARY_DECIMALS: i64 = 100;
pub const MOST_DECIMALS: i64 = 10_000;
/// Computed beyond those that are shown.
pub const GUARD_DIGITS: i64 = 20;

#[derive(Clone, Copy)]
pub enum Precision {
    Decimals { least: i64, most: i64 },
    Hex { prefix: &'static str },
    Binary,
}

impl Precision {
    pub fn parse(text: &[u8]) -> Result<Self, Fault> {
        match text {
            b"h" | b"H" => Ok(Precision::Hex { prefix: "" }),
            b"x" | b"X" => Ok(Precision::Hex { prefix: "0x" }),
            b"b" | b"B" => Ok(Precision::Binary),
            _ => Self::decimals(text).ok_or_else(|| {
                Fault::evaluation(format!("{} is no precision", Shown(text))).with_help(format!(
                    "write `=n` or `=min.max`, up to {MOST_DECIMALS} decimals, or `=H`, `=X` or `=B`"
                ))
            }),
        }
    }

    fn decimals(text: &[u8]) -> Option<Self> {
        let text = str::from_utf8(text).ok()?;
        let (least, most) = text.split_once('.').unwrap_or((text, text));
        let count =
            |text: &str, usual| if text.is_empty() { Some(usual) } else { text.parse().ok() };
        let (least, most) = (count(least, 0)?, count(most, USUAL_DECIMALS)?);
        let is_allowed = |count| (0..=MOST_DECIMALS).contains(&count);
        (is_allowed(least) && is_allowed(most))
            .then_some(Precision::Decimals { least, most: most.max(least) })
    }
}

/// The decimals to compute for a result of this precision. A bad one is reported where it is used.
pub fn working_decimals(precision: &[u8]) -> i64 {
    match Precision::decimals(precision) {
        Some(Precision::Decimals { most, .. }) => most.max(ORDINARY_DECIMALS) + GUARD_DIGITS,
        _ => ORDINARY_DECIMALS + GUARD_DIGITS,
    }
}

/// Whether the functions that are told no precision will do for this one.
pub fn is_ordinary(precision: &[u8]) -> bool {
    working_decimals(precision) == ORDINARY_DECIMALS + GUARD_DIGITS
}
