//! The forms of arithmetic, and of reading and writing numbers.

use super::curves;
use crate::functions::{decimal, float, int32, integer, literals, numerals, precise, whole};
use crate::link::expression::{ExpressionId, Sort};
use crate::link::operand::{
    AsFloat, AsFraction, AsInt, AsValue, Builder, Form, Held, Repr, Typed, binary, total, unary,
};
use crate::value::Value;
use crate::value::number::{Divisor, Fraction, Numbers};

/// A form that has a result for any two numbers, and so runs on vectors.
macro_rules! total {
    ($function:path, $repr:ty, $body:expr) => {
        Form {
            function: &$function,
            gives: <$repr>::SORT,
            build: |builder, given| {
                let sides = [builder.operand(given[0]), builder.operand(given[1])];
                Some(<$repr>::typed(total::<$repr>(sides, |a, b, _| $body(a, b))))
            },
        }
    };
}

/// A form that calls through a pointer, where the work is worth no loop of its own.
macro_rules! by {
    ($function:path, $gives:ident, $build:ident($($setting:expr),*)) => {
        Form { function: &$function, gives: Sort::$gives, build: |builder, given| $build(builder, given, $($setting),*) }
    };
}

#[rustfmt::skip]
pub(super) static FORMS: &[Form] = &[
    total!(integer::ADD, AsInt, i64::wrapping_add),
    total!(integer::SUBTRACT, AsInt, i64::wrapping_sub),
    total!(integer::MULTIPLY, AsInt, i64::wrapping_mul),
    form!(integer::NEGATE, |it: AsInt| -> AsInt { Some(it.wrapping_neg()) }),
    by!(integer::DIVIDE, Int, division(false)),
    by!(integer::REMAINDER, Int, division(true)),

    total!(float::ADD, AsFloat, std::ops::Add::add),
    total!(float::SUBTRACT, AsFloat, std::ops::Sub::sub),
    total!(float::MULTIPLY, AsFloat, std::ops::Mul::mul),
    total!(float::DIVIDE, AsFloat, std::ops::Div::div),
    form!(float::QUOTIENT, |a: AsFloat, b: AsFloat| -> AsFloat { (b != 0.0).then(|| a / b) }),
    form!(float::NEGATE, |it: AsFloat| -> AsFloat { Some(-it) }),
    form!(float::ABS, |it: AsFloat| -> AsFloat { Some(it.abs()) }),
    form!(float::SQRT, |it: AsFloat| -> AsFloat { Some(it.sqrt()) }),
    form!(float::IS_FINITE, |it: AsFloat| -> AsValue { Some(it.is_finite().into()) }),
    by!(float::REMAINDER, Float, of_two_floats(float::remainder)),
    by!(float::POWER, Float, of_two_floats(f64::powf)),
    by!(float::MAX, Float, of_two_floats(f64::max)),
    by!(float::MIN, Float, of_two_floats(f64::min)),
    by!(float::TRUNCATE, Float, of_a_float(f64::trunc)),
    by!(float::ROUND, Float, of_a_float(f64::round)),
    by!(float::FLOOR, Float, of_a_float(f64::floor)),
    by!(float::EXP, Float, of_a_float(f64::exp)),
    by!(float::LN, Float, of_a_float(f64::ln)),
    by!(float::LOG10, Float, of_a_float(f64::log10)),
    by!(float::SIN, Float, of_a_float(f64::sin)),
    by!(float::COS, Float, of_a_float(f64::cos)),
    by!(float::TAN, Float, of_a_float(f64::tan)),

    by!(numerals::DECIMAL, Float, numeral(|it| Numbers::Plain.float(it))),
    by!(numerals::EXACTLY, Float, numeral(|it| Some(Numbers::Hex.float(it).unwrap_or(f64::NAN)))),
    by!(numerals::LOOSELY, Float, numeral(|it| Some(numerals::loosely(it).unwrap_or(f64::NAN)))),
    by!(numerals::REQUIRED, Float, numeral(numerals::loosely)),
    form!(numerals::ROUNDED, |it: AsFloat| -> AsFraction { Fraction::significant(it, 12) }),
    form!(numerals::BRIEF, |it: AsFloat| -> AsFraction { whole(it).filter(|&whole| whole as f64 == it).map(Fraction::from).or_else(|| Fraction::significant(it, 6)) }),
    form!(numerals::WHOLE, |it: AsFloat| -> AsInt { whole(it) }),

    form!(decimal::ADD, |a: AsFraction, b: AsFraction| -> AsFraction { a.plus(b) }),
    form!(decimal::SUBTRACT, |a: AsFraction, b: AsFraction| -> AsFraction { a.minus(b) }),
    form!(decimal::MULTIPLY, |a: AsFraction, b: AsFraction| -> AsFraction { a.times(b) }),
    form!(decimal::DIVIDE, |a: AsFraction, b: AsFraction| -> AsFraction { a.over(b) }),
    form!(decimal::REMAINDER, |a: AsFraction, b: AsFraction| -> AsFraction { a.remainder(b) }),
    form!(decimal::NEGATE, |it: AsFraction| -> AsFraction { it.negated() }),
    form!(decimal::ABS, |it: AsFraction| -> AsFraction { it.magnitude() }),
    by!(decimal::ROUND, Fraction, rounded()),
    form!(decimal::TRUNCATE, |it: AsFraction| -> AsFraction { it.truncated().map(Fraction::from) }),
    by!(decimal::QUOTIENT, Fraction, of_fractions(|a, b| in_one_unit(a, b, i64::checked_div))),
    by!(decimal::BELOW, Fraction, of_fractions(|a, b| in_one_unit(a, b, |a, b| Some((a < b).into())))),
    by!(decimal::ABOVE, Fraction, of_fractions(|a, b| in_one_unit(a, b, |a, b| Some((a > b).into())))),
    by!(decimal::MAX, Fraction, of_fractions(|a, b| a.in_one_unit(b).map(|(left, right, _)| if left < right { b } else { a }))),
    by!(decimal::MIN, Fraction, of_fractions(|a, b| a.in_one_unit(b).map(|(left, right, _)| if left > right { b } else { a }))),
    by!(decimal::AND, Fraction, of_fractions(|a, b| Some((a.truncated()? & b.truncated()?).into()))),
    by!(decimal::OR, Fraction, of_fractions(|a, b| Some((a.truncated()? | b.truncated()?).into()))),
    by!(decimal::XOR, Fraction, of_fractions(|a, b| Some((a.truncated()? ^ b.truncated()?).into()))),
    by!(decimal::POWER, Fraction, of_fractions(Fraction::power)),
    by!(precise::POWER, Fraction, whatever_the_precision(Fraction::power)),
    by!(whole::FLOOR, Fraction, of_a_fraction(Fraction::floor)),
    by!(whole::CEILING, Fraction, of_a_fraction(|it| it.negated()?.floor()?.negated())),
    by!(whole::NOT, Fraction, of_a_fraction(|it| in_one_unit(it, 0.into(), |it, _| Some((it == 0).into())))),
    by!(whole::COMPLEMENT, Fraction, of_a_fraction(|it| Some((!it.truncated()?).into()))),

    by!(int32::ADD, Int, wrapping(|a, b| Some(a.wrapping_add(b)))),
    by!(int32::SUBTRACT, Int, wrapping(|a, b| Some(a.wrapping_sub(b)))),
    by!(int32::MULTIPLY, Int, wrapping(|a, b| Some(a.wrapping_mul(b)))),
    by!(int32::DIVIDE, Int, wrapping(i32::checked_div)),
    by!(int32::REMAINDER, Int, wrapping(i32::checked_rem)),
    form!(literals::DECIMAL_OR_ZERO, |it: AsValue| -> AsValue { Some(literals::decimal_or_zero(it)) }),
    form!(literals::NUMBER_OR_ZERO, |it: AsValue| -> AsValue { Some(literals::number_or_zero(it)) }),
    form!(literals::NUMBER, |it: AsValue| -> AsValue { Some(literals::number(it).unwrap_or_default()) }),
    form!(literals::INTEGER, |it: AsValue| -> AsInt { literals::integer(it) }),
    by!(literals::FLOAT, Float, numeral(|it| literals::float(it).filter(|float| float.is_finite()))),
    form!(literals::NEARLY_EQUAL, |a: AsValue, b: AsValue| -> AsValue { Some(literals::nearly_equal(literals::float(a)?, literals::float(b)?).into()) }),
];

