//! Numbers against constants and against each other.

use std::cmp::Ordering;

use super::QuickNumbers;
use crate::value::number::Fraction;
use crate::value::{Comparand, Number, Relation, Value};

/// The numbers that meet some bounds, once as integers and once as floats.
///
/// Both are found by asking the full comparison, so they are exact for any constant: past 2^53,
/// between two floats, or between two integers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub first_integer: i64,
    pub integer_count: u64,
    pub lowest: f64,
    pub highest: f64,
    /// A larger float is a surprise: one that is not finite, or under a typed rule any.
    largest_float: f64,
    pub numbers: QuickNumbers,
}

impl Range {
    pub fn new<'a>(bounds: impl IntoIterator<Item = (Relation, &'a Comparand)>) -> Option<Self> {
        let (mut first, mut end) = (i128::from(i64::MIN), i128::from(i64::MAX) + 1);
        let (mut lowest, mut highest, mut numbers) = (f64::MIN, f64::MAX, None);
        for (relation, side) in bounds {
            numbers =
                QuickNumbers::new(side.rule.numbers).filter(|_| relation != Relation::NotEqual);
            let bound = numbers.and(Bound::new(side))?;
            if !relation.holds(Ordering::Less) {
                let is_past =
                    |order: Ordering| order.is_gt() || order.is_eq() && relation.holds(order);
                first = first.max(bound.first_integer(is_past));
                let near = bound.nearest;
                lowest =
                    lowest.max(if is_past(bound.nearest_order) { near } else { near.next_up() });
            }
            if !relation.holds(Ordering::Greater) {
                let is_past =
                    |order: Ordering| order.is_gt() || order.is_eq() && !relation.holds(order);
                end = end.min(bound.first_integer(is_past));
                let near = bound.nearest;
                highest =
                    highest.min(if is_past(bound.nearest_order) { near.next_down() } else { near });
            }
        }
        // All 2^64 integers are one too many to count, and rare enough to need no quick form.
        let integer_count = u64::try_from((end - first).max(0)).ok()?;
        let (first_integer, numbers) = (first as i64, numbers?);
        let largest_float = if numbers.is_typed() { -1.0 } else { f64::MAX };
        Some(Self { first_integer, integer_count, lowest, highest, largest_float, numbers })
    }

    #[inline(always)]
    pub fn test_number(&self, value: &Value<'_>) -> Option<bool> {
        match *value {
            Value::Int(int) => {
                Some((int.wrapping_sub(self.first_integer) as u64) < self.integer_count)
            }
            Value::Float(float) if float.abs() <= self.largest_float => {
                Some((self.lowest <= float) & (float <= self.highest))
            }
            _ => None,
        }
    }

    /// The rule is not the typed one.
    #[inline(always)]
    pub fn test_fraction(&self, fraction: Fraction) -> Option<bool> {
        match fraction.as_float() {
            Some(float) => Some((self.lowest <= float) & (float <= self.highest)),
            None => self.test_long_fraction(fraction),
        }
    }

    #[inline(never)]
    fn test_long_fraction(&self, fraction: Fraction) -> Option<bool> {
        if let Some(int) = fraction.as_int() {
            return self.test_number(&Value::Int(int));
        }
        let near = fraction.near_float()?;
        let is_clear_of = |bound: f64| (near - bound).abs() > 1e-14 * near.abs();
        self.test_number(&Value::Float(near))
            .filter(|_| is_clear_of(self.lowest) && is_clear_of(self.highest))
    }
}

/// A numeric constant, and the finite float nearest to it.
pub(super) struct Bound<'a> {
    side: &'a Comparand,
    pub nearest: f64,
    /// How that float compares with the constant.
    pub nearest_order: Ordering,
}

impl<'a> Bound<'a> {
    pub fn new(side: &'a Comparand) -> Option<Self> {
        let nearest: f64 = match (side.integer, &side.number) {
            (Some(int), _) => int as f64,
            (_, Some(Number::Float(float))) => *float,
            (_, Some(Number::Decimal(decimal))) => decimal.canonical().parse().ok()?,
            (None, None) => return None,
        };
        let nearest = nearest.clamp(f64::MIN, f64::MAX);
        Some(Self { side, nearest, nearest_order: side.order(Value::Float(nearest)) })
    }

    /// The least integer whose order against the constant passes `is_past`, or 2^63.
    fn first_integer(&self, is_past: impl Fn(Ordering) -> bool) -> i128 {
        if let Some(int) = self.side.integer.filter(|int| int.unsigned_abs() < 1 << 53) {
            return i128::from(int) + i128::from(!is_past(Ordering::Equal));
        }
        let passes = |int: i128| {
            i64::try_from(int).map_or(int > 0, |int| is_past(self.side.order(Value::Int(int))))
        };
        // Neighbouring floats are at most 2,048 integers apart.
        let guess = i128::from(self.nearest as i64);
        let reach = if self.nearest.abs() < 1e15 { 2 } else { 4096 };
        let (mut failing, mut passing) = (guess - reach, guess + reach);
        while passing - failing > 1 {
            let middle = failing + (passing - failing) / 2;
            *(if passes(middle) { &mut passing } else { &mut failing }) = middle;
        }
        passing
    }
}

/// Two variables against each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub relation: Relation,
    pub numbers: QuickNumbers,
}

impl Pair {
    #[inline(always)]
    pub fn test_numbers(&self, left: &Value<'_>, right: &Value<'_>) -> Option<bool> {
        let (less, greater) = match (left, right) {
            (Value::Int(a), Value::Int(b)) if self.numbers.has_exact_integers() => (a < b, a > b),
            _ => {
                let (a, b) = (self.numbers.float(left)?, self.numbers.float(right)?);
                (a < b, a > b)
            }
        };
        Some(self.relation.holds(greater.cmp(&less)))
    }

    #[inline(always)]
    pub fn test(&self, left: &Value<'_>, right: &Value<'_>) -> Option<bool> {
        self.test_numbers(&self.numbers.number(left)?, &self.numbers.number(right)?)
    }
}
