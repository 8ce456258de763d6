//! Dates and times of day, as text and as numbers.
//!
//! A `format` says how a date is written: 1 month first, which is the usual, 2 day first, 3 year
//! first, 4 `yyyy-mm-dd`, 5 `yyyy-Www-d`, 6 `yyyy-ddd`. A date that is read may always start with a
//! year of four digits. An *age* counts 100 ns from 1601-01-01.

use std::io::Write;

use jiff::civil::{Date, DateTime, ISOWeekDate, Time, Weekday, date};
use jiff::{SignedDuration, ToSpan};
use smallvec::SmallVec;

use super::{Arguments, Outcome};
use crate::error::{Fault, Limits};
use crate::value::number::trim_blanks;
use crate::value::{OwnedValue, Value};

functions! {
    /// Of `date[, format]`, the days since 1980-01-01, up to the end of 2099.
    pure DAYS "calendar.days" (1, 2) = |_, given, out| {
        let days = days(read_date(given, 1)?);
        out.give(days.ok_or_else(|| given.value(0).is_not("a date from 1980 to 2099"))?)
    };
    /// Of `days[, format]`, the date so many days after 1980-01-01, up to the end of 2099.
    pure FROM_DAYS "calendar.from_days" (1, 2) = from_days;
    /// Of `date[, format]`, the year.
    pure YEAR "calendar.year" (1, 2) = |_, given, out| out.give(i64::from(read_date(given, 1)?.year()));
    /// Of `date[, format]`, the month, from 1.
    pure MONTH "calendar.month" (1, 2) = |_, given, out| out.give(i64::from(read_date(given, 1)?.month()));
    /// Of `date[, format]`, the day of the month.
    pure DAY "calendar.day" (1, 2) = |_, given, out| out.give(i64::from(read_date(given, 1)?.day()));
    /// Of `date[, format]`, the day of the year, from 1.
    pure DAY_OF_YEAR "calendar.day_of_year" (1, 2) = |_, given, out| out.give(i64::from(read_date(given, 1)?.day_of_year()));
    /// Of `date[, format]`, the day of the week, from 1 for Sunday.
    pure WEEKDAY "calendar.weekday" (1, 2) = |_, given, out| out.give(weekday(read_date(given, 1)?));
    /// Of `date[, format]`, the first three letters of the day's English name.
    pure WEEKDAY_NAME "calendar.weekday_name" (1, 2) = |_, given, out| out.give(weekday_name(read_date(given, 1)?));
    /// The seconds since midnight of `hh:mm[:ss][am|pm]`.
    pure SECONDS "calendar.seconds" (1) = |_, given, out| out.give(seconds(read_time(given.value(0))?));
    /// The time so many seconds after midnight, as `hh:mm:ss`.
    pure FROM_SECONDS "calendar.from_seconds" (1) = from_seconds;
    /// Of `date[, time[, format]]`, the age.
    pure AGE "calendar.age" (1, 3) = age;
    /// Of `age[, format]`, the date.
    pure FROM_AGE "calendar.from_age" (1, 2) = from_age;
}

const FIRST_DAY: Date = date(1980, 1, 1);
const LAST_DAY: i64 = 43_829;
const FIRST_AGE: DateTime = date(1601, 1, 1).at(0, 0, 0, 0);
const NANOSECONDS_OF_AGE: i128 = 100;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    MonthFirst,
    DayFirst,
    YearFirst,
    Iso,
    IsoWeek,
    IsoDay,
}

impl Format {
    pub fn numbered(value: Value) -> Result<Self, Fault> {
        Ok(match trim_blanks(&value.text()) {
            b"" | b"0" | b"1" => Format::MonthFirst,
            b"2" => Format::DayFirst,
            b"3" => Format::YearFirst,
            b"4" => Format::Iso,
            b"5" => Format::IsoWeek,
            b"6" => Format::IsoDay,
            _ => return Err(value.is_not("a format of dates from 0 to 6")),
        })
    }

    #[inline]
    pub fn read(self, text: &[u8]) -> Option<Date> {
        let text = trim_blanks(text);
        let parts: SmallVec<[&[u8]; 3]> = text.split(u8::is_ascii_punctuation).take(4).collect();
        let (year, month, day) = match (&parts[..], self) {
            (&[year, [b'W' | b'w', week @ ..], day], _) => {
                let weekday = Weekday::from_monday_one_offset(two_digits(day)?).ok()?;
                let week = ISOWeekDate::new(full_year(year)?, two_digits(week)?, weekday);
                return week.ok().map(ISOWeekDate::date);
            }
            (&[year @ [_, _, _, _], day @ [_, _, _]], _) => {
                let first = Date::new(full_year(year)?, 1, 1).ok()?;
                return first.with().day_of_year(digits(day)?).build().ok();
            }
            (&[year @ [_, _, _, _], month, day], _) => (year, month, day),
            (&[month, day, year], Format::MonthFirst) => (year, month, day),
            (&[day, month, year], Format::DayFirst) => (year, month, day),
            (&[year, month, day], _) => (year, month, day),
            _ => return None,
        };
        Date::new(full_year(year)?, two_digits(month)?, two_digits(day)?).ok()
    }

