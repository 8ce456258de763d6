//! The syntax of JSON (RFC 8259), with the `NaN`, `Infinity` and `-Infinity` that Python writes.
//!
//! Ready-made parsers refuse those, and decode every key. This one only checks a value and finds its
//! end, which is all that most values need.

use condc_vm::fault::Shown;

use super::{CODE_FENCE, code_fence};
use crate::driver::failure::Failure;
use crate::driver::table::bytes::{each, non_digits, other_than};

#[derive(Clone)]
pub struct Scanner<'a> {
    pub text: &'a [u8],
    pub at: usize,
    /// The line ends that it has passed.
    pub lines: u64,
    newline: u8,
    /// A `{` at the start of a line begins a record, so no value goes on past it.
    stops_at_margin: bool,
    /// The closing bracket of each value that is open.
    open: Vec<u8>,
}

/// What should have stood where the scanner has stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expected {
    Value,
    Key,
    Colon,
    CommaOr(u8),
    Digit,
    Escape,
    Quote,
}

pub type Scanned<T = ()> = Result<T, Expected>;

/// What [`Scanner::sign`] gives where nothing follows.
pub const END: u8 = 0;

const WORDS: [&[u8]; 6] = [b"true", b"false", b"null", b"NaN", b"Infinity", b"-Infinity"];

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], newline: u8, stops_at_margin: bool) -> Self {
        Self { text, at: 0, lines: 0, newline, stops_at_margin, open: Vec::new() }
    }

    #[inline(always)]
    pub fn byte(&self) -> u8 {
        self.text.get(self.at).copied().unwrap_or(END)
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// Moves to the next byte that is no white space, and gives it.
    #[inline(always)]
    pub fn sign(&mut self) -> u8 {
        match self.byte() {
            byte @ b'!'.. => byte,
            b' ' if self.text.get(self.at + 1).is_some_and(|&next| next > b' ') => {
                self.at += 1;
                self.byte()
            }
            _ => self.pass_space(),
        }
    }

    fn pass_space(&mut self) -> u8 {
        while let byte @ (b' ' | b'\t' | b'\r' | b'\n') = self.byte() {
            if byte == self.newline {
                if self.is_at_margin() {
                    return END;
                }
                self.lines += 1;
            }
            self.at += 1;
        }
        self.byte()
    }

    /// Whether it has stopped at the line end before the next record.
    pub fn is_at_margin(&self) -> bool {
        self.stops_at_margin && self.rest().starts_with(&[self.newline, b'{'])
    }

    /// Passes the value that comes next.
    #[inline(always)]
    pub fn value(&mut self) -> Scanned {
        match self.sign() {
            b'{' | b'[' => self.nested(),
            first => self.scalar(first),
        }
    }

    #[inline(always)]
    fn scalar(&mut self, first: u8) -> Scanned {
        match first {
            b'"' => self.string(),
            b'0'..=b'9' => self.number(),
            b'-' if self.text.get(self.at + 1) != Some(&b'I') => {
                self.at += 1;
                self.number()
            }
            _ => {
                let word =
                    WORDS.iter().find(|word| word[0] == first && self.rest().starts_with(word));
                self.at += word.ok_or(Expected::Value)?.len();
                Ok(())
            }
        }
    }

    /// It does not recurse, so no depth is too great.
    fn nested(&mut self) -> Scanned {
        self.open.clear();
        loop {
            let mut is_first = false;
            match self.sign() {
                bracket @ (b'{' | b'[') => {
                    self.open.push(if bracket == b'{' { b'}' } else { b']' });
                    (self.at, is_first) = (self.at + 1, true);
                }
                first => self.scalar(first)?,
            }
            loop {
                let Some(&close) = self.open.last() else { return Ok(()) };
                if self.has_item(close, is_first)? {
                    if close == b'}' {
                        self.key()?;
                        self.colon()?;
                    }
                    break;
                }
                self.open.pop();
                is_first = false;
            }
        }
    }

    /// Passes the comma before the next item of an array or an object, or else its closing bracket.
    #[inline(always)]
    pub fn has_item(&mut self, close: u8, is_first: bool) -> Scanned<bool> {
        let sign = self.sign();
        if sign == close || sign == b',' && !is_first {
            self.at += 1;
        } else if !is_first {
            return Err(Expected::CommaOr(close));
        }
        Ok(sign != close)
    }

    /// With its quotes.
    #[inline]
    pub fn key(&mut self) -> Scanned<&'a [u8]> {
        if self.sign() != b'"' {
            return Err(Expected::Key);
        }
        let start = self.at;
        self.string()?;
        Ok(&self.text[start..self.at])
    }

    #[inline(always)]
    pub fn colon(&mut self) -> Scanned {
        if self.sign() != b':' {
            return Err(Expected::Colon);
        }
        self.at += 1;
        Ok(())
    }

    #[inline(always)]
    fn string(&mut self) -> Scanned {
        self.at += 1;
        loop {
            self.at += plain_length(self.rest());
            if self.byte() == b'"' {
                self.at += 1;
                return Ok(());
            }
            self.escape()?;
        }
    }

    fn escape(&mut self) -> Scanned {
        self.at += match self.rest() {
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'\\', b'u', code @ ..]
                if code.get(..4).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit)) =>
            {
                6
            }
            [b'\\', ..] => return Err(Expected::Escape),
            _ => return Err(Expected::Quote),
        };
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self) -> Scanned {
        if self.byte() == b'0' {
            self.at += 1;
        } else {
            self.digits()?;
        }
        if self.byte() == b'.' {
            self.at += 1;
            self.digits()?;
        }
        if matches!(self.byte(), b'e' | b'E') {
            self.at += 1;
            self.at += usize::from(matches!(self.byte(), b'+' | b'-'));
            self.digits()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn digits(&mut self) -> Scanned {
        let count = leading(self.rest(), non_digits);
        self.at += count;
        if count == 0 { Err(Expected::Digit) } else { Ok(()) }
    }

    /// Whether more text could have made the value whole.
    pub fn is_cut_short(&self, expected: Expected) -> bool {
        match (self.rest(), expected) {
            ([], _) => true,
            (rest, Expected::Value) => WORDS.iter().any(|word| word.starts_with(rest)),
            (rest, Expected::Escape) => {
                b"\\u".starts_with(&rest[..rest.len().min(2)]) && rest.len() < 6
            }
            _ => false,
        }
    }

    /// Why the scanner has stopped. `column` counts from 1.
    #[cold]
    pub fn fault(&self, expected: Expected, column: usize) -> Failure {
        let rest = self.rest();
        let word =
            rest.split(|byte| b" \t\r\n,:]}".contains(byte)).next().filter(|it| !it.is_empty());
        let found = Shown(word.unwrap_or(&rest[..rest.len().min(1)]));
        let cause = match (expected, rest) {
            (_, [b'/', b'/' | b'*', ..]) => {
                format!("{} starts a comment, and JSON has none", Shown(&rest[..2]))
            }
            _ if rest.starts_with(CODE_FENCE) => return code_fence(),
            (Expected::Value | Expected::Key, [b'\'', ..]) => "text needs double quotes".into(),
            (Expected::Value, _) => format!("expected a value, not {found}"),
            (Expected::Key, _) => format!("expected a key in double quotes, not {found}"),
            (Expected::Colon, _) => format!("expected `:`, not {found}"),
            (Expected::CommaOr(close), _) => {
                format!("expected `,` or {}, not {found}", Shown([close]))
            }
            (Expected::Digit, _) => format!("expected a digit, not {found}"),
            (Expected::Escape, _) => {
                format!("invalid escape {}", Shown(&rest[..rest.len().min(2)]))
            }
            (Expected::Quote, [b'\r' | b'\n', ..]) => "the string does not end on its line".into(),
            (Expected::Quote, _) => format!(
                "the control character {} needs an escape",
                Shown(&rest[..rest.len().min(1)])
            ),
        };
        Failure::new(format_args!("invalid JSON at column {column}: {cause}"))
    }
}

/// The length of the value at the start of `text`, if it is a string without escapes or a short number.
#[inline(always)]
pub fn everyday_length(text: &[u8]) -> Option<usize> {
    let bytes = text.first_chunk::<8>()?;
    if bytes[0] == b'"' {
        let length = 1 + plain_length(&text[1..]);
        return (text.get(length) == Some(&b'"')).then_some(length + 1);
    }
    let word = u64::from_le_bytes(*bytes);
    let stops = non_digits(word) & other_than(word, b'.');
    let (length, first_stop) = (stops.trailing_zeros() as usize / 8, stops & stops.wrapping_neg());
    let points = non_digits(word) & first_stop.wrapping_sub(1);
    let has_inner_point =
        (points & points.wrapping_sub(1) | points & (0x80 | first_stop >> 8)) == 0;
    let is_padded = (bytes[0] == b'0') & bytes[1].is_ascii_digit();
    ((length > 0) & has_inner_point & !is_padded & (bytes.get(length)? | 0x20 != b'e'))
        .then_some(length)
}

/// How many characters stand after the last line end.
pub fn last_line_width(text: &[u8], newline: u8) -> usize {
    let line = &text[memchr::memrchr(newline, text).map_or(0, |at| at + 1)..];
    line.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

/// Up to the first quote, backslash or control character.
#[inline(always)]
fn plain_length(text: &[u8]) -> usize {
    let below = |word: u64, bound: u8| word.wrapping_sub(each(bound)) & !word;
    leading(text, |word| {
        below(word ^ each(b'"'), 1) | below(word ^ each(b'\\'), 1) | below(word, b' ')
    })
}

/// How many bytes come before the first whose top bit `stops` sets. It sees eight at a time, and zeros
/// after the end. Only its first stop must be right.
#[inline(always)]
fn leading(text: &[u8], stops: impl Fn(u64) -> u64) -> usize {
    let mut length = 0;
    loop {
        let word = text[length..].first_chunk().copied().unwrap_or_else(|| padded(&text[length..]));
        let found = stops(u64::from_le_bytes(word)) & each(0x80);
        if found != 0 {
            return length + found.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 8] {
    let mut word = [0; 8];
    word[..rest.len()].copy_from_slice(rest);
    word
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use serde::de::IgnoredAny;

    use super::*;

    fn is_valid(text: &str) -> bool {
        let mut scanner = Scanner::new(text.as_bytes(), b'\n', false);
        scanner.value().is_ok() && scanner.sign() == END && scanner.rest().is_empty()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 5000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn it_accepts_what_serde_json_accepts(
            text in r#"[\[{]?([\[\]{},: \n"\\]|"a":|"(é|\\u00e9|\\n|\\x|\t|long plain text)*"|-?[01]{1,9}(\.[0-9]?)?(e[-+]?1?)?|true|nul|null){0,5}[\]}]?"#,
        ) {
            prop_assert_eq!(is_valid(&text), serde_json::from_str::<IgnoredAny>(&text).is_ok());
        }
    }

    #[test]
    fn every_beginning_of_a_value_is_cut_short() {
        let text = br#"{"a\u00e9\n": [-1.5e+3, true, -Infinity, {}, []], "b": NaN}"#;
        assert!(is_valid(str::from_utf8(text).unwrap()));
        for end in 0..text.len() {
            let mut scanner = Scanner::new(&text[..end], b'\n', false);
            let expected = scanner.value().unwrap_err();
            assert!(scanner.is_cut_short(expected), "{end}");
        }
    }
}
