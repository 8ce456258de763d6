//! Transcendental functions of decimals, computed on binary floats of any length.

use std::f64::consts::{LOG2_10, LOG10_2};

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, One, Signed, Zero};
use dashu_float::round::mode::HalfEven;
use dashu_float::{ConstCache, FBig, FpResult, Repr};
use dashu_int::IBig;

use super::big::{Exact, MOST_DIGITS, magnitude, rounded, shortest, too_large};
use crate::error::{Fault, Shown};

type Arithmetic = dashu_float::Context<HalfEven>;
type Float = FBig<HalfEven, 2>;

/// Computed and then rounded away, so that a result such as `log10(1000)` comes out exact.
const SPARE_DIGITS: i64 = 20;
/// Most results have no more digits before the point. The others are computed again.
const USUAL_MAGNITUDE: i64 = 20;
/// Above it e to that power has more digits than a number may have, and its inverse vanishes.
const LARGEST_EXPONENT: i64 = 50_000;
/// An angle is reduced with as many digits of π as it has itself.
const MOST_ANGLE_DIGITS: i64 = 1_000;

pub struct Curve {
    name: &'static str,
    domain: Interval,
    compute: fn(&Arithmetic, &Float) -> Result<Float, Fault>,
}

#[derive(Clone, Copy)]
enum Interval {
    All,
    Positive,
    /// From -1 to 1.
    Unit,
    Angle,
    /// Far from 0, the result is too large or no longer changes.
    Exponent,
}

macro_rules! curves {
    ($($name:ident $written:literal $domain:ident $compute:expr;)*) => {$(
        pub static $name: Curve = Curve { name: $written, domain: Interval::$domain, compute: $compute };
    )*};
}

curves! {
    EXP "exp" Exponent |it, x| done(it.exp(x.repr(), None));
    LN "log" Positive ln;
    LOG10 "log10" Positive |it, x| Ok(ln(it, x)? / ConstCache::new().ln10(it.precision()));
    SIN "sin" Angle |it, x| done(it.sin(x.repr(), None));
    COS "cos" Angle |it, x| done(it.cos(x.repr(), None));
    TAN "tan" Angle |it, x| done(it.tan(x.repr(), None));
    ASIN "asin" Unit |it, x| angle(it, x, &other_leg(it, x)?);
    ACOS "acos" Unit |it, x| angle(it, &other_leg(it, x)?, x);
    ATAN "atan" All |it, x| angle(it, x, &Float::ONE);
    SINH "sinh" Exponent |it, x| done(it.sinh(x.repr(), None));
    COSH "cosh" Exponent |it, x| done(it.cosh(x.repr(), None));
    TANH "tanh" Exponent |it, x| done(it.tanh(x.repr(), None));
}

impl Curve {
    /// Its value, rounded to so many decimals.
    pub fn at(&self, x: &BigDecimal, decimals: i64) -> Exact {
        let refusal = |wanted: &str| {
            let found = Shown(shortest(x));
            Err(Fault::evaluation(format!("`{}` needs {wanted}, not {found}", self.name)))
        };
        let x = match self.domain {
            Interval::Positive if !x.is_positive() => return refusal("a number above 0"),
            Interval::Unit if x.abs() > BigDecimal::one() => {
                return refusal("a number from -1 to 1");
            }
            Interval::Angle if magnitude(x) > MOST_ANGLE_DIGITS => {
                return refusal(&format!("an angle of at most {MOST_ANGLE_DIGITS} digits"));
            }
            Interval::Exponent => clamped(x.clone()),
            _ => x.clone(),
        };
        to_decimals(decimals, |context| (self.compute)(context, &binary(&x, context)?))
    }
}

/// `base` is above 0. The library's own power searches without end where a result is a tie.
pub fn power(base: &BigDecimal, exponent: &BigDecimal, decimals: i64) -> Exact {
    to_decimals(decimals, |context| {
        let logarithm = ln(context, &binary(base, context)?)?;
        let product = done(context.mul(logarithm.repr(), binary(exponent, context)?.repr()))?;
        done(context.exp(clamped(product).repr(), None))
    })
}

/// The library's series for logarithms and angles are slow but near 0. So a long result starts from
/// an estimate with this precision, and the series only adds what that lacks.
fn for_estimate(context: &Arithmetic) -> Option<Arithmetic> {
    (context.precision() > 2_000).then(|| Arithmetic::new(context.precision() / 8))
}

