//! The values of numbers, characters and strings as they are written.

use condc_vm::fault::Shown;

use super::{Pair, Reader, Rule};
use crate::ir::Fault;

/// The byte that a backslash and this letter stand for.
fn escaped(letter: u8) -> u8 {
    match letter {
        b'a' => 0x07,
        b'b' => 0x08,
        b'e' => 0x1b,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        other => other,
    }
}

pub fn character(pair: &Pair) -> i64 {
    let written = pair.as_str().as_bytes();
    i64::from(if written[1] == b'\\' { escaped(written[2]) } else { written[1] })
}

impl Reader<'_, '_> {
    /// A literal up to 2^64 - 1 wraps, as in C.
    pub(super) fn number(&self, pair: &Pair) -> Result<i64, Fault> {
        let (digits, radix) = match pair.as_str() {
            hex if matches!(hex.as_bytes(), [b'0', b'x' | b'X', ..]) => (&hex[2..], 16),
            octal if octal.starts_with('0') => (octal, 8),
            decimal => (decimal, 10),
        };
        let number = u64::from_str_radix(digits, radix).map(u64::cast_signed);
        number.map_err(|_| self.out_of_range(pair, "a number must fit 64 bits"))
    }

    pub(super) fn string(&self, pair: Pair) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        for piece in pair.into_inner() {
            let written = piece.as_str();
            let byte = |digits, radix| {
                let byte = u8::from_str_radix(digits, radix);
                byte.map_err(|_| self.out_of_range(&piece, "an escape gives one byte, up to 255"))
            };
            match piece.as_rule() {
                Rule::octal_escape => bytes.push(byte(&written[1..], 8)?),
                Rule::hex_escape => bytes.push(byte(&written[2..], 16)?),
                Rule::unicode_escape => {
                    let code = u32::from_str_radix(&written[2..], 16).ok().and_then(char::from_u32);
                    let help = "a character is at most 10FFFF, and no surrogate";
                    let character = code.ok_or_else(|| self.out_of_range(&piece, help))?;
                    bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
                }
                Rule::letter_escape => bytes.extend(written.bytes().skip(1).map(escaped)),
                _ => bytes.extend(written.as_bytes()),
            }
        }
        Ok(bytes)
    }

    fn out_of_range(&self, pair: &Pair, help: &str) -> Fault {
        Fault::syntax(format!("{} is out of range", Shown(pair.as_str())), self.span(pair))
            .with_help(help)
    }
}
