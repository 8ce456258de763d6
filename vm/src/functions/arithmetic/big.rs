//! Reading, bounding and writing the big numbers that decimal arithmetic works on.

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, RoundingMode, Zero};

use crate::error::Fault;
use crate::functions::Outcome;
use crate::value::number::{Decimal, split_sign, trim_blanks};
use crate::value::{OwnedValue, Value};

/// Digits before the point. Arithmetic is quadratic, so absurd sizes are refused.
pub const MOST_DIGITS: i64 = 20_000;

pub type Exact = Result<BigDecimal, Fault>;

/// The digits after the point that survive an operation.
#[derive(Clone, Copy)]
pub struct Kept(pub i64);

pub const KEPT: Kept = Kept(1_000);

impl Kept {
    pub fn parse(self, value: Value) -> Exact {
        let text = value.text();
        let text = trim_blanks(&text);
        if text.len() as i64 > 4 * MOST_DIGITS {
            return Err(too_large());
        }
        let (negative, unsigned) = split_sign(text);
        let in_base = |digits: &[u8], base| {
            let is_bare = digits.iter().all(u8::is_ascii_alphanumeric);
            let number = BigInt::parse_bytes(digits, base).filter(|_| is_bare)?;
            Some(BigDecimal::from(if negative { -number } else { number }))
        };
        let number = match unsigned {
            _ if text.is_empty() => Some(BigDecimal::zero()),
            [b'0', b'x' | b'X', digits @ ..] => in_base(digits, 16),
            [b'0', b'b' | b'B', digits @ ..] => in_base(digits, 2),
            _ => parse_scientific(text),
        };
        self.bounded(number.ok_or_else(|| value.is_not("a number"))?)
    }

    pub fn bounded(self, number: BigDecimal) -> Exact {
        match magnitude(&number) {
            digits if number.is_zero() || digits < -self.0 => Ok(BigDecimal::zero()),
            digits if digits > MOST_DIGITS => Err(too_large()),
            _ => Ok(rounded(&number, self.0)),
        }
    }

    pub fn give(self, number: BigDecimal, out: &mut OwnedValue) -> Outcome {
        let text = shortest(&self.bounded(number)?);
        match text.parse::<i64>() {
            Ok(integer) => out.give(integer),
            Err(_) => out.give(&text),
        }
    }
}

/// The value, if it is an integer of 64 bits.
#[inline]
pub fn small(value: Value) -> Option<i64> {
    if value == Value::Unset { Some(0) } else { value.parse_integer() }
}

fn parse_scientific(text: &[u8]) -> Option<BigDecimal> {
    let text = str::from_utf8(text).ok()?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let mantissa: BigDecimal = Decimal::parse(mantissa.as_bytes())?.canonical().parse().ok()?;
    let (digits, scale) = mantissa.into_bigint_and_exponent();
    Some(BigDecimal::new(digits, scale - i64::from(exponent.parse::<i32>().ok()?)))
}

/// Without an exponent, and without zeros at the end of its decimals.
pub fn shortest(number: &BigDecimal) -> String {
    number.normalized().to_plain_string()
}

/// The number of digits before the point, or minus the number of zeros after it.
pub fn magnitude(number: &BigDecimal) -> i64 {
    number.digits() as i64 - number.fractional_digit_count()
}

pub fn too_large() -> Fault {
    Fault::evaluation(format!("the number has more than {MOST_DIGITS} digits"))
}

pub fn rounded(number: &BigDecimal, decimals: i64) -> BigDecimal {
    number.with_scale_round(decimals.min(number.fractional_digit_count()), RoundingMode::HalfUp)
}

pub fn whole(number: &BigDecimal) -> BigInt {
    number.with_scale(0).into_bigint_and_exponent().0
}

/// The quotient, truncated after at least so many decimals, and at least so many digits.
pub fn divide(a: &BigDecimal, b: &BigDecimal, decimals: i64) -> Exact {
    divide_to(a, b, decimals + (magnitude(b) - magnitude(a)).max(0))
}

/// The quotient, truncated after so many decimals.
pub fn divide_to(a: &BigDecimal, b: &BigDecimal, decimals: i64) -> Exact {
    if b.is_zero() {
        return Err(Fault::evaluation("division by zero"));
    }
    let scale = a.fractional_digit_count().max(b.fractional_digit_count());
    let digits = |number: &BigDecimal, scale| number.with_scale(scale).into_bigint_and_exponent().0;
    Ok(BigDecimal::new(digits(a, scale + decimals) / digits(b, scale), decimals))
}

/// It has the dividend's sign.
pub fn remainder(a: BigDecimal, b: BigDecimal) -> Exact {
    Ok(&a - divide_to(&a, &b, 0)? * b)
}
