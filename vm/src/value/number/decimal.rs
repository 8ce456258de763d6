//! Decimals of any length, compared digit by digit without arithmetic.

use std::cmp::Ordering;

use super::split_sign;

/// A number in the syntax `Numbers::Grouped`. `T` holds digits, borrowed or owned.
#[derive(Clone, Debug)]
pub struct Decimal<T> {
    /// Never set for zero.
    negative: bool,
    /// Without leading zeros; commas remain.
    whole: T,
    /// Without trailing zeros.
    fraction: T,
}

impl<'a> Decimal<&'a [u8]> {
    pub fn parse(text: &'a [u8]) -> Option<Self> {
        let (negative, unsigned) = split_sign(text);
        let point = unsigned.iter().position(|&byte| !byte.is_ascii_digit() && byte != b',');
        let (mut whole, rest) = unsigned.split_at(point.unwrap_or(unsigned.len()));
        let mut fraction = if rest.is_empty() { rest } else { rest.strip_prefix(b".")? };
        let starts_with_digit = whole.first().or(fraction.first())?.is_ascii_digit();
        if !starts_with_digit || !fraction.iter().all(u8::is_ascii_digit) {
            return None;
        }
        while let [b'0' | b',', rest @ ..] = whole {
            whole = rest;
        }
        while let [rest @ .., b'0'] = fraction {
            fraction = rest;
        }
        let is_zero = whole.is_empty() && fraction.is_empty();
        Some(Self { negative: negative && !is_zero, whole, fraction })
    }

    pub fn into_owned(self) -> Decimal<Box<[u8]>> {
        let Self { negative, whole, fraction } = self;
        Decimal { negative, whole: whole.into(), fraction: fraction.into() }
    }
}

impl<T: AsRef<[u8]>> Decimal<T> {
    pub fn compare(&self, other: &Decimal<impl AsRef<[u8]>>) -> Ordering {
        if self.negative != other.negative {
            return other.negative.cmp(&self.negative);
        }
        let magnitude = (self.digits().count().cmp(&other.digits().count()))
            .then_with(|| self.digits().cmp(other.digits()))
            .then_with(|| self.fraction.as_ref().cmp(other.fraction.as_ref()));
        if self.negative { magnitude.reverse() } else { magnitude }
    }

    /// The shortest spelling, without commas.
    pub fn canonical(&self) -> String {
        let mut text = String::from(if self.negative { "-" } else { "" });
        if self.whole.as_ref().is_empty() {
            text.push('0');
        }
        text.extend(self.digits().map(char::from));
        if !self.fraction.as_ref().is_empty() {
            text.push('.');
            text.extend(self.fraction.as_ref().iter().copied().map(char::from));
        }
        text
    }

    /// All its digits as one integer, if they fit, and how many of them are decimals.
    pub(super) fn scaled(&self) -> Option<(i64, usize)> {
        let (sign, fraction) = (if self.negative { -1 } else { 1 }, self.fraction.as_ref());
        let add =
            |sum: i64, digit: u8| sum.checked_mul(10)?.checked_add(sign * i64::from(digit - b'0'));
        Some((self.digits().chain(fraction.iter().copied()).try_fold(0, add)?, fraction.len()))
    }

    fn digits(&self) -> impl Iterator<Item = u8> {
        self.whole.as_ref().iter().copied().filter(|&byte| byte != b',')
    }
}
