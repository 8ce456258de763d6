//! The quick form of arithmetic on variables: a short list of steps on one float.
//!
//! It takes everyday numbers only, and leaves the rest to the operand that it stands in front of.

mod translate;

pub(super) use translate::{for_store, for_test};

use super::expression::gap;
use crate::value::Value;
use crate::value::number::plain_float;

/// A smaller divisor is left alone, and with it zero.
const LEAST_DIVISOR: f64 = 1e-15;

/// A sum that is less than this share of its terms has lost too many digits.
const LEAST_SHARE: f64 = 1.0 / 256.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// Starts anew, and saves the number so far.
    Load,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    /// As `Add` and `Subtract`, unless that magnifies the terms' relative error over 256 times.
    AddApart,
    SubtractApart,
    /// Keeps the number, unless it is so near the other that an estimate cannot tell them apart.
    Avoid,
    /// As [`gap`].
    Gap,
    Abs,
    Sqrt,
}

impl Operation {
    /// Both sides must be within the limit.
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> Option<f64> {
        let apart = |sum: f64| (sum.abs() >= LEAST_SHARE * (a.abs() + b.abs())).then_some(sum);
        let divided = |result: f64| (b.abs() >= LEAST_DIVISOR).then_some(result);
        match self {
            Operation::Load => Some(b),
            Operation::Add => Some(a + b),
            Operation::Subtract => Some(a - b),
            Operation::Multiply => Some(a * b),
            Operation::Divide => divided(a / b),
            Operation::Quotient => divided(truncated(a / b)),
            Operation::Remainder => divided(a - truncated(a / b) * b),
            Operation::AddApart => apart(a + b),
            Operation::SubtractApart => apart(a - b),
            Operation::Avoid => ((a - b).abs() > b.abs() / 16384.0 + 1e-9).then_some(a),
            Operation::Gap => Some(gap(a, b)),
            Operation::Abs => Some(a.abs()),
            Operation::Sqrt => Some(a.sqrt()),
        }
    }
}

/// Compiles `body` once for each operation, with that as a constant.
macro_rules! with_operation {
    ($operation:expr, $name:ident => $body:expr) => {
        with_operation!(@each $operation, $name, $body,
            Load Add Subtract Multiply Divide Quotient Remainder AddApart SubtractApart Avoid Gap Abs Sqrt)
    };
    (@each $operation:expr, $name:ident, $body:expr, $($each:ident)*) => {
        match $operation {
            $(Operation::$each => {
                const $name: Operation = Operation::$each;
                $body
            })*
        }
    };
}
pub(crate) use with_operation;

/// For a number below 2^52. Plain x86-64 has no instruction for it.
#[inline(always)]
fn truncated(number: f64) -> f64 {
    const NO_FRACTION: f64 = (1_u64 << 52) as f64;
    let nearest = number.abs() + NO_FRACTION - NO_FRACTION;
    (nearest - if nearest > number.abs() { 1.0 } else { 0.0 }).copysign(number)
}

/// Where a step takes its second number from.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Term {
    Variable(usize),
    Constant(f64),
    Saved,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub operation: Operation,
    pub term: Term,
}

/// The numbers that a formula takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Domain {
    /// Every number on the way must be smaller.
    pub limit: f64,
    pub is_whole: bool,
    /// Whether no value but an integer will do.
    pub is_typed: bool,
}

impl Domain {
    #[inline(always)]
    pub fn read(&self, value: &Value<'_>) -> Option<f64> {
        let float = match *value {
            Value::Int(int) => return Some(int as f64),
            Value::Float(float) if !self.is_typed => float,
            Value::Text(text) if !self.is_typed => plain_float(text)?,
            _ => return None,
        };
        (!self.is_whole || truncated(float) == float).then_some(float)
    }

    #[inline(always)]
    pub fn admits(&self, number: f64) -> bool {
        number.abs() < self.limit
    }

    /// In one comparison. NaN may pass, since it spreads to the result.
    #[inline(always)]
    pub fn admits_both(&self, a: f64, b: f64) -> bool {
        (if a.abs() > b.abs() { a.abs() } else { b.abs() }) < self.limit
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub first: Term,
    pub steps: Box<[Step]>,
    pub domain: Domain,
}

impl Formula {
    pub fn divides(&self) -> bool {
        self.steps
            .iter()
            .any(|it| matches!(it.operation, Operation::Quotient | Operation::Remainder))
    }

    /// What it means. Rows and columns have faster ways to the same result.
    pub fn compute(&self, variable: impl Fn(usize) -> Option<f64>) -> Option<f64> {
        let admitted = |number: f64| self.domain.admits(number).then_some(number);
        let number = |term: Term, saved: f64| match term {
            Term::Variable(slot) => admitted(variable(slot)?),
            Term::Constant(constant) => Some(constant),
            Term::Saved => Some(saved),
        };
        let (mut so_far, mut saved) = (number(self.first, 0.0)?, 0.0);
        for &Step { operation, term } in &self.steps {
            let result = admitted(operation.apply(so_far, number(term, saved)?)?)?;
            saved = if operation == Operation::Load { so_far } else { saved };
            so_far = result;
        }
        Some(so_far)
    }
}

/// Whether a formula's result lies between two bounds.
#[derive(Clone, Debug)]
pub(crate) struct FormulaTest {
    pub formula: Formula,
    pub lowest: f64,
    pub highest: f64,
    pub is_inverted: bool,
}

impl FormulaTest {
    pub fn answer(&self, variable: impl Fn(usize) -> Option<f64>) -> Option<bool> {
        Some(
            (self.lowest..=self.highest).contains(&self.formula.compute(variable)?)
                != self.is_inverted,
        )
    }
}
