//! From expressions to formulas.

use std::cmp::Ordering;

use super::{Domain, Formula, FormulaTest, Operation, Step, Term};
use crate::functions::{Function, FunctionRef, decimal, float, int32, integer, literals, numerals};
use crate::link::draft::{Ask, Sketch};
use crate::link::expression::{Expression, ExpressionId, Expressions, Sort};
use crate::link::quick::Quick;
use crate::value::number::{Fraction, Numbers};
use crate::value::{Relation, Tidy, Value};

/// Below it whole floats are exact, and so are their quotients.
const LIMIT: f64 = 1e15;

const MOST_STEPS: usize = 12;

/// An estimate's relative error then stays below 2^-17, which [`Operation::Avoid`] allows for. And
/// what decimal division cuts off after 120 places cannot grow past 1e-30.
const MOST_ESTIMATED_SUMS: usize = 4;
const MOST_ESTIMATED_PRODUCTS: usize = 7;

/// How a formula stands to the arithmetic of its dialect.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exactness {
    /// That is on floats too.
    Floats,
    /// It takes whole numbers, on which every kind of arithmetic agrees below the limit.
    Whole,
    /// That is on exact decimals, and it answers only where its own error cannot matter.
    Estimate,
}

/// The functions that take each other's results as they are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Float,
    Decimal,
    Integer,
    Int32,
}

#[rustfmt::skip]
static OPERATIONS: &[(Family, Operation, &Function)] = {
    use Family::{Decimal, Float, Int32, Integer};
    use Operation::{Abs, Add, Divide, Multiply, Quotient, Remainder, Sqrt, Subtract};
    &[
        (Float, Add, &float::ADD), (Decimal, Add, &decimal::ADD), (Integer, Add, &integer::ADD), (Int32, Add, &int32::ADD),
        (Float, Subtract, &float::SUBTRACT), (Decimal, Subtract, &decimal::SUBTRACT),
        (Integer, Subtract, &integer::SUBTRACT), (Int32, Subtract, &int32::SUBTRACT),
        (Float, Multiply, &float::MULTIPLY), (Decimal, Multiply, &decimal::MULTIPLY),
        (Integer, Multiply, &integer::MULTIPLY), (Int32, Multiply, &int32::MULTIPLY),
        (Float, Remainder, &float::REMAINDER), (Decimal, Remainder, &decimal::REMAINDER),
        (Integer, Remainder, &integer::REMAINDER), (Int32, Remainder, &int32::REMAINDER),
        (Float, Divide, &float::DIVIDE), (Float, Divide, &float::QUOTIENT), (Decimal, Divide, &decimal::DIVIDE),
        (Decimal, Quotient, &decimal::QUOTIENT), (Integer, Quotient, &integer::DIVIDE), (Int32, Quotient, &int32::DIVIDE),
        (Float, Abs, &float::ABS), (Decimal, Abs, &decimal::ABS), (Float, Sqrt, &float::SQRT),
        // These have one argument, and the second is -1 for a product and 1 for a quotient.
        (Float, Multiply, &float::NEGATE), (Decimal, Multiply, &decimal::NEGATE), (Integer, Multiply, &integer::NEGATE),
        (Float, Quotient, &float::TRUNCATE),
    ]
};

/// The formulas to try for a test, in order.
pub(in crate::link) fn for_test(sketch: &Sketch, ask: Ask) -> Vec<FormulaTest> {
    let expressions = &sketch.expressions;
    let computes = |&side: &ExpressionId| {
        expressions.sort(side).is_number() && expressions.read(side).is_none()
    };
    if !ask.operands().iter().any(computes) {
        return Vec::new();
    }
    let with = |precision| Translator::new(expressions, precision).test(sketch, ask);
    if let Some(exact) = with(Exactness::Floats) {
        return vec![exact];
    }
    let (mut whole, estimate) = (with(Exactness::Whole), with(Exactness::Estimate));
    if let (Some(whole), Some(_)) = (&mut whole, &estimate) {
        // Or a text would be parsed twice.
        whole.formula.domain.is_typed = true;
    }
    whole.into_iter().chain(estimate).collect()
}

/// Its result is to be stored as an integer.
pub(in crate::link) fn for_store(
    expressions: &Expressions,
    value: ExpressionId,
) -> Option<Formula> {
    let mut translator = Translator::new(expressions, Exactness::Whole);
    (expressions.sort(value) != Sort::Float)
        .then(|| translator.side(value, Numbers::Typed, true))??;
    translator.finish()
}

struct Translator<'a> {
    expressions: &'a Expressions,
    precision: Exactness,
    /// The first is a `Load`.
    steps: Vec<Step>,
    limit: f64,
    is_typed: bool,
}

