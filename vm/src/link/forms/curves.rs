//! A power or a transcendental function that is rounded at once. Floats mostly tell ten decimals.

use crate::functions::{Function, precise};
use crate::link::expression::ExpressionId;
use crate::link::operand::{AsFraction, Builder, Operand, binary, unary};
use crate::value::number::Fraction;

/// Bounds the relative error of a decimal as a float, and that of any system's mathematics.
const ERROR: f64 = 8.0 * f64::EPSILON;

/// Beyond it the error of an angle is no longer small beside its period.
const LARGEST: f64 = 1e9;

type OnFloats = fn(f64) -> f64;

#[rustfmt::skip]
static CURVES: &[(&Function, OnFloats)] = &[
    (&precise::EXP, f64::exp), (&precise::LN, f64::ln), (&precise::LOG10, f64::log10),
    (&precise::SIN, f64::sin), (&precise::COS, f64::cos), (&precise::TAN, f64::tan),
    (&precise::ASIN, f64::asin), (&precise::ACOS, f64::acos), (&precise::ATAN, f64::atan),
    (&precise::SINH, f64::sinh), (&precise::COSH, f64::cosh), (&precise::TANH, f64::tanh),
];

/// The expression to ten decimals, if it is such a function.
pub(super) fn rounded(builder: &mut Builder, id: ExpressionId) -> Option<Operand<AsFraction>> {
    let expressions = builder.expressions;
    let arguments = |function| {
        let (precision, numbers) = expressions.arguments(id, function)?.split_last()?;
        expressions.constant(*precision).map(|_| numbers)
    };
    if let Some(&[base, exponent]) = arguments(&precise::POWER) {
        let (base, exponent) = (builder.operand(base), builder.operand(exponent));
        return Some(binary::<AsFraction, AsFraction, AsFraction>(base, exponent, |a, b, _| {
            a.power(b).and_then(Fraction::rounded).or_else(|| power(a, b))
        }));
    }
    let (x, curve) = CURVES.iter().find_map(|&(it, curve)| Some((arguments(it)?[0], curve)))?;
    Some(unary::<AsFraction, AsFraction>(builder.operand(x), move |x, _| {
        let x = x.near_float().filter(|x| x.abs() < LARGEST)?;
        let (left, right) = (curve(x * (1.0 - ERROR)), curve(x * (1.0 + ERROR)));
        Fraction::rounded_near(left, (left - right).abs() + left.abs() * ERROR)
    }))
}

fn power(base: Fraction, exponent: Fraction) -> Option<Fraction> {
    let (base, exponent) = (base.near_float()?, exponent.near_float()?);
    let (result, growth) = (base.powf(exponent), exponent.abs() * (1.0 + base.ln().abs()));
    Fraction::rounded_near(result, result * (1.0 + growth) * ERROR).filter(|_| growth < LARGEST)
}
