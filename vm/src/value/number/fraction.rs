//! Everyday decimals as two integers, so that exact arithmetic needs no big number.

use std::num::NonZeroU64;

use super::digits::{MOST_DIGITS, POWERS_OF_TEN, PlainNumber};
use super::{Decimal, trim_blanks};
use crate::value::Value;

/// A numerator over a positive denominator. Whatever does not fit gives `None`.
///
/// It is *exact* if the denominator is a power of ten and no division went into it. A quotient is
/// *doubtful*: the big numbers, which define the results, cut it off after 120 decimals. Each
/// further operation can multiply that error by 2^64, so four may follow before [`Self::rounded`]
/// must make it exact again. Until then the error stays far below the distance from a tie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fraction {
    numerator: i64,
    /// The denominator, and below it the doubt. Two words are returned in registers.
    rest: NonZeroU64,
}

/// A quotient has the lowest, and each operation moves it up by one.
const DOUBT_BITS: u32 = 5;
const ALL_DOUBT: u64 = (1 << DOUBT_BITS) - 1;
const WHOLE: NonZeroU64 = NonZeroU64::new(1 << DOUBT_BITS).unwrap();

/// Below this a numerator has few enough digits to survive the trip through a float.
const SHORT: u64 = 10_u64.pow(MOST_DIGITS as u32);

impl Default for Fraction {
    fn default() -> Self {
        Self::from(0)
    }
}

impl From<i64> for Fraction {
    #[inline(always)]
    fn from(numerator: i64) -> Self {
        Self { numerator, rest: WHOLE }
    }
}

impl Fraction {
    #[inline(always)]
    fn new(numerator: i64, denominator: i64, doubt: u64) -> Option<Self> {
        let fits = denominator as u64 >> (63 - DOUBT_BITS) == 0 && doubt <= ALL_DOUBT;
        let rest = NonZeroU64::new((denominator as u64) << DOUBT_BITS | doubt)?;
        fits.then_some(Self { numerator, rest })
    }

    #[inline(always)]
    fn scaled(digits: i64, decimals: usize) -> Option<Self> {
        const POWERS: [i64; 18] = {
            let (mut powers, mut at) = ([1; 18], 1);
            while at < powers.len() {
                powers[at] = 10 * powers[at - 1];
                at += 1;
            }
            powers
        };
        Self::new(digits, *POWERS.get(decimals)?, 0)
    }

    #[inline(always)]
    fn denominator(self) -> i64 {
        (self.rest.get() >> DOUBT_BITS) as i64
    }

    #[inline(always)]
    fn is_exact(self) -> bool {
        self.rest.get() & ALL_DOUBT == 0
    }

    #[inline(always)]
    fn doubt_with(self, other: Self) -> u64 {
        ((self.rest.get() | other.rest.get()) & ALL_DOUBT) << 1
    }

    /// A decimal with optional commas, between blanks. Empty text is 0.
    #[inline(always)]
    pub fn of(value: Value<'_>) -> Option<Self> {
        match value {
            Value::Int(int) => Some(int.into()),
            Value::Text(text) => Self::parse(text),
            Value::Float(float) => Self::of_float(float),
            Value::Bool(truth) => Some(i64::from(truth).into()),
            Value::Unset => Some(0.into()),
        }
    }

    #[inline]
    fn parse(text: &[u8]) -> Option<Self> {
        match PlainNumber::parse(text) {
            Some(plain) => Self::scaled(plain.signed_digits(), plain.decimals),
            None => Self::parse_any(text),
        }
    }

    #[inline(never)]
    fn parse_any(text: &[u8]) -> Option<Self> {
        match trim_blanks(text) {
            [] => Some(0.into()),
            text => Decimal::parse(text)?.scaled().and_then(|it| Self::scaled(it.0, it.1)),
        }
    }

    /// A float stands for its shortest spelling, and a short decimal that gives the float is that.
    #[inline(never)]
    fn of_float(float: f64) -> Option<Self> {
        let short = [2, 4, 8].into_iter().find_map(|decimals| {
            let scale = POWERS_OF_TEN[decimals];
            let digits = (float * scale + 0.5_f64.copysign(float)) as i64;
            let is_it = digits.unsigned_abs() < SHORT && digits as f64 / scale == float;
            Self::scaled(digits, decimals).filter(|_| is_it)
        });
        short.or_else(|| Self::parse_any(&Value::Float(float).text()))
    }

