//! The forms of the functions that read a date or a time.

use jiff::civil::Date;

use crate::functions::calendar::{self, Format};
use crate::link::expression::{ExpressionId, Sort};
use crate::link::operand::{AsInt, AsText, Builder, Form, Held, Repr, Typed, unary};
use crate::value::Value;

macro_rules! part {
    ($function:path, $body:expr) => {
        Form { function: &$function, gives: Sort::Int, build: |it, given| part(it, given, $body) }
    };
}

#[rustfmt::skip]
pub(super) static FORMS: &[Form] = &[
    part!(calendar::DAYS, calendar::days),
    part!(calendar::YEAR, |it| Some(it.year().into())),
    part!(calendar::MONTH, |it| Some(it.month().into())),
    part!(calendar::DAY, |it| Some(it.day().into())),
    part!(calendar::DAY_OF_YEAR, |it| Some(it.day_of_year().into())),
    part!(calendar::WEEKDAY, |it| Some(calendar::weekday(it))),
    Form { function: &calendar::WEEKDAY_NAME, gives: Sort::Text, build: weekday_name },
    form!(calendar::SECONDS, |it: AsText| -> AsInt { calendar::time_of_day(it).map(calendar::seconds) }),
];

fn written_format(builder: &Builder, given: &[ExpressionId]) -> Option<Format> {
    let number = match given.get(1) {
        Some(&format) => builder.expressions.constant(format)?.value(),
        None => Value::Unset,
    };
    Format::numbered(number).ok()
}

fn part(
    builder: &mut Builder,
    given: &[ExpressionId],
    body: fn(Date) -> Option<i64>,
) -> Option<Typed> {
    let (format, it) = (written_format(builder, given)?, builder.operand(given[0]));
    Some(Typed::Int(unary::<AsText, AsInt>(it, move |it, _| body(format.read(it)?))))
}

fn weekday_name(builder: &mut Builder, given: &[ExpressionId]) -> Option<Typed> {
    let (format, it) = (written_format(builder, given)?, builder.operand(given[0]));
    Some(Typed::Text(unary::<AsText, AsText>(it, move |it, _| {
        Some(calendar::weekday_name(format.read(it)?).as_bytes())
    })))
}
