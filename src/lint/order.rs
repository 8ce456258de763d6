//! Constants that look like quantities, but are ordered letter by letter.

use condc_vm::fault::Shown;

use super::tokens::{is_decimal, is_digits, is_zero_padded, unsigned};
use super::warning;
use crate::ir::Fault;
use crate::lower::{Operator, WrittenTest};

const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];
const UNITS: &str =
    "% ‰ ppm ppb g/t k kb mb gb tb kib mib gib mm cm m km mg g kg ms s min h usd eur";
const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec";

pub fn as_text(test: &WrittenTest) -> Option<Fault> {
    if test.operator != Operator::Order {
        return None;
    }
    test.operands().find_map(|(side, _)| {
        let constant =
            side.constant.as_deref().filter(|it| !test.numbers.accepts(it.as_bytes()))?;
        let text = constant.trim_matches(['"', ' ']);
        let (kind, help) = kind_of(&text.to_lowercase())?;
        Some(warning(format!("the {kind} {} is ordered as text", Shown(text)), side.span, help))
    })
}

/// What the text is, and how to order such things.
fn kind_of(text: &str) -> Option<(&'static str, &'static str)> {
    if is_decimal(text) {
        let help = "as text, 10 comes before 9: only numbers without quotes are ordered by value";
        return (!has_fixed_width(text)).then_some(("number", help));
    }
    let date = text.split([' ', 't']).next().unwrap_or(text);
    let fields: Vec<_> = date.split(['-', '/', '.']).collect();
    let widths: Option<Vec<_>> =
        fields.iter().map(|it| is_digits(it).then_some(it.len())).collect();
    let is_date = match widths.as_deref() {
        Some([4, 2] | [4, 2, 2]) => return None,
        Some([1 | 2, 1 | 2, 4] | [4, 1 | 2, 1 | 2] | [1 | 2, 4] | [4, 1]) => {
            !is_build_number(&fields, date)
        }
        Some([1 | 2, 1 | 2, 2]) => !date.contains('.'),
        _ => has_month_name(text),
    };
    Some(if is_date {
        ("date", "only dates with the year first and padded, as in `2024-06-01`, sort as text")
    } else if is_version(text) {
        ("version", "as text, 10.0 comes before 9.0: compare its parts one by one")
    } else if is_amount(text) {
        ("amount", "as text, 100 comes before 9: compare plain numbers, without the unit")
    } else if is_unpadded_time(text) {
        ("time", "only padded times, as in `09:30`, sort as text")
    } else if is_foreign_number(text) {
        ("number", "write plain digits, with a point before any decimals")
    } else {
        return None;
    })
}

/// Such digits are mostly compared with as many: a code, a year, a day, or one character's range.
fn has_fixed_width(number: &str) -> bool {
    let is_year_first =
        matches!(number.len(), 4 | 6 | 8) && ["19", "20"].iter().any(|it| number.starts_with(it));
    is_digits(number) && (is_zero_padded(number) || is_year_first || number == "0")
}

/// `6.1.7601` has the shape of a date, but no likely year.
fn is_build_number(fields: &[&str], text: &str) -> bool {
    text.contains('.') && !fields.iter().any(|it| it.len() == 4 && has_fixed_width(it))
}

fn has_month_name(text: &str) -> bool {
    let words: Vec<_> = text.split([' ', '-', '/', '.', ',']).filter(|it| !it.is_empty()).collect();
    let is_month = |word: &&str| {
        word.len() <= "september".len() && MONTHS.split(' ').any(|it| word.starts_with(it))
    };
    let numbers = words.iter().filter(|it| is_digits(it)).count();
    words.iter().any(is_month)
        && (numbers >= 2 || words.iter().any(|it| it.len() == 4 && is_digits(it)))
}

fn is_version(text: &str) -> bool {
    let bare = text.strip_prefix('v').unwrap_or(text);
    let numbers = bare.split(['-', '+', '_']).next().unwrap_or(bare);
    let least = if bare.len() < text.len() { 2 } else { 3 };
    numbers.split('.').all(is_digits) && numbers.split('.').count() >= least
}

fn is_amount(text: &str) -> bool {
    let rest = unsigned(text).trim_matches(CURRENCIES).trim();
    let unit = rest.trim_start_matches(|it: char| it.is_ascii_digit() || matches!(it, '.' | ','));
    let has_currency = unit.is_empty() && text.contains(CURRENCIES);
    rest.starts_with(|it: char| it.is_ascii_digit())
        && (has_currency || UNITS.split(' ').any(|it| it == unit.trim_start()))
}

fn is_unpadded_time(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', ..])
}

/// With an exponent, in hex or with separators, in a dialect that has no such numbers.
fn is_foreign_number(text: &str) -> bool {
    let is_hex = |digits: &str| u64::from_str_radix(digits, 16).is_ok();
    let has_exponent = |(digits, exponent)| is_decimal(digits) && is_digits(unsigned(exponent));
    text.strip_prefix("0x").is_some_and(is_hex)
        || text.split_once('e').is_some_and(has_exponent)
        || (text.contains(',') && is_decimal(&text.replace(',', "")))
}