    fn write(self, date: Date, out: &mut OwnedValue) -> Outcome {
        let pattern = match self {
            Format::MonthFirst => "%m-%d-%y",
            Format::DayFirst => "%d-%m-%y",
            Format::YearFirst => "%y-%m-%d",
            Format::Iso => "%Y-%m-%d",
            Format::IsoWeek => "%G-W%V-%u",
            Format::IsoDay => "%Y-%j",
        };
        write!(out.write(), "{}", date.strftime(pattern))
            .map_err(|_| Fault::evaluation("this date cannot be written"))
    }
}

fn digits(text: &[u8]) -> Option<i16> {
    let add =
        |sum: i16, digit: &u8| digit.is_ascii_digit().then(|| 10 * sum + i16::from(digit - b'0'));
    (1..=4).contains(&text.len()).then(|| text.iter().try_fold(0, add))?
}

fn two_digits(text: &[u8]) -> Option<i8> {
    digits(text).filter(|_| text.len() <= 2).map(|it| it as i8)
}

fn full_year(text: &[u8]) -> Option<i16> {
    match (text.len(), digits(text)?) {
        (4, year) => Some(year),
        (3, _) => None,
        (_, year @ 80..) => Some(1900 + year),
        (_, year) => Some(2000 + year),
    }
}

/// The first value, in the format at that index.
fn read_date(given: Arguments, format: usize) -> Result<Date, Fault> {
    let date = Format::numbered(given.value(format))?.read(&given.text(0));
    date.ok_or_else(|| given.value(0).is_not("a date such as `2024-12-31`"))
}

#[inline]
pub(crate) fn days(date: Date) -> Option<i64> {
    Some(date.duration_since(FIRST_DAY).as_hours() / 24)
        .filter(|days| (0..=LAST_DAY).contains(days))
}

#[inline]
pub(crate) fn weekday(date: Date) -> i64 {
    date.weekday().to_sunday_one_offset().into()
}

#[inline]
pub(crate) fn weekday_name(date: Date) -> &'static str {
    ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"][weekday(date) as usize - 1]
}

fn from_days(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    match given.integer(0)? {
        days @ 0..=LAST_DAY => {
            Format::numbered(given.value(1))?.write(FIRST_DAY.saturating_add(days.days()), out)
        }
        _ => Err(given.value(0).is_not(&format!("a number of days from 0 to {LAST_DAY}"))),
    }
}

pub(crate) fn time_of_day(text: &[u8]) -> Option<Time> {
    let text = trim_blanks(text);
    let (clock, half) = text.split_at(text.iter().rposition(u8::is_ascii_digit)? + 1);
    let mut parts = clock.split(|byte| !byte.is_ascii_digit()).map(two_digits);
    let (hour, minute, second) = (parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0))?);
    let hour = match trim_blanks(half) {
        _ if parts.next().is_some() => return None,
        [] => hour,
        _ if hour > 12 => return None,
        [b'a' | b'A'] | [b'a' | b'A', b'm' | b'M'] => hour % 12,
        [b'p' | b'P'] | [b'p' | b'P', b'm' | b'M'] => hour % 12 + 12,
        _ => return None,
    };
    Time::new(hour, minute, second, 0).ok()
}

fn read_time(value: Value) -> Result<Time, Fault> {
    time_of_day(&value.text()).ok_or_else(|| value.is_not("a time such as `23:59:59`"))
}

#[inline]
pub(crate) fn seconds(time: Time) -> i64 {
    time.duration_since(Time::midnight()).as_secs()
}

fn from_seconds(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let time = Time::midnight().checked_add(SignedDuration::from_secs(given.integer(0)?));
    let time = time.map_err(|_| given.value(0).is_not("a number of seconds from 0 to 86399"))?;
    out.give(&time.to_string())
}

/// The age of a moment that lies so long after 1970-01-01.
pub(super) fn age_after_1970(nanoseconds: i128) -> Option<i64> {
    let start = date(1970, 1, 1).at(0, 0, 0, 0).duration_since(FIRST_AGE).as_nanos();
    i64::try_from((start + nanoseconds) / NANOSECONDS_OF_AGE).ok().filter(|&age| age >= 0)
}

fn age(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let is_timed = !trim_blanks(&given.text(1)).is_empty();
    let time = if is_timed { read_time(given.value(1))? } else { Time::midnight() };
    let since = read_date(given, 2)?.to_datetime(time).duration_since(FIRST_AGE);
    if since.is_negative() {
        return Err(given.value(0).is_not("a date from 1601 on"));
    }
    out.give((since.as_nanos() / NANOSECONDS_OF_AGE) as i64)
}

fn from_age(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let since = SignedDuration::from_secs(given.integer(0)? / 10_000_000);
    let moment = FIRST_AGE.checked_add(since).ok().filter(|_| !since.is_negative());
    let moment = moment.ok_or_else(|| given.value(0).is_not("an age"))?;
    Format::numbered(given.value(1))?.write(moment.date(), out)
}

pub(super) static TABLES: &[super::Table] = &[ALL];