fn ln(context: &Arithmetic, x: &Float) -> Result<Float, Fault> {
    let estimate = for_estimate(context).map(|short| ln(&short, x)).transpose()?;
    // A logarithm near 0 would lose its last digits here.
    let Some(estimate) = estimate.filter(|it| whole_bits(it) > -32) else {
        return done(context.ln(x.repr(), None));
    };
    let ratio = x / done(context.exp(estimate.repr(), None))?;
    Ok(estimate + done(context.ln_1p((ratio - Float::ONE).repr(), None))?)
}

/// That of the point (x, y).
fn angle(context: &Arithmetic, y: &Float, x: &Float) -> Result<Float, Fault> {
    let Some(short) = for_estimate(context) else {
        return done(context.atan2(y.repr(), x.repr(), None));
    };
    let estimate = angle(&short, y, x)?;
    let (sin, cos) = context.sin_cos(estimate.repr(), None);
    let (sin, cos) = (done(sin)?, done(cos)?);
    let slope = (y * &cos - x * &sin) / (x * cos + y * sin);
    Ok(estimate + done(context.atan(slope.repr(), None))?)
}

/// Of a right triangle whose hypotenuse is 1.
fn other_leg(context: &Arithmetic, leg: &Float) -> Result<Float, Fault> {
    done(context.sqrt(((Float::ONE - leg) * (Float::ONE + leg)).repr()))
}

/// The number of bits before the point, or minus the number of zeros after it.
fn whole_bits(float: &Float) -> isize {
    if *float == Float::ZERO {
        isize::MIN
    } else {
        float.repr().digits() as isize + float.repr().exponent()
    }
}

fn clamped<T: Ord + From<i64>>(exponent: T) -> T {
    exponent.clamp((-LARGEST_EXPONENT).into(), LARGEST_EXPONENT.into())
}

/// A float's precision counts from its first digit, so it must grow with the result.
fn to_decimals(decimals: i64, compute: impl Fn(&Arithmetic) -> Result<Float, Fault>) -> Exact {
    let with_digits = |digits| compute(&Arithmetic::new(bits(digits + decimals + SPARE_DIGITS)));
    let mut result = with_digits(USUAL_MAGNITUDE)?;
    match (whole_bits(&result) as f64 * LOG10_2) as i64 {
        digits if digits > MOST_DIGITS => return Err(too_large()),
        digits if digits < -decimals - 1 => return Ok(BigDecimal::zero()),
        digits if digits > USUAL_MAGNITUDE => result = with_digits(digits)?,
        _ => {}
    }
    let (significand, exponent) = result.into_repr().into_parts();
    let scale = decimals + SPARE_DIGITS;
    let scaled = significand * power_of_ten(scale);
    let shift = exponent.unsigned_abs();
    let digits = if exponent < 0 { scaled >> shift } else { scaled << shift };
    Ok(rounded(&BigDecimal::new(from_library(&digits), scale), decimals))
}

/// It keeps all the digits of the number and as many more as the result needs, since near a pole
/// the last of them decide.
fn binary(number: &BigDecimal, context: &Arithmetic) -> Result<Float, Fault> {
    let (digits, scale) = number.as_bigint_and_exponent();
    let numerator = to_library(&digits) * power_of_ten((-scale).max(0));
    let (numerator, denominator) =
        (Repr::new(numerator, 0), Repr::new(power_of_ten(scale.max(0)), 0));
    done(Arithmetic::new(context.precision() + numerator.digits()).div(&numerator, &denominator))
}

fn bits(digits: i64) -> usize {
    (digits as f64 * LOG2_10).ceil() as usize
}

fn power_of_ten(exponent: i64) -> IBig {
    IBig::from(10).pow(exponent as usize)
}

fn done(result: FpResult<Float>) -> Result<Float, Fault> {
    let failed = |error| Fault::evaluation(format!("this has no result: {error}"));
    result.map(|rounded| rounded.value()).map_err(failed)
}

pub fn to_library(integer: &BigInt) -> IBig {
    IBig::from_le_bytes(&integer.to_signed_bytes_le())
}

pub fn from_library(integer: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&integer.to_le_bytes())
}
