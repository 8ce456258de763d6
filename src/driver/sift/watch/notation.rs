//! Notations whose order as text is not the order of what they mean.

use crate::driver::table::is_number;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

const CURRENCY_SIGNS: &str = "$€£¥₹₩₽₺₪¢";
const CURRENCY_CODES: [&str; 9] = ["USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "CNY", "INR"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Date,
    Time,
    Percentage,
    Money,
}

impl Notation {
    pub fn noun(self) -> &'static str {
        match self {
            Notation::Date => "a date that is not ISO",
            Notation::Time => "a time without a leading zero",
            Notation::Percentage => "a percentage",
            Notation::Money => "an amount of money",
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Notation::Date => {
                "only dates written as `2024-06-01`, on both sides, are in order as text"
            }
            Notation::Time => "only times written as `09:30`, on both sides, are in order as text",
            Notation::Percentage | Notation::Money => {
                "save the column as bare numbers, and compare it with one"
            }
        }
    }
}

/// What the cell is, if text puts it in the wrong order against its like, or against `bounds`.
#[inline]
pub fn misordered(cell: &[u8], bounds: &[Vec<u8>]) -> Option<Notation> {
    match cell {
        [b'0'..=b'9', _, _, _, b'-', _, _, b'-', _, b'0'..=b'9', ..] => None,
        _ if cell.len() > 40 || !cell.iter().any(u8::is_ascii_digit) => None,
        _ => notation(str::from_utf8(cell).ok()?, bounds),
    }
}

fn notation(cell: &str, bounds: &[Vec<u8>]) -> Option<Notation> {
    let is_amount = |text: &str| text.len() < cell.len() && is_number(text.trim().as_bytes());
    let without_code = |code| cell.strip_prefix(code).or(cell.strip_suffix(code));
    if is_date(cell, bounds) {
        Some(Notation::Date)
    } else if matches!(
        cell.as_bytes(),
        [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9'] | [b'0'..=b'9', b':', _, _, b':' | b' ', ..]
    ) {
        Some(Notation::Time)
    } else if is_amount(cell.trim_end_matches(['%', '‰'])) {
        Some(Notation::Percentage)
    } else {
        let is_money = cell.contains(|it| CURRENCY_SIGNS.contains(it))
            && is_amount(&cell.replace(|it| CURRENCY_SIGNS.contains(it), ""))
            || CURRENCY_CODES.into_iter().filter_map(without_code).any(is_amount);
        is_money.then_some(Notation::Money)
    }
}

fn is_date(cell: &str, bounds: &[Vec<u8>]) -> bool {
    let day = cell.split([' ', 'T', ',']).next().unwrap_or(cell);
    let Some(mark) = day.bytes().find(|byte| b"-/.".contains(byte)) else {
        return names_month(cell);
    };
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit()).then_some(part.len());
    let mut parts = day.split(char::from(mark)).map(digits);
    match [parts.next(), parts.next(), parts.next(), parts.next()].map(Option::flatten) {
        // With the year first, only the mark must agree.
        [Some(4), Some(2), Some(2), None] => {
            bounds.iter().any(|it| it.get(4).is_some_and(|own| *own != mark))
        }
        [Some(4), Some(1..=2), Some(1..=2), None] | [Some(1..=2), Some(1..=2), Some(4), None] => {
            true
        }
        [Some(2), Some(2), Some(2), None] => true,
        [Some(1..=2), Some(1..=2), Some(2), None] | [Some(1..=2), Some(4), None, None] => {
            mark == b'/'
        }
        _ => names_month(cell),
    }
}

fn names_month(cell: &str) -> bool {
    let is_month = |word: &str| {
        word.len() >= 3
            && MONTHS
                .iter()
                .any(|it| it.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word)))
    };
    let numbers = cell.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty());
    let has_day_and_year = numbers.clone().count() > 1 || numbers.clone().any(|it| it.len() == 4);
    has_day_and_year && cell.split(|it: char| !it.is_alphabetic()).any(is_month)
}

#[cfg(test)]
mod tests {
    use super::Notation::*;
    use super::*;

    #[test]
    fn notations_are_told_from_other_text() {
        let iso = [b"2024-06-01".to_vec()];
        for (cells, notation) in [
            (
                &[
                    "31/01/2023",
                    "3/5/23",
                    "31.01.2023 08:00",
                    "05-Dec-24",
                    "May 5, 2024",
                    "2024/01/31",
                    "2024-1-5",
                ][..],
                Some(Date),
            ),
            (&["9:30", "9:30:05", "9:30 PM"], Some(Time)),
            (&["9%", "12,5 %"], Some(Percentage)),
            (&["$1,200.00", "9,50 €", "-£3", "12 USD"], Some(Money)),
            (
                &[
                    "2024-01-31T08:30",
                    "09:30",
                    "DH001",
                    "10.0.0.1",
                    "1.2.3",
                    "12",
                    "Mars 2024",
                    "MAR01",
                    "$x1",
                ],
                None,
            ),
        ] {
            cells
                .iter()
                .for_each(|cell| assert_eq!(misordered(cell.as_bytes(), &iso), notation, "{cell}"));
        }
        assert_eq!(misordered(b"2024/01/31", &[b"2024/06/01".to_vec()]), None);
    }
}