impl<'a> Translator<'a> {
    fn new(expressions: &'a Expressions, precision: Exactness) -> Self {
        Self { expressions, precision, steps: Vec::new(), limit: LIMIT, is_typed: false }
    }

    fn test(mut self, sketch: &Sketch, ask: Ask) -> Option<FormulaTest> {
        let ((lowest, highest), is_inverted) = match ask {
            Ask::Holds(subject, predicate) | Ask::Finite(subject, predicate) => {
                // Only an integer is sure to be one.
                let is_int = self.expressions.sort(subject) == Sort::Int;
                self.side(subject, Numbers::Typed, true)?;
                let (Quick::Range(range), is_inverted) =
                    Quick::new(sketch.prepared(predicate), Tidy::None)?
                else {
                    return None;
                };
                let last = i128::from(range.first_integer) + i128::from(range.integer_count) - 1;
                match self.precision {
                    _ if range.numbers.is_typed() && !is_int => return None,
                    Exactness::Whole => ((range.first_integer as f64, last as f64), is_inverted),
                    _ => ((range.lowest, range.highest), is_inverted),
                }
            }
            Ask::Compare(sides, relation, rule) => {
                self.difference(sides, rule.numbers)?;
                around_zero(relation)
            }
            Ask::Match(..) => return None,
        };
        if self.precision == Exactness::Estimate {
            for bound in [lowest, highest].into_iter().filter(|bound| bound.abs() < f64::MAX) {
                self.push(Operation::Avoid, Term::Constant(bound))?;
            }
        }
        Some(FormulaTest { formula: self.finish()?, lowest, highest, is_inverted })
    }

    fn difference(&mut self, [left, right]: [ExpressionId; 2], numbers: Numbers) -> Option<()> {
        let fits = |side| {
            let is_int = self.expressions.sort(side) == Sort::Int;
            numbers != Numbers::Typed || is_int || self.expressions.read(side).is_some()
        };
        (numbers != Numbers::Never && fits(left) && fits(right)).then_some(())?;
        if let Some(read) = self.expressions.read(right) {
            self.side(left, numbers, true)?;
            self.is_typed |= !reads_plainly(numbers);
            return self.push(Operation::Subtract, Term::Variable(read.slot.index()));
        }
        self.side(right, numbers, true)?;
        self.side(left, numbers, false)?;
        self.push(Operation::Subtract, Term::Saved)
    }

    /// A whole operand, with the rounding that dialects end their arithmetic with.
    fn side(&mut self, id: ExpressionId, numbers: Numbers, may_save: bool) -> Option<()> {
        let (all, is_whole) = (self.expressions, self.precision == Exactness::Whole);
        let inner = |function| all.arguments(id, function).map(|arguments| arguments[0]);
        match *all.get(id) {
            Expression::Read(read) => {
                self.is_typed |= !reads_plainly(numbers);
                self.push(Operation::Load, Term::Variable(read.slot.index()))
            }
            Expression::Constant(_) => self.number(id, Family::Integer, may_save),
            Expression::Gap(sides) => self.pair(Operation::Gap, sides, Family::Float, may_save),
            _ => {
                if let Some(inner) = inner(&decimal::ROUND) {
                    return self.number(inner, Family::Decimal, may_save);
                }
                let roundings = [&numerals::WHOLE, &numerals::BRIEF, &numerals::ROUNDED];
                if let Some(inner) = roundings.into_iter().find_map(inner).filter(|_| is_whole) {
                    self.limit = self.limit.min(1e12);
                    return self.number(inner, Family::Float, may_save);
                }
                self.number(id, self.operation(id)?.0, may_save)
            }
        }
    }

    fn operation(&self, id: ExpressionId) -> Option<(Family, Operation, &'a [ExpressionId])> {
        let Expression::Apply(function, arguments) = self.expressions.get(id) else { return None };
        let &(family, operation, _) =
            OPERATIONS.iter().find(|it| FunctionRef(it.2) == *function)?;
        Some((family, operation, arguments))
    }

    /// Loads an argument of a function of this family.
    fn number(&mut self, id: ExpressionId, family: Family, may_save: bool) -> Option<()> {
        if let Some(term) = self.term(id, family) {
            return self.push(Operation::Load, term);
        }
        match self.operation(id).filter(|it| it.0 == family)? {
            (_, operation, &[left, right]) => self.pair(operation, [left, right], family, may_save),
            (_, operation, arguments) => {
                self.number(arguments[0], family, may_save)?;
                let second = if operation == Operation::Multiply { -1.0 } else { 1.0 };
                self.push(operation, Term::Constant(second))
            }
        }
    }

