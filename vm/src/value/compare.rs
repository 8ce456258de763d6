//! What it means to compare two values. Every fast path must give these answers.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::error::{ErrorKind, Fault};
use crate::value::number::{Decimal, Numbers};
use crate::value::{Constant, Fold, Value};

/// Each is the set of orderings for which it holds: less is 1, equal is 2, greater is 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Relation {
    Less = 1,
    Equal = 2,
    LessEqual = 3,
    Greater = 4,
    NotEqual = 5,
    GreaterEqual = 6,
}

impl Relation {
    #[inline]
    pub fn holds(self, ordering: Ordering) -> bool {
        (self as u8 >> (ordering as i8 + 1)) & 1 != 0
    }

    /// The answer if both values are finite numbers.
    pub fn of_finite(self, left: Value, right: Value) -> Option<bool> {
        let finite = |value| match value {
            Value::Int(number) => Some(number as f64),
            Value::Float(number) if number.is_finite() => Some(number),
            _ => None,
        };
        Some(self.holds(order_floats(finite(left)?, finite(right)?)))
    }

    /// The relation with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Relation::Less => Relation::Greater,
            Relation::LessEqual => Relation::GreaterEqual,
            Relation::Greater => Relation::Less,
            Relation::GreaterEqual => Relation::LessEqual,
            Relation::Equal | Relation::NotEqual => self,
        }
    }

    /// Exact, since NaN is text and so any two values have an order.
    pub fn negated(self) -> Self {
        match self {
            Relation::Less => Relation::GreaterEqual,
            Relation::LessEqual => Relation::Greater,
            Relation::Greater => Relation::LessEqual,
            Relation::GreaterEqual => Relation::Less,
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
        }
    }

    #[inline]
    pub fn is_equality(self) -> bool {
        matches!(self, Relation::Equal | Relation::NotEqual)
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Relation::Less => "<",
            Relation::Equal => "==",
            Relation::LessEqual => "<=",
            Relation::Greater => ">",
            Relation::NotEqual => "!=",
            Relation::GreaterEqual => ">=",
        })
    }
}

/// Two numbers compare by value. Anything else compares as folded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rule {
    pub numbers: Numbers,
    pub fold: Fold,
}

impl Rule {
    /// Bytes, exactly.
    pub const TEXT: Rule = Rule::new(Numbers::Never, Fold::None);
    /// Values of one type, exactly.
    pub const TYPED: Rule = Rule::new(Numbers::Typed, Fold::None);

    pub const fn new(numbers: Numbers, fold: Fold) -> Self {
        Self { numbers, fold }
    }

    /// Only `Numbers::Typed` can fail.
    #[inline]
    pub fn test(self, left: Value, relation: Relation, right: Value) -> Result<bool, Fault> {
        match (self.numbers, left, right) {
            (Numbers::Grouped | Numbers::Typed, Value::Int(a), Value::Int(b)) => {
                Ok(relation.holds(a.cmp(&b)))
            }
            (Numbers::Typed, ..) => self.test_typed(left, relation, right),
            (Numbers::Never, Value::Text(a), Value::Text(b)) if relation.is_equality() => {
                Ok(self.fold.equal(a, b) == (relation == Relation::Equal))
            }
            _ => Ok(relation.holds(self.order(left, right))),
        }
    }

    fn order(self, left: Value, right: Value) -> Ordering {
        if let Some(a) = self.numbers.float(left)
            && let Some(b) = self.numbers.float(right)
        {
            return order_floats(a, b);
        }
        let (left, right) = (left.text(), right.text());
        if self.numbers == Numbers::Grouped
            && let Some(a) = Decimal::parse(&left)
            && let Some(b) = Decimal::parse(&right)
        {
            return a.compare(&b);
        }
        self.fold.compare(&left, &right)
    }

    fn test_typed(self, left: Value, relation: Relation, right: Value) -> Result<bool, Fault> {
        let ordering = match (left, right) {
            (Value::Bool(a), Value::Bool(b)) if relation.is_equality() => a.cmp(&b),
            (Value::Text(a), Value::Text(b)) if relation.is_equality() => {
                let is_equal = a.len() == b.len()
                    && (a == b || self.fold != Fold::None && self.order_c_strings(a, b).is_eq());
                return Ok(is_equal == (relation == Relation::Equal));
            }
            (Value::Text(a), Value::Text(b)) => self.order_c_strings(a, b),
            _ => return Err(mismatch(left, right)),
        };
        Ok(relation.holds(ordering))
    }

