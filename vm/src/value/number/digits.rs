//! Reads everyday numbers, which mean the same in every syntax.
//!
//! A decimal of up to 15 digits survives the trip through a float. So two of them order as their
//! floats do, and that holds also for a rule of exact decimals.

use super::Numbers;
use crate::value::scan::{HIGH_BITS, LOW_BITS, pack};
use crate::value::{Type, Value};

pub(super) const MOST_DIGITS: usize = 15;
pub(super) const POWERS_OF_TEN: [f64; MOST_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// A syntax that has numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct QuickNumbers(Numbers);

impl QuickNumbers {
    pub fn new(numbers: Numbers) -> Option<Self> {
        (numbers != Numbers::Never).then_some(Self(numbers))
    }

    /// Whether two integers compare as such, and not as their floats.
    #[inline]
    pub fn has_exact_integers(self) -> bool {
        !self.0.are_floats()
    }

    #[inline]
    pub fn is_typed(self) -> bool {
        self.0 == Numbers::Typed
    }

    pub fn only_type(self) -> Option<Type> {
        self.is_typed().then_some(Type::Int)
    }

    /// The value as an integer or a float.
    #[inline(always)]
    pub fn number(self, value: &Value<'_>) -> Option<Value<'static>> {
        match *value {
            Value::Int(int) => Some(Value::Int(int)),
            _ if self.is_typed() => None,
            Value::Text(text) => self.parse_to(text, Value::Int, Value::Float),
            Value::Float(float) => Some(Value::Float(float)),
            Value::Bool(truth) => Some(Value::Int(i64::from(truth))),
            Value::Unset => None,
        }
    }

    /// As `number`, but with no call: of texts it takes only the shortest integers.
    #[inline(always)]
    pub fn short_number<'a>(self, value: &Value<'a>) -> Option<Value<'a>> {
        match *value {
            Value::Text(text)
                if self.is_typed() || self.0 == Numbers::Octal && looks_octal(text) =>
            {
                None
            }
            Value::Text(text) => up_to_four_digits(text).map(|int| Value::Int(int.into())),
            other => Some(other),
        }
    }

    /// A float that orders as the integer or float does.
    #[inline(always)]
    pub fn float(self, number: &Value<'_>) -> Option<f64> {
        match *number {
            _ if self.is_typed() => None,
            Value::Float(float) => float.is_finite().then_some(float),
            Value::Int(int) if self.0.are_floats() || int.unsigned_abs() <= 1 << 53 => {
                Some(int as f64)
            }
            _ => None,
        }
    }

    /// Takes an optional minus, digits and an optional point, and gives the number to `int` or to
    /// `float`. The syntax is not the typed one.
    #[inline(always)]
    pub fn parse_to<T>(self, text: &[u8], int: fn(i64) -> T, float: fn(f64) -> T) -> Option<T> {
        if self.0 == Numbers::Octal && looks_octal(text) {
            return None;
        }
        match up_to_four_digits(text) {
            Some(number) => Some(int(number.into())),
            None => parse_any(text).map(float),
        }
    }

    #[inline(always)]
    pub fn parse(self, text: &[u8]) -> Option<f64> {
        self.parse_to(text, |int| int as f64, |float| float)
    }
}

/// The integer that an optional minus and up to 15 digits spell.
#[inline(always)]
pub(crate) fn plain_integer(text: &[u8]) -> Option<i64> {
    #[inline(never)]
    fn longer(text: &[u8]) -> Option<i64> {
        let is_whole = |plain: &PlainNumber| plain.decimals == 0 && !text.ends_with(b".");
        PlainNumber::parse(text).filter(is_whole).map(PlainNumber::signed_digits)
    }
    up_to_four_digits(text).map(i64::from).or_else(|| longer(text))
}

#[inline(always)]
fn up_to_four_digits(text: &[u8]) -> Option<u32> {
    const KEPT: [u32; 4] = [0xff00_0000, 0xffff_0000, 0xffff_ff00, 0xffff_ffff];
    let kept = KEPT.get(text.len().wrapping_sub(1))?;
    // With the last byte highest. A shorter text repeats its first byte below, which is masked.
    let middle = [text.len() / 4, text.len().max(2) - 2];
    let bytes = [text[0], text[middle[0]], text[middle[1]], text[text.len() - 1]];
    let word = (u32::from_le_bytes(bytes) ^ 0x3030_3030) & kept;
    let pairs = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff;
    let are_digits = (word.wrapping_add(0x7676_7676) | word) & 0x8080_8080 == 0;
    are_digits.then_some(pairs.wrapping_mul(100 << 16 | 1) >> 16)
}

#[inline(never)]
fn parse_any(text: &[u8]) -> Option<f64> {
    plain_float(text)
}