fn division(builder: &mut Builder, given: &[ExpressionId], wants_remainder: bool) -> Option<Typed> {
    let dividend = builder.operand(given[0]);
    Some(Typed::Int(match builder.expressions.integer(given[1]).and_then(Divisor::new) {
        Some(divisor) => unary::<AsInt, AsInt>(dividend, move |it, _| {
            Some(if wants_remainder { divisor.remainder(it) } else { divisor.quotient(it) })
        }),
        None => {
            binary::<AsInt, AsInt, AsInt>(dividend, builder.operand(given[1]), move |a, b, _| {
                if wants_remainder { a.checked_rem(b) } else { a.checked_div(b) }
            })
        }
    }))
}

fn of_a_float(
    builder: &mut Builder,
    given: &[ExpressionId],
    body: fn(f64) -> f64,
) -> Option<Typed> {
    Some(Typed::Float(unary::<AsFloat, AsFloat>(builder.operand(given[0]), move |it, _| {
        Some(body(it))
    })))
}

fn of_two_floats(
    builder: &mut Builder,
    given: &[ExpressionId],
    body: fn(f64, f64) -> f64,
) -> Option<Typed> {
    let (a, b) = (builder.operand(given[0]), builder.operand(given[1]));
    Some(Typed::Float(binary::<AsFloat, AsFloat, AsFloat>(a, b, move |a, b, _| {
        Some(if a.is_nan() || b.is_nan() { f64::NAN } else { body(a, b) })
    })))
}

