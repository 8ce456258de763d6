//! Numbers as people write them: with a decimal comma, thousands separators or an exponent.

use clap::ValueEnum;
use condc_vm::number::split_sign;
use smallvec::SmallVec;

use crate::driver::table::bytes::{each, non_digits, other_than};

/// A larger exponent is left as it is written.
const LARGEST_EXPONENT: u16 = 400;

/// How many points the text has, up to two, if all else is digits.
#[inline(always)]
pub fn count_points(text: &[u8]) -> Option<u32> {
    #[inline(always)]
    fn in_word(bytes: &[u8]) -> Option<u32> {
        let (word, used) = (condc_vm::pack(bytes), each(0x80) >> (64 - 8 * bytes.len()));
        let points = non_digits(word) & used;
        let count = u32::from(points != 0) + u32::from(points & points.wrapping_sub(1) != 0);
        (points & other_than(word, b'.') == 0).then_some(count)
    }
    #[inline(never)]
    fn in_words(text: &[u8]) -> Option<u32> {
        text.chunks(8).try_fold(0, |count, bytes| Some(2.min(count + in_word(bytes)?)))
    }
    if (1..=8).contains(&text.len()) { in_word(text) } else { in_words(text) }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Mark {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

impl Mark {
    pub fn other(self) -> Self {
        if self == Mark::Point { Mark::Comma } else { Mark::Point }
    }

    fn byte(self) -> u8 {
        if self == Mark::Point { b'.' } else { b',' }
    }
}

/// What a number's own spelling says of its marks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// `1234`
    Whole,
    /// `1 234` or `1'234`
    Spaced,
    /// `2,75` or `1 234,5`. In `1.234,5` the other mark groups.
    Decimal { mark: Mark, is_grouped: bool },
    /// `1,234,567`
    Grouped(Mark),
    /// `1,234`, which is 1.234 or 1234.
    Either(Mark),
    /// `1,2,3`, which TCC would take for 123.
    Malformed,
}

pub type Digits = SmallVec<[u8; 32]>;

pub struct Numeral {
    pub shape: Shape,
    pub exponent: Option<i16>,
    is_negative: bool,
    /// Digits and marks, in ASCII.
    body: Digits,
}

impl Numeral {
    pub fn parse(text: &[u8]) -> Option<Self> {
        let ascii = to_ascii(text)?;
        let (is_negative, unsigned) = split_sign(ascii.trim_ascii());
        let mut parts = unsigned.splitn(2, |&byte| byte == b'e');
        let body = parts.next()?;
        let exponent = match parts.next() {
            Some(digits) => Some(str::from_utf8(digits).ok()?.parse::<i16>().ok()?),
            None => None,
        };
        let is_sound =
            body.iter().any(u8::is_ascii_digit) && !body.contains(&b'-') && !body.contains(&b'+');
        let shape = match shape(body).filter(|_| is_sound)? {
            Shape::Either(mark) if exponent.is_some() => Shape::Decimal { mark, is_grouped: false },
            shape => shape,
        };
        Some(Self { shape, exponent, is_negative, body: Digits::from_slice(body) })
    }

    /// With a point for `decimal`, and without separators and exponent.
    pub fn plain(&self, decimal: Mark) -> Digits {
        let mut digits: Digits = self.body.iter().copied().filter(u8::is_ascii_digit).collect();
        let mark = self.body.iter().position(|&byte| byte == decimal.byte());
        let fraction = mark.map_or(0, |at| self.body.len() - at - 1);
        let shift = self.exponent.filter(|it| it.unsigned_abs() <= LARGEST_EXPONENT);
        let fraction = fraction as isize - isize::from(shift.unwrap_or(0));
        if fraction > 0 {
            let missing = (fraction as usize + 1).saturating_sub(digits.len());
            digits.insert_many(0, std::iter::repeat_n(b'0', missing));
            digits.insert(digits.len() - fraction as usize, b'.');
        } else {
            digits.extend(std::iter::repeat_n(b'0', fraction.unsigned_abs()));
        }
        if shift.is_some() {
            // The zeros of `0.5e2` would make it octal for some.
            let is_idle = |pair: &&[u8]| pair[0] == b'0' && pair[1] != b'.';
            digits.drain(..digits.windows(2).take_while(is_idle).count());
        } else if let Some(exponent) = self.exponent {
            digits.extend(format!("e{exponent}").into_bytes());
        }
        if self.is_negative {
            digits.insert(0, b'-');
        }
        digits
    }
}

/// Gives nothing if a character can be no part of a number.
fn to_ascii(text: &[u8]) -> Option<Digits> {
    let ascii = |character| match character {
        '0'..='9' | '.' | ',' | '+' | '-' | '\'' => Some(character as u8),
        'e' | 'E' => Some(b'e'),
        ' ' | '\t' | '\u{a0}' | '\u{2009}' | '\u{202f}' => Some(b' '),
        '０'..='９' | '．' | '，' | '＋' | '－' => {
            Some((u32::from(character) - 0xfee0) as u8)
        }
        '−' => Some(b'-'),
        '’' => Some(b'\''),
        _ => None,
    };
    str::from_utf8(text).ok()?.chars().map(ascii).collect()
}

fn shape(body: &[u8]) -> Option<Shape> {
    let is_digits = |text: &[u8]| text.iter().all(u8::is_ascii_digit);
    let Some(at) = body.iter().rposition(|byte| b".,".contains(byte)) else {
        return if is_digits(body) {
            Some(Shape::Whole)
        } else {
            separator(body).map(|_| Shape::Spaced)
        };
    };
    let mark = if body[at] == b'.' { Mark::Point } else { Mark::Comma };
    let (whole, fraction) = (&body[..at], &body[at + 1..]);
    let shape = if !is_digits(fraction) {
        return None;
    } else if whole.contains(&mark.byte()) {
        separator(body).map(|_| Shape::Grouped(mark))
    } else if !is_digits(whole) {
        separator(whole).map(|it| Shape::Decimal { mark, is_grouped: it == mark.other().byte() })
    } else if fraction.len() == 3 && separator(body).is_some() {
        Some(Shape::Either(mark))
    } else {
        Some(Shape::Decimal { mark, is_grouped: false })
    };
    shape.or(body.contains(&b',').then_some(Shape::Malformed))
}

/// What parts the digits, if it parts them into thousands, or into lakhs as in `1,23,456`.
fn separator(whole: &[u8]) -> Option<u8> {
    let separator = *whole.iter().find(|byte| !byte.is_ascii_digit())?;
    let groups: SmallVec<[_; 8]> = whole.split(|&byte| byte == separator).collect();
    let [first @ [b'1'..=b'9', ..], middle @ .., [_, _, _]] = &groups[..] else { return None };
    let all_are = |length| middle.iter().all(|group| group.len() == length);
    let is_regular = first.len() <= 3 && (all_are(3) || separator == b',' && all_are(2));
    let is_pure = whole.iter().all(|&byte| byte == separator || byte.is_ascii_digit());
    (is_regular && is_pure).then_some(separator)
}

/// Whether a person would read the text as a number.
pub fn is_number(text: &[u8]) -> bool {
    Numeral::parse(text).is_some_and(|numeral| numeral.shape != Shape::Malformed)
}

pub fn has_comma_as_mark(text: &[u8]) -> bool {
    text.contains(&b',') && is_number(text)
}

#[cfg(test)]
mod tests {
    use super::Mark::{Comma, Point};
    use super::*;

    #[test]
    fn numbers_are_respelt_exactly() {
        for (written, decimal, plain) in [
            ("2,75", Comma, "2.75"),
            (",5", Comma, "0.5"),
            ("-1.234,50", Comma, "-1234.50"),
            ("1\u{a0}234,5", Comma, "1234.5"),
            ("12,34,567", Point, "1234567"),
            ("1'234.5", Point, "1234.5"),
            ("2,75E+00", Comma, "2.75"),
            ("0.5e2", Point, "50"),
            ("12e-4", Point, "0.0012"),
            ("1e999", Point, "1e999"),
            ("−２．５", Point, "-2.5"),
            ("9,007,199,254,740,993", Point, "9007199254740993"),
        ] {
            let numeral = Numeral::parse(written.as_bytes()).unwrap();
            assert_eq!(str::from_utf8(&numeral.plain(decimal)), Ok(plain), "{written}");
        }
    }

    #[test]
    fn only_three_digits_after_a_short_whole_part_are_in_doubt() {
        let shape = |text: &str| Numeral::parse(text.as_bytes()).map(|numeral| numeral.shape);
        assert_eq!(shape("123,456"), Some(Shape::Either(Comma)));
        for text in ["0,125", "1234,567", "1,23", "1,2345", "1,234e2"] {
            assert_eq!(shape(text), Some(Shape::Decimal { mark: Comma, is_grouped: false }));
        }
        assert_eq!(shape("1,2,3"), Some(Shape::Malformed));
        for text in ["", "-", ".", "e5", "1e", "1.2.3", "31.01.2024", "2024-01-31", "1, 2", "1 2"] {
            assert_eq!(shape(text), None, "{text}");
        }
    }
}