/// The float that an optional minus and up to 15 digits with an optional point spell.
#[inline(always)]
pub(crate) fn plain_float(text: &[u8]) -> Option<f64> {
    PlainNumber::parse(text).map(PlainNumber::float)
}

/// An optional minus, and up to 15 digits with an optional point.
#[derive(Clone, Copy)]
pub(super) struct PlainNumber {
    is_negative: bool,
    digits: i64,
    pub decimals: usize,
}

impl PlainNumber {
    #[inline(always)]
    pub fn parse(text: &[u8]) -> Option<Self> {
        if !(1..=8).contains(&text.len()) {
            return parse_long(text);
        }
        // With the last byte highest, and zeros below the first: `123` is read as `00000123`.
        let padding = 64 - 8 * text.len();
        let word = (pack(text) ^ (LOW_BITS * u64::from(b'0'))) << padding;
        let others = ((word & !HIGH_BITS).wrapping_add(LOW_BITS * (0x80 - 10)) | word) & HIGH_BITS;
        match others {
            0 => Some(Self { is_negative: false, digits: eight_digits(word).into(), decimals: 0 }),
            _ => signed_fraction(word, others, padding),
        }
    }

    #[inline(always)]
    pub fn signed_digits(self) -> i64 {
        if self.is_negative { -self.digits } else { self.digits }
    }

    #[inline(always)]
    fn float(self) -> f64 {
        let magnitude = self.digits as f64 / POWERS_OF_TEN[self.decimals % POWERS_OF_TEN.len()];
        f64::from_bits(magnitude.to_bits() | u64::from(self.is_negative) << 63)
    }
}

#[inline(never)]
fn parse_long(text: &[u8]) -> Option<PlainNumber> {
    if text.len() > MOST_DIGITS + 2 {
        return None;
    }
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    let (mut digits, mut point) = (0i64, None);
    for (at, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(at),
            _ => return None,
        }
    }
    let fits = (1..=MOST_DIGITS).contains(&(unsigned.len() - usize::from(point.is_some())));
    let decimals = point.map_or(0, |at| unsigned.len() - 1 - at);
    fits.then_some(PlainNumber { is_negative: unsigned.len() < text.len(), digits, decimals })
}

#[inline]
fn looks_octal(text: &[u8]) -> bool {
    matches!(text, [b'0', b'0'..=b'9', ..] | [b'-', b'0', b'0'..=b'9', ..])
}

/// The value of eight digits, each in one byte, the first lowest.
#[inline(always)]
fn eight_digits(word: u64) -> u32 {
    let pairs = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

/// Goes on with a word in which `others` marks the bytes that are no digits.
#[inline(always)]
fn signed_fraction(word: u64, others: u64, padding: usize) -> Option<PlainNumber> {
    let is_negative = (word >> padding) as u8 == b'-' ^ b'0';
    let sign = (0xff * u64::from(is_negative)) << padding;
    let (word, point) = (word & !sign, others & !sign);
    // With no point, `below` is empty and `above` is everything.
    let unit = point >> 7;
    let below = unit.saturating_sub(1);
    let above = !(below | unit.wrapping_mul(0xff));
    let is_one_point = point & point.wrapping_sub(1) == 0
        && word & unit.wrapping_mul(0xff) == unit.wrapping_mul(u64::from(b'.' ^ b'0'));
    let has_digit = others != HIGH_BITS << padding;
    let decimals = (point.leading_zeros() as usize / 8) % 8;
    let digits = eight_digits((word & below) << 8 | word & above).into();
    (is_one_point & has_digit).then_some(PlainNumber { is_negative, digits, decimals })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_text_is_read_as_the_full_parser_reads_it() {
        let alphabet = b"0189.-+ e/:\xb0";
        let mut answered = 0;
        for length in 0..=5 {
            for index in 0..alphabet.len().pow(length) {
                let letter = |place| alphabet[index / alphabet.len().pow(place) % alphabet.len()];
                let short: Vec<u8> = (0..length).map(letter).collect();
                for text in [[&short, &b""[..]], [&short, b"725"], [&short, b"9876543210"]] {
                    let (text, syntax) = (text.concat(), Numbers::Octal);
                    if let Some(quick) = QuickNumbers(syntax).parse(&text) {
                        assert_eq!(
                            Some(quick),
                            super::super::float::parse(&text, syntax),
                            "{text:?}"
                        );
                        assert!(Numbers::Grouped.accepts(&text));
                        assert!(super::super::float::parse(&text, Numbers::Hex).is_some());
                        answered += 1;
                    }
                }
            }
        }
        assert!(answered > 5000, "{answered}");
    }
}
