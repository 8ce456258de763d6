//! Text as C sees it: positions count bytes, and numbers are read as by `strtol`.

use crate::error::{Fault, Limits, Shown};
use crate::functions::{Arguments, Outcome};
use crate::value::OwnedValue;
use crate::value::number::split_sign;

functions! {
    /// Of `text, index`, the byte there as a number. It is an error if there is none.
    pure AT "bytes.at" (2) = at;
    /// Of `text, count`, at most that many bytes. A negative count keeps them all.
    pure CUT "bytes.cut" (2) = |_, given, out| out.give(cut(&given.text(0), given.integer(1)?));
    /// Of `text, count`, exactly that many bytes, or all for 0. It is an error if there are fewer.
    pure HEAD "bytes.head" (2) = head;
    /// Of `text, count`, exactly that many bytes. It is an error if there are fewer.
    pure SHORTEN "bytes.shorten" (2) = shorten;
    /// Of `text, index, byte`, the text with that byte there. It is an error if there is none.
    pure WITH_BYTE "bytes.with_byte" (3) = with_byte;
    /// The text with `& < > " '` as entities of HTML.
    pure WEB_ENCODED "bytes.web_encoded" (1) = |_, given, out| web_encode(&given.text(0), out);
    /// The text with each byte but letters, digits and `-._~` as `%` and two hex digits.
    pure URL_ENCODED "bytes.url_encoded" (1) = |_, given, out| url_encode(&given.text(0), out);
    /// The text without the white space at its ends, line breaks included.
    pure TRIM "bytes.trim" (1) = |_, given, out| out.give(trim(&given.text(0)));
    /// Of `text, base`, the integer that the whole text spells, or an error. With base 0, a
    /// leading `0x` means 16 and a leading `0` means 8.
    pure INTEGER "bytes.integer" (2) = |_, given, out| match scan(given)? {
        (number, None) => out.give(number),
        (_, Some(flaw)) => Err(flaw.fault(given)),
    };
    /// As `integer`, but gives the number that the text starts with, or else 0.
    pure LEADING_INTEGER "bytes.leading_integer" (2) = |_, given, out| out.give(scan(given)?.0);
    /// 0 if `integer` succeeds. Otherwise -6 for text after the digits, -11 for no digits, -12 for
    /// a wrong base and -18 for overflow.
    pure INTEGER_STATUS "bytes.integer_status" (2) = |_, given, out| out.give(scan(given)?.1.map_or(0, |it| it as i64));
}

#[inline(always)]
pub(crate) fn cut(text: &[u8], count: i64) -> &[u8] {
    &text[..usize::try_from(count).map_or(text.len(), |count| count.min(text.len()))]
}

fn at(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let text = given.text(0);
    out.give(i64::from(text[index_in(&text, given.integer(1)?)?]))
}

fn with_byte(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (text, out) = (given.text(0), out.write());
    let index = index_in(&text, given.integer(1)?)?;
    let byte = u8::try_from(given.integer(2)?);
    out.extend_from_slice(&text);
    out[index] = byte.map_err(|_| given.value(2).is_not("a byte, from 0 to 255"))?;
    Ok(())
}

fn index_in(text: &[u8], index: i64) -> Result<usize, Fault> {
    let inside = usize::try_from(index).ok().filter(|&index| index < text.len());
    inside.ok_or_else(|| outside("index", index, text).with_help("the first byte has the index 0"))
}

fn shorten(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (text, count) = (given.text(0), given.integer(1)?);
    let head = usize::try_from(count).ok().and_then(|count| text.get(..count));
    out.give(head.ok_or_else(|| outside("length", count, &text))?)
}

fn head(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (text, count) = (given.text(0), given.integer(1)?);
    match usize::try_from(count).ok().and_then(|count| text.get(..count)) {
        Some([]) => out.give(&*text),
        Some(head) => out.give(head),
        None => Err(outside("length", count, &text).with_help("a length of 0 means all of it")),
    }
}

#[cold]
fn outside(noun: &str, number: i64, text: &[u8]) -> Fault {
    let (length, text) = (text.len(), Shown(text));
    Fault::evaluation(format!("the {noun} {number} is outside {text}, whose length is {length}"))
}

fn web_encode(text: &[u8], out: &mut OwnedValue) -> Outcome {
    let out = out.write();
    for byte in text {
        out.extend_from_slice(match byte {
            b'&' => b"&amp;",
            b'<' => b"&lt;",
            b'>' => b"&gt;",
            b'"' => b"&quot;",
            b'\'' => b"&apos;",
            _ => std::slice::from_ref(byte),
        });
    }
    Ok(())
}

fn url_encode(text: &[u8], out: &mut OwnedValue) -> Outcome {
    let (out, digit) = (out.write(), |half: u8| b"0123456789ABCDEF"[usize::from(half)]);
    for &byte in text {
        match byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            true => out.push(byte),
            false => out.extend([b'%', digit(byte >> 4), digit(byte & 0xF)]),
        }
    }
    Ok(())
}

fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn trim_start(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| is_space(byte)).count()..]
}

pub(crate) fn trim(text: &[u8]) -> &[u8] {
    let text = trim_start(text);
    &text[..text.len() - text.iter().rev().take_while(|byte| is_space(byte)).count()]
}

/// Why a text is no integer, with its status code.
#[derive(Clone, Copy)]
enum BadByte {
    TrailingText = -6,
    NoDigits = -11,
    Base = -12,
    Overflow = -18,
}

impl BadByte {
    #[cold]
    fn fault(self, given: Arguments) -> Fault {
        let reason = match self {
            BadByte::TrailingText => "something else follows its digits",
            BadByte::NoDigits if given.text(0).is_empty() => "it is empty, or missing",
            BadByte::NoDigits => "it starts with no digit",
            BadByte::Base => "the base must be 0, or from 2 to 36",
            BadByte::Overflow => "it does not fit 64 bits",
        };
        Fault::evaluation(format!("cannot read {} as a number: {reason}", Shown(given.text(0))))
    }
}

fn scan(given: Arguments) -> Result<(i64, Option<BadByte>), Fault> {
    let (text, base) = (given.text(0), given.integer(1)?);
    let (is_negative, unsigned) = split_sign(trim_start(&text));
    let (base, digits) = match (base, unsigned) {
        (0 | 16, [b'0', b'x' | b'X', next, ..]) if next.is_ascii_hexdigit() => (16, &unsigned[2..]),
        (0, [b'0', ..]) => (8, unsigned),
        (0, _) => (10, unsigned),
        (2..=36, _) => (base as u32, unsigned),
        _ => return Ok((0, Some(BadByte::Base))),
    };
    let mut values = digits.iter().map_while(|&byte| char::from(byte).to_digit(base));
    let (count, sign) = (values.clone().count(), if is_negative { -1 } else { 1 });
    let number = values.try_fold(0_i64, |number, digit| {
        number.checked_mul(base.into())?.checked_add(sign * i64::from(digit))
    });
    Ok(match number {
        None => (0, Some(BadByte::Overflow)),
        Some(_) if count == 0 => (0, Some(BadByte::NoDigits)),
        Some(number) => (number, (count < digits.len()).then_some(BadByte::TrailingText)),
    })
}