    fn pair(
        &mut self,
        operation: Operation,
        [mut left, mut right]: [ExpressionId; 2],
        family: Family,
        may_save: bool,
    ) -> Option<()> {
        let commutes = matches!(operation, Operation::Add | Operation::Multiply);
        if commutes && self.term(right, family).is_none() {
            (left, right) = (right, left);
        }
        if let Some(term) = self.term(right, family) {
            self.number(left, family, may_save)?;
            return self.push(operation, term);
        }
        may_save.then(|| self.number(right, family, true))??;
        self.number(left, family, false)?;
        self.push(operation, Term::Saved)
    }

    /// A variable or a constant.
    fn term(&mut self, id: ExpressionId, family: Family) -> Option<Term> {
        let readers: &[&Function] = match (family, self.precision) {
            (Family::Float, Exactness::Floats | Exactness::Whole) => {
                &[&numerals::DECIMAL, &numerals::EXACTLY, &numerals::LOOSELY, &numerals::REQUIRED]
            }
            (Family::Decimal, Exactness::Estimate | Exactness::Whole) => &[],
            (Family::Integer, Exactness::Whole) => &[],
            (Family::Int32, Exactness::Whole) => {
                self.limit = self.limit.min(i32::MAX.into());
                &[&literals::DECIMAL_OR_ZERO, &literals::NUMBER_OR_ZERO, &literals::NUMBER]
            }
            _ => return None,
        };
        if let Some(constant) = self.expressions.constant(id) {
            let float = match (constant.value(), family) {
                (Value::Int(int), _) => int as f64,
                (Value::Float(float), Family::Float) => float,
                (other, Family::Decimal) => Fraction::of(other)?.as_float()?,
                _ => return None,
            };
            let fits = self.precision != Exactness::Whole || float.fract() == 0.0;
            return fits.then_some(Term::Constant(float));
        }
        let given = readers.iter().find_map(|reader| self.expressions.arguments(id, reader));
        let read = self.expressions.read(given.map_or(id, |given| given[0]))?;
        self.is_typed |= family != Family::Decimal && (family != Family::Float || given.is_none());
        Some(Term::Variable(read.slot.index()))
    }

    fn push(&mut self, operation: Operation, term: Term) -> Option<()> {
        use Operation::{
            Add, AddApart, Divide, Quotient, Remainder, Sqrt, Subtract, SubtractApart,
        };
        let operation = match (self.precision, operation) {
            (Exactness::Whole, Divide | Sqrt | Operation::Gap)
            | (Exactness::Floats, Remainder)
            | (Exactness::Estimate, Quotient | Remainder) => return None,
            (Exactness::Estimate, Add) => AddApart,
            (Exactness::Estimate, Subtract) => SubtractApart,
            _ => operation,
        };
        self.steps.push(Step { operation, term });
        (self.steps.len() <= MOST_STEPS).then_some(())
    }

    fn finish(self) -> Option<Formula> {
        let Self { precision, limit, is_typed, .. } = self;
        let (first, steps) = self.steps.split_first()?;
        let count =
            |kinds: [Operation; 2]| steps.iter().filter(|it| kinds.contains(&it.operation)).count();
        let is_sound = match precision {
            Exactness::Whole => true,
            Exactness::Floats => !is_typed,
            Exactness::Estimate => {
                !is_typed
                    && count([Operation::AddApart, Operation::SubtractApart]) <= MOST_ESTIMATED_SUMS
                    && count([Operation::Multiply, Operation::Divide]) <= MOST_ESTIMATED_PRODUCTS
            }
        };
        let domain = Domain { limit, is_whole: precision == Exactness::Whole, is_typed };
        let fits = |step: &Step| !matches!(step.term, Term::Constant(it) if !domain.admits(it));
        (is_sound && self.steps.iter().all(fits)).then(|| Formula {
            first: first.term,
            steps: steps.into(),
            domain,
        })
    }
}

/// Whether digits with a point mean the same in this syntax as in arithmetic.
fn reads_plainly(numbers: Numbers) -> bool {
    matches!(numbers, Numbers::Grouped | Numbers::Plain | Numbers::Hex)
}

/// The differences for which the relation holds, or else those for which it does not.
fn around_zero(relation: Relation) -> ((f64, f64), bool) {
    if relation == Relation::NotEqual {
        return ((0.0, 0.0), true);
    }
    let edge = if relation.holds(Ordering::Equal) { 0.0 } else { 0_f64.next_up() };
    let lowest = if relation.holds(Ordering::Less) { f64::MIN } else { edge };
    ((lowest, if relation.holds(Ordering::Greater) { f64::MAX } else { -edge }), false)
}