    /// Typed text is ordered, and compared blind to case, only up to its first NUL.
    fn order_c_strings(self, left: &[u8], right: &[u8]) -> Ordering {
        for (&a, &b) in left.iter().zip(right) {
            let (a, b) = (self.fold.ascii(a), self.fold.ascii(b));
            if a != b || a == 0 {
                return a.cmp(&b);
            }
        }
        let shared = left.len().min(right.len());
        left.get(shared).unwrap_or(&0).cmp(right.get(shared).unwrap_or(&0))
    }
}

#[cold]
fn mismatch(left: Value, right: Value) -> Fault {
    // Sorted, since the optimizer may exchange the sides.
    let mut sides = [left.describe(), right.describe()];
    sides.sort();
    let message = format!("cannot compare {} with {}", sides[0], sides[1]);
    Fault::new(ErrorKind::Type, message)
        .with_help("both sides must be strings, numbers or bools, and bools have no order")
}

/// Neither is NaN. Unlike in `total_cmp`, the two zeros are equal.
#[inline]
pub(crate) fn order_floats(left: f64, right: f64) -> Ordering {
    (left > right).cmp(&(left < right))
}

/// A constant side of a comparison, parsed and spelt once.
#[derive(Clone, Debug)]
pub(crate) struct Comparand {
    pub rule: Rule,
    pub constant: Constant,
    pub text: Box<[u8]>,
    pub number: Option<Number>,
    /// The constant, if any integer compares with it as with this one.
    pub integer: Option<i64>,
    /// Case counts, and the text holds no NUL.
    pub is_bytewise: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Float(f64),
    Decimal(Decimal<Box<[u8]>>),
}

impl Comparand {
    pub fn new(rule: Rule, constant: &Constant) -> Self {
        let text: Box<[u8]> = Box::from(&*constant.value().text());
        let number = match rule.numbers {
            Numbers::Grouped => Decimal::parse(&text).map(|it| Number::Decimal(it.into_owned())),
            numbers => numbers.float(constant.value()).map(Number::Float),
        };
        let integer = match (&number, constant) {
            (Some(Number::Decimal(decimal)), _) => decimal.canonical().parse().ok(),
            (Some(Number::Float(it)), _) if it.fract() == 0.0 && it.abs() < 9e15 => {
                Some(*it as i64)
            }
            (None, Constant::Int(int)) if rule.numbers == Numbers::Typed => Some(*int),
            _ => None,
        };
        let is_bytewise = rule.fold == Fold::None && !text.contains(&0);
        Self { rule, constant: constant.clone(), text, number, integer, is_bytewise }
    }

    /// Whether `value` stands in `relation` to the constant.
    #[inline]
    pub fn test(&self, value: Value, relation: Relation) -> Result<bool, Fault> {
        if self.rule.numbers == Numbers::Typed {
            return self.rule.test(value, relation, self.constant.value());
        }
        Ok(relation.holds(self.order(value)))
    }

    /// As `test`, for a text and a constant text that is no number.
    #[inline(always)]
    pub fn test_text(&self, text: &[u8], relation: Relation) -> bool {
        if self.is_bytewise {
            if relation.is_equality() {
                return (text == &*self.text) == (relation == Relation::Equal);
            }
            // A typed text ends at a NUL, which matters only just where the constant ends.
            let after = std::hint::select_unpredictable(text.len() > self.text.len(), text, &[1]);
            if after[self.text.len().min(after.len() - 1)] != 0 {
                return relation.holds(text.cmp(&self.text));
            }
        }
        self.test_any_text(text, relation)
    }

    #[inline(never)]
    fn test_any_text(&self, text: &[u8], relation: Relation) -> bool {
        self.test(Value::Text(text), relation) == Ok(true)
    }

    /// Both are numbers, under one rule.
    pub fn order_numbers(&self, other: &Self) -> Ordering {
        match (&self.number, &other.number) {
            (Some(Number::Float(a)), Some(Number::Float(b))) => order_floats(*a, *b),
            (Some(Number::Decimal(a)), Some(Number::Decimal(b))) => a.compare(b),
            _ => Ordering::Equal,
        }
    }

    /// How `value` compares with the constant, under a rule that is not typed or as an integer.
    #[inline]
    pub fn order(&self, value: Value) -> Ordering {
        if let (Value::Int(int), Some(constant)) = (value, self.integer) {
            return int.cmp(&constant);
        }
        let as_numbers = match (&self.number, value) {
            (None, _) => None,
            (Some(Number::Decimal(constant)), _) => {
                Decimal::parse(&value.text()).map(|decimal| decimal.compare(constant))
            }
            (Some(Number::Float(constant)), _) => {
                self.rule.numbers.float(value).map(|float| order_floats(float, *constant))
            }
        };
        as_numbers.unwrap_or_else(|| self.rule.fold.compare(&value.text(), &self.text))
    }
}
