//! Reading and writing 64-bit floats.

use std::io::Write;

use smallvec::SmallVec;

use super::{Numbers, split_sign, trim_blanks};

pub(super) fn parse(text: &[u8], syntax: Numbers) -> Option<f64> {
    let text = if syntax == Numbers::Hex { text } else { trim_blanks(text) };
    let (negative, unsigned) = split_sign(text);
    let is_octal = |digits: &[u8]| digits.iter().all(|digit| matches!(digit, b'0'..=b'7'));
    let magnitude = match unsigned {
        [b'0', b'x' | b'X', digits @ ..] if syntax != Numbers::Plain => binary_digits(digits, 4)?,
        [b'0', digits @ ..] if syntax == Numbers::Octal && is_octal(digits) => {
            binary_digits(unsigned, 3)?
        }
        // Starting so, Rust's syntax is ours: it cannot be `inf`, `nan` or a second sign.
        [b'0'..=b'9' | b'.', ..] => str::from_utf8(unsigned).ok()?.parse().ok()?,
        _ => return None,
    };
    let is_number = syntax != Numbers::Hex || magnitude.is_finite();
    is_number.then_some(if negative { -magnitude } else { magnitude })
}

/// Reads digits of `bits` bits each, and rounds once however many there are.
fn binary_digits(digits: &[u8], bits: u32) -> Option<f64> {
    let (mut leading, mut dropped_bits) = (0u64, 0i32);
    for &digit in digits {
        let digit = u64::from(char::from(digit).to_digit(1 << bits)?);
        if leading.leading_zeros() >= bits {
            leading = leading << bits | digit;
        } else {
            // The lowest bit lies far below a float's precision, where it only breaks ties.
            leading |= u64::from(digit != 0);
            dropped_bits = dropped_bits.saturating_add(bits as i32);
        }
    }
    (!digits.is_empty()).then(|| leading as f64 * 2f64.powi(dropped_bits))
}

/// Appends the number as C's `%.{digits}g` does.
pub fn write_general(number: f64, digits: usize, out: &mut Vec<u8>) {
    let precision = digits.clamp(1, 17) - 1;
    let start = out.len();
    // Writing to memory cannot fail.
    let _ = write!(out, "{number:.precision$e}");
    let Some(e) = memchr::memchr(b'e', &out[start..]) else { return };
    let power: SmallVec<[u8; 8]> = out.drain(start + e..).skip(1).collect();
    let exponent: i32 = str::from_utf8(&power).ok().and_then(|it| it.parse().ok()).unwrap_or(0);
    let is_plain = (-4..=precision as i32).contains(&exponent);
    if is_plain {
        out.truncate(start);
        let _ = write!(out, "{number:.*}", (precision as i32 - exponent) as usize);
    }
    if out[start..].contains(&b'.') {
        while out.pop_if(|byte| *byte == b'0').is_some() {}
        out.pop_if(|byte| *byte == b'.');
    }
    if !is_plain {
        let _ = write!(out, "e{exponent:+03}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn general_format_is_that_of_c() {
        for (number, expected) in [
            (3.25159265, "3.25159"),
            (100000.0, "100000"),
            (999999.5, "1e+06"),
            (0.0001, "0.0001"),
            (-0.00001234, "-1.234e-05"),
            (1e100, "1e+100"),
            (0.0, "0"),
        ] {
            let mut out = Vec::new();
            write_general(number, 6, &mut out);
            assert_eq!(String::from_utf8_lossy(&out), expected);
        }
    }

    #[test]
    fn long_hex_rounds_once() {
        let just_above_a_tie = parse(b"0x200000000000010000000001", Numbers::Hex);
        assert_eq!(just_above_a_tie, Some(0x200000000000010000000001_u128 as f64));
    }

    #[test]
    fn names_of_special_floats_are_text() {
        for text in ["inf", "-inf", "nan", "infinity", "", ".", "+-1", "0x", "1e", "0x1p3"] {
            assert_eq!(parse(text.as_bytes(), Numbers::Octal), None, "{text}");
        }
    }
}