/// `read` takes an integer or a finite float as it is.
fn numeral(
    builder: &mut Builder,
    given: &[ExpressionId],
    read: fn(Value) -> Option<f64>,
) -> Option<Typed> {
    Some(Typed::Float(match builder.expressions.read(given[0]) {
        Some(variable) => builder.variable_by::<AsFloat>(variable, move |it, _| {
            AsFloat::plain(&it).or_else(|| read(it))
        }),
        None => unary::<AsValue, AsFloat>(builder.loosely(given[0]), move |it, _| read(it)),
    }))
}

#[inline(always)]
fn whole(float: f64) -> Option<i64> {
    (float.abs() < i64::MAX as f64).then_some(float as i64)
}

fn rounded(builder: &mut Builder, given: &[ExpressionId]) -> Option<Typed> {
    Some(Typed::Fraction(curves::rounded(builder, given[0]).unwrap_or_else(|| {
        unary::<AsFraction, AsFraction>(
            builder.operand(given[0]),
            #[inline(always)]
            |it, _| it.rounded(),
        )
    })))
}

fn of_a_fraction(
    builder: &mut Builder,
    given: &[ExpressionId],
    body: fn(Fraction) -> Option<Fraction>,
) -> Option<Typed> {
    let it = builder.operand(given[0]);
    Some(Typed::Fraction(unary::<AsFraction, AsFraction>(it, move |it, _| body(it))))
}

fn whatever_the_precision(
    builder: &mut Builder,
    given: &[ExpressionId],
    body: fn(Fraction, Fraction) -> Option<Fraction>,
) -> Option<Typed> {
    let (precision, numbers) = given.split_last()?;
    builder.expressions.constant(*precision)?;
    of_fractions(builder, numbers, body)
}

/// Folds two values or more from the left.
fn of_fractions(
    builder: &mut Builder,
    given: &[ExpressionId],
    body: fn(Fraction, Fraction) -> Option<Fraction>,
) -> Option<Typed> {
    let operands = given.iter().map(|&id| builder.operand(id));
    let combine =
        |a, b| binary::<AsFraction, AsFraction, AsFraction>(a, b, move |a, b, _| body(a, b));
    operands.reduce(combine).map(Typed::Fraction)
}

fn in_one_unit(
    a: Fraction,
    b: Fraction,
    body: impl Fn(i64, i64) -> Option<i64>,
) -> Option<Fraction> {
    a.in_one_unit(b).and_then(|(a, b, _)| body(a, b)).map(Fraction::from)
}

fn wrapping(
    builder: &mut Builder,
    given: &[ExpressionId],
    body: fn(i32, i32) -> Option<i32>,
) -> Option<Typed> {
    let mut side = |id: ExpressionId| {
        let expressions = builder.expressions;
        // An integer is itself, in whichever syntax a variable is read.
        let readers = [
            (&literals::DECIMAL_OR_ZERO, literals::decimal_or_zero as fn(Value) -> Value),
            (&literals::NUMBER, |it| literals::number(it).unwrap_or_default()),
        ];
        let variable = readers.into_iter().find_map(|(function, read)| {
            Some((expressions.read(expressions.arguments(id, function)?[0])?, read))
        });
        match variable {
            Some((variable, read)) => builder.variable_by::<AsInt>(variable, move |it, _| {
                int32::low_bits(read(it)).map(i64::from)
            }),
            None if expressions.sort(id) == Sort::Int => builder.operand(id),
            None => unary::<AsValue, AsInt>(builder.operand(id), |it, _| {
                int32::low_bits(it).map(i64::from)
            }),
        }
    };
    let (a, b) = (side(given[0]), side(given[1]));
    Some(Typed::Int(binary::<AsInt, AsInt, AsInt>(a, b, move |a, b, _| {
        body(a as i32, b as i32).map(i64::from)
    })))
}
