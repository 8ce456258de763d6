//! A linked test: what it asks about, and each way of answering, from the quickest to the exact one.

use super::formula::FormulaTest;
use super::input::Input;
use super::operand::{AsText, Frame, Operand, Typed};
use super::quick::{Pair, Quick, Range};
use super::workspace::{Aids, Room};
use crate::interpret::PreparedPredicate;
use crate::pattern::Style;
use crate::value::number::{Numbers, QuickNumbers};
use crate::value::{Relation, Rule, Tidy, Value};

/// It never fails. Where the instructions would, or would ask the host, it gives no answer.
#[derive(Clone)]
#[repr(u8)]
pub(crate) enum Test {
    Variable(Input, Question),
    Variables([Input; 2], Comparison),
    /// The operand is no [`Typed::Fraction`].
    Operand(Typed, Question),
    /// A number, and nothing else, lies in a range. The operand is an integer, a float or a fraction.
    Number(Typed, Range),
    /// Both are of one sort, which is no fraction.
    Operands([Typed; 2], Comparison),
    /// A subject and a pattern.
    Match([Operand<AsText>; 2], Style),
    /// Arithmetic on everyday numbers, and the test that takes any others.
    Formula(FormulaTest, Box<Test>),
}

/// A predicate. If its quick form asks the opposite, so does all of it.
#[derive(Clone)]
pub(crate) struct Question {
    pub quick: Option<Quick>,
    pub exact: PreparedPredicate,
    pub is_inverted: bool,
    /// The answers for a variable that is unset and for empty text, where the linker knows them.
    pub if_unset: Option<bool>,
    pub if_empty: Option<bool>,
    /// Its place in [`Aids::scratches`].
    pub scratch: usize,
}

impl Question {
    /// For a variable's value as the caller gave it.
    #[inline(always)]
    pub fn of_variable<'a>(
        &self,
        input: &Input,
        value: &Value<'a>,
        room: &mut Room<'a>,
    ) -> Option<bool> {
        match value {
            Value::Unset if self.if_unset.is_some() => self.if_unset,
            _ => self.quickly(value).or_else(|| self.settle_variable(input, *value, room)),
        }
    }

    #[inline(never)]
    pub fn settle_variable<'a>(
        &self,
        input: &Input,
        value: Value<'a>,
        room: &mut Room<'a>,
    ) -> Option<bool> {
        match value {
            Value::Unset if self.if_unset.is_some() => self.if_unset,
            _ => self.of_value(&input.read(value, room)?, room.aids),
        }
    }

    #[inline(always)]
    pub fn of_value(&self, value: &Value<'_>, aids: &mut Aids) -> Option<bool> {
        self.quickly(value).or_else(|| self.exactly(*value, aids))
    }

    #[inline(always)]
    fn quickly(&self, value: &Value<'_>) -> Option<bool> {
        self.quick.as_ref()?.test(value)
    }

    #[inline(never)]
    pub fn exactly(&self, value: Value<'_>, aids: &mut Aids) -> Option<bool> {
        if let (Value::Text([]), Some(known)) = (value, self.if_empty) {
            return Some(known);
        }
        let holds = self.exact.test(value, aids.scratches.get_mut(self.scratch)?, &aids.limits);
        Some(holds.ok()? != self.is_inverted)
    }
}

/// How two values compare.
#[derive(Clone, Copy)]
pub(crate) struct Comparison {
    pub relation: Relation,
    pub rule: Rule,
    /// The quick form, if the values may be numbers.
    pub numbers: Option<Pair>,
}

impl Comparison {
    pub fn new(relation: Relation, rule: Rule, may_be_numbers: bool) -> Self {
        let numbers = QuickNumbers::new(rule.numbers).filter(|_| may_be_numbers);
        Self { relation, rule, numbers: numbers.map(|numbers| Pair { relation, numbers }) }
    }

    /// The answer for texts that [`differ_at_once`], if that is all it takes.
    ///
    /// [`differ_at_once`]: crate::value::fold::differ_at_once
    pub fn if_different(&self, tidies: [Tidy; 2]) -> Option<bool> {
        let is_on_text = self.rule.numbers == Numbers::Never || self.rule == Rule::TYPED;
        (is_on_text && self.relation.is_equality() && tidies == [Tidy::None; 2])
            .then_some(self.relation == Relation::NotEqual)
    }

    #[inline(always)]
    pub fn of_variables<'a>(
        &self,
        inputs: &[Input; 2],
        values: [Value<'a>; 2],
        room: &mut Room<'a>,
    ) -> Option<bool> {
        self.of_values(&inputs[0].read(values[0], room)?, &inputs[1].read(values[1], room)?)
    }

    #[inline(always)]
    pub fn of_values(&self, left: &Value<'_>, right: &Value<'_>) -> Option<bool> {
        match (left, right) {
            (Value::Text(left), Value::Text(right)) => self.of_texts(left, right),
            _ => self.of_any(left, right),
        }
    }

    #[inline(always)]
    pub fn of_texts(&self, left: &[u8], right: &[u8]) -> Option<bool> {
        let are_words = match self.rule.numbers {
            Numbers::Never => true,
            Numbers::Typed => self.rule == Rule::TYPED,
            // No number starts with a letter.
            _ => left.first().is_none_or(|&byte| byte > b'9'),
        };
        if are_words && self.relation.is_equality() {
            return Some(self.rule.fold.equal(left, right) == (self.relation == Relation::Equal));
        }
        self.of_any(&Value::Text(left), &Value::Text(right))
    }

    #[inline(never)]
    fn of_any(&self, left: &Value<'_>, right: &Value<'_>) -> Option<bool> {
        let quick = self.numbers.and_then(|pair| pair.test(left, right));
        quick.or_else(|| self.rule.test(*left, self.relation, *right).ok())
    }
}

impl Test {
    #[inline(always)]
    pub fn answer<'a>(&'a self, frame: &mut Frame<'a>) -> Option<bool> {
        match self {
            Test::Variable(input, question) => {
                question.of_variable(input, &frame.variable(input.slot)?, &mut frame.room)
            }
            Test::Variables(inputs, comparison) => {
                let values = [frame.variable(inputs[0].slot)?, frame.variable(inputs[1].slot)?];
                comparison.of_variables(inputs, values, &mut frame.room)
            }
            Test::Operand(operand, question) => {
                question.of_value(&operand.value(frame)?, frame.room.aids)
            }
            Test::Number(Typed::Fraction(operand), range) => {
                range.test_fraction(operand.get(frame)?)
            }
            Test::Number(operand, range) => range.test_number(&operand.value(frame)?),
            Test::Operands([left, right], comparison) => {
                comparison.of_values(&left.value(frame)?, &right.value(frame)?)
            }
            Test::Match([subject, pattern], style) => {
                let (subject, pattern) = (subject.get(frame)?, pattern.get(frame)?);
                frame.room.aids.is_match(*style, pattern, subject)
            }
            Test::Formula(quick, rest) => Self::by_formula(quick, rest, frame),
        }
    }

    #[inline(never)]
    fn by_formula<'a>(quick: &FormulaTest, rest: &'a Test, frame: &mut Frame<'a>) -> Option<bool> {
        quick
            .answer(|slot| quick.formula.domain.read(&frame.variable(slot)?))
            .or_else(|| rest.answer(frame))
    }
}

impl Aids {
    pub fn is_match(&mut self, style: Style, pattern: &[u8], subject: &[u8]) -> Option<bool> {
        self.patterns.is_match(style, pattern, subject, &self.limits).ok()
    }
}
