//! Numbers laid out for people: in columns, and with commas.

use bigdecimal::RoundingMode;

use super::big::{KEPT, Kept, shortest};
use super::precision::MOST_DECIMALS;
use crate::error::Limits;
use crate::functions::text::Padding;
use crate::functions::{Arguments, Outcome};
use crate::value::OwnedValue;
use crate::value::number::{Decimal, trim_blanks};

functions! {
    /// The plain decimal, with commas between the thousands of its whole part.
    pure WITH_COMMAS "layout.with_commas" (1) = with_commas;
    /// Of `[-]width[.decimals], number`, the number rounded, and padded to that width: with blanks
    /// on the right after `-`, and otherwise on the left, with zeros if the width starts with 0.
    pure NUMBER "layout.number" (2) = number;
}

fn with_commas(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let text = given.text(0);
    let text = trim_blanks(&text);
    if !text.is_empty() && Decimal::parse(text).is_none() {
        return Err(given.value(0).is_not("a number"));
    }
    write_with_commas(text, out.write());
    Ok(())
}

pub(crate) fn write_with_commas(decimal: &[u8], out: &mut Vec<u8>) {
    let (whole, fraction) =
        decimal.split_at(memchr::memchr(b'.', decimal).unwrap_or(decimal.len()));
    let mut left = whole.iter().filter(|it| it.is_ascii_digit()).count();
    for &byte in whole.iter().filter(|&&byte| byte != b',') {
        out.push(byte);
        if byte.is_ascii_digit() {
            left -= 1;
            out.extend((left > 0 && left % 3 == 0).then_some(b','));
        }
    }
    out.extend_from_slice(fraction);
}

fn number(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let field = Padding::parse(&given.text(0))
        .filter(|it| it.precision.is_none_or(|decimals| decimals <= MOST_DECIMALS as usize))
        .ok_or_else(|| given.value(0).is_not("a format such as `8.2`"))?;
    let number = Kept(MOST_DECIMALS + KEPT.0).parse(given.value(1))?;
    let text = match field.precision {
        Some(decimals) => {
            number.with_scale_round(decimals as i64, RoundingMode::HalfUp).to_plain_string()
        }
        None => shortest(&number),
    };
    // Zeros stand between the sign and the digits, and would change the number on its right.
    let with_zeros = field.with_zeros && !field.pads_right;
    let (sign, rest) = text.as_bytes().split_at(usize::from(with_zeros && text.starts_with('-')));
    let (width, out) = (field.width.saturating_sub(sign.len()), out.write());
    out.extend_from_slice(sign);
    Padding { width, with_zeros, ..field }.pad(rest, limits, out)
}