    /// The number that C's `%g` writes with so many significant digits, if it writes no exponent.
    #[inline]
    pub fn significant(float: f64, digits: usize) -> Option<Self> {
        let limit = POWERS_OF_TEN[digits];
        let whole = float as i64;
        if whole as f64 == float && float.abs() < limit {
            return Some(whole.into());
        }
        let before_point = (whole.unsigned_abs().checked_ilog10()).map_or_else(
            || -([1e-1, 1e-2, 1e-3].iter().filter(|&&power| float.abs() < power).count() as isize),
            |power| power as isize + 1,
        );
        let decimals = digits.checked_add_signed(-before_point)?;
        let moved = float.abs() * POWERS_OF_TEN.get(decimals)?;
        let nearest = (moved + 0.5) as i64;
        // The product is rounded, so what is near a tie or a power of ten is left alone.
        let is_clear =
            (moved - nearest as f64).abs() < 0.499 && moved >= limit / 10.0 && moved < limit - 1.0;
        Self::scaled(if float < 0.0 { -nearest } else { nearest }, decimals).filter(|_| is_clear)
    }

    /// The two numerators over one denominator.
    #[inline(always)]
    fn aligned(self, other: Self) -> Option<(i64, i64, i64)> {
        let (left, right) = (self.denominator(), other.denominator());
        if left == right {
            return Some((self.numerator, other.numerator, left));
        }
        // A common factor is worth its division only once the denominators grow.
        let (small, large) = (left.min(right), left.max(right));
        let (left, right) = match small >= 1000 && large % small == 0 {
            true => (left / small, right / small),
            false => (left, right),
        };
        let denominator = self.denominator().checked_mul(right)?;
        Some((self.numerator.checked_mul(right)?, other.numerator.checked_mul(left)?, denominator))
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Option<Self> {
        let (left, right, denominator) = self.aligned(other)?;
        Self::new(left.checked_add(right)?, denominator, self.doubt_with(other))
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Option<Self> {
        self.plus(other.negated()?)
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Option<Self> {
        let denominator = self.denominator().checked_mul(other.denominator())?;
        Self::new(self.numerator.checked_mul(other.numerator)?, denominator, self.doubt_with(other))
    }

    #[inline(always)]
    pub fn over(self, other: Self) -> Option<Self> {
        let numerator =
            self.numerator.checked_mul(other.denominator() * other.numerator.signum())?;
        let denominator = self.denominator().checked_mul(other.numerator.checked_abs()?)?;
        Self::new(numerator, denominator, self.doubt_with(other) | 1).filter(|_| denominator != 0)
    }

    pub fn power(self, exponent: Self) -> Option<Self> {
        let count = exponent.as_int().filter(|count| (1..64).contains(count))?;
        (1..count).try_fold(self, |product, _| product.times(self))
    }

    #[inline(always)]
    pub fn negated(self) -> Option<Self> {
        Some(Self { numerator: self.numerator.checked_neg()?, ..self })
    }

    #[inline(always)]
    pub fn magnitude(self) -> Option<Self> {
        Some(Self { numerator: self.numerator.checked_abs()?, ..self })
    }

    /// Two exact numbers as integers of one scale, and that scale's unit.
    #[inline(always)]
    pub fn in_one_unit(self, other: Self) -> Option<(i64, i64, i64)> {
        self.aligned(other).filter(|_| self.doubt_with(other) == 0)
    }

    #[inline(always)]
    pub fn remainder(self, other: Self) -> Option<Self> {
        let (left, right, denominator) = self.in_one_unit(other)?;
        Self::new(left.checked_rem(right)?, denominator, 0)
    }

    #[inline(always)]
    pub fn truncated(self) -> Option<i64> {
        if self.rest == WHOLE {
            return Some(self.numerator);
        }
        self.is_exact().then(|| self.numerator / self.denominator())
    }

    /// The next integer down. A doubtful number that seems whole may lie just below it.
    #[inline(always)]
    pub fn floor(self) -> Option<Self> {
        let is_sure = self.is_exact() || self.numerator % self.denominator() != 0;
        is_sure.then(|| self.numerator.div_euclid(self.denominator()).into())
    }

    /// To ten decimals, a half away from zero.
    #[inline(always)]
    pub fn rounded(self) -> Option<Self> {
        const UNIT: i64 = 10_000_000_000;
        #[inline(never)]
        fn round(it: Fraction) -> Option<Fraction> {
            let (size, denominator) = (it.numerator.checked_abs()?, it.denominator());
            let (whole, part) = (size / denominator, size % denominator);
            if part == 0 {
                return Some((whole * it.numerator.signum()).into());
            }
            let (moved, divisor) = (part as u128 * UNIT as u128, denominator as u128);
            let (decimals, twice_left) = (moved / divisor, 2 * (moved % divisor));
            let decimals = decimals as i64 + i64::from(twice_left >= divisor);
            let digits = whole.checked_mul(UNIT)?.checked_add(decimals)?;
            let is_sure = it.is_exact() || twice_left != divisor;
            Fraction::new(digits * it.numerator.signum(), UNIT, 0).filter(|_| is_sure)
        }
        if self.is_exact() && self.denominator() <= UNIT { Some(self) } else { round(self) }
    }

    /// What all numbers within `error` of the float are to ten decimals, if they agree.
    #[inline]
    pub fn rounded_near(float: f64, error: f64) -> Option<Self> {
        let unit = POWERS_OF_TEN[10];
        let (moved, error) = (float * unit, (error + float.abs() * f64::EPSILON) * unit);
        let nearest = moved.round();
        Self::scaled(nearest as i64, 10).filter(|_| (moved - nearest).abs() + error < 0.499)
    }

    /// The integer, if it is plainly one.
    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        (self.rest == WHOLE).then_some(self.numerator)
    }

    /// A float within three roundings of it, if it is exact.
    #[inline(always)]
    pub fn near_float(self) -> Option<f64> {
        self.is_exact().then(|| self.numerator as f64 / self.denominator() as f64)
    }

    /// The float whose shortest spelling it is.
    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        self.near_float().filter(|_| self.numerator.unsigned_abs() < SHORT)
    }

    /// An integer if it is whole, and otherwise its text, without zeros at the end.
    pub fn spelt(self, buffer: &mut [u8; 24]) -> Option<Value<'_>> {
        let (whole, denominator) = (self.truncated()?, self.denominator());
        if self.numerator % denominator == 0 {
            return Some(Value::Int(whole));
        }
        let (mut digits, mut decimals) = (self.numerator.unsigned_abs(), denominator.ilog10());
        while digits % 10 == 0 {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        let (mut start, point) = (buffer.len(), buffer.len() - 1 - decimals as usize);
        while digits > 0 || start >= point {
            start -= 1;
            buffer[start] = if start == point { b'.' } else { b'0' + (digits % 10) as u8 };
            digits /= if start == point { 1 } else { 10 };
        }
        buffer[start - 1] = b'-';
        Some(Value::Text(&buffer[start - usize::from(self.numerator < 0)..]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::number::write_general;

    fn text(fraction: Fraction) -> String {
        String::from_utf8_lossy(&fraction.spelt(&mut [0; 24]).unwrap().text()).into_owned()
    }

    #[test]
    fn it_is_spelt_without_needless_zeros() {
        for (written, spelt) in [(" -0.050", "-0.05"), ("1,200.0", "1200"), (".5", "0.5")] {
            assert_eq!(text(Fraction::of(written.into()).unwrap()), spelt);
        }
    }

    #[test]
    fn significant_digits_are_those_of_the_general_format() {
        let mut answered = 0;
        for digits in [6, 12] {
            for power in -7..14 {
                let near = [1.0, 1.0000005, 2.5, 1.0 / 3.0, 9.9999995, 9.99999999999951, -7.25];
                let floats = near.map(|it| it * 10_f64.powi(power));
                for float in floats.into_iter().flat_map(|it| [it.next_down(), it, it.next_up()]) {
                    let Some(fraction) = Fraction::significant(float, digits) else { continue };
                    let mut expected = Vec::new();
                    write_general(float, digits, &mut expected);
                    assert_eq!(text(fraction).as_bytes(), expected, "{float}");
                    answered += 1;
                }
            }
        }
        assert!(answered > 250, "{answered}");
    }

    #[test]
    fn a_quotient_at_a_tie_or_far_from_its_division_is_left_to_the_big_numbers() {
        let third = Fraction::from(1).over(3.into()).unwrap();
        assert_eq!(text(third.rounded().unwrap()), "0.3333333333");
        let tie = third.times(Fraction::of("0.00000000015".into()).unwrap()).unwrap();
        assert_eq!((tie.rounded(), third.times(3.into()).unwrap().truncated()), (None, None));
        assert_eq!((0..5).try_fold(third, |sum, _| sum.plus(1.into())), None);
    }
}
