//! Tests, and their logical combinations.

use condc_vm::bytecode::{IfUnset, Predicate, Slot};
use condc_vm::compare::{Relation, Rule};
use condc_vm::fault::{Fault, Span};
use condc_vm::pattern::Style;
use smallvec::{SmallVec, smallvec};

use super::Operand;

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Constant(bool),
    Test(Box<Test>),
    Not(Box<Condition>),
    Chain(Box<Chain>),
}

/// Terms folded from the left, without precedence. One that cannot change the result is skipped.
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    pub first: Condition,
    pub rest: Vec<(Connective, Condition)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Xor,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub question: Question,
    /// Its operator asks for the opposite, as `!~` does.
    pub negated: bool,
    /// Where the user wrote it. The compiler's own tests have no span, and are neither explained
    /// nor warned of.
    pub span: Option<Span>,
    /// The end of the last written test that the optimizer merged into this one.
    pub merged_until: u32,
}

/// Operands are computed from left to right.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Check {
        subject: Operand,
        predicate: Predicate,
    },
    Compare {
        left: Operand,
        relation: Relation,
        right: Operand,
        rule: Rule,
    },
    /// Compares two finite numbers. For any other values `otherwise` decides.
    CompareFinite {
        left: Operand,
        relation: Relation,
        right: Operand,
        otherwise: Condition,
    },
    /// With a pattern that is known only at run time.
    Match {
        subject: Operand,
        pattern: Operand,
        style: Style,
    },
}

impl Question {
    pub fn operands(&mut self) -> SmallVec<[&mut Operand; 2]> {
        match self {
            Question::Check { subject, .. } => smallvec![subject],
            Question::Compare { left, right, .. } | Question::CompareFinite { left, right, .. } => {
                smallvec![left, right]
            }
            Question::Match { subject, pattern, .. } => smallvec![subject, pattern],
        }
    }
}

impl From<Question> for Condition {
    fn from(question: Question) -> Self {
        Condition::Test(Box::new(Test { question, negated: false, span: None, merged_until: 0 }))
    }
}

impl Condition {
    pub fn compare(left: Operand, relation: Relation, right: Operand, rule: Rule) -> Self {
        Question::Compare { left, relation, right, rule }.into()
    }

    pub fn check(subject: Operand, predicate: Predicate) -> Self {
        Question::Check { subject, predicate }.into()
    }

    /// The operand is the boolean `true`.
    pub fn holds(operand: Operand) -> Self {
        Self::check(operand, Predicate::True)
    }

    pub fn is_set(slot: Slot) -> Self {
        Self::check(Operand::read(slot, IfUnset::Empty), Predicate::Set)
    }

    /// An error, if it is reached.
    pub fn fail(fault: Fault) -> Self {
        Self::holds(Operand::fail(fault))
    }

    pub fn chain(first: Condition, rest: Vec<(Connective, Condition)>) -> Self {
        if rest.is_empty() { first } else { Condition::Chain(Box::new(Chain { first, rest })) }
    }

    /// The terms with one connective between them. No terms are true for `And`, and else false.
    pub fn join(connective: Connective, terms: impl IntoIterator<Item = Condition>) -> Self {
        let mut terms = terms.into_iter();
        let first = terms.next().unwrap_or(Condition::Constant(connective == Connective::And));
        Self::chain(first, terms.map(|term| (connective, term)).collect())
    }

    /// Marks this as one test that the user wrote. Negate first if its operator is a negative one.
    pub fn written(self, span: Span) -> Self {
        let (inner, negated) = match self {
            Condition::Not(inner) => (*inner, true),
            other => (other, false),
        };
        let test = match inner {
            Condition::Test(test) if test.span.is_none() => *test,
            compound => {
                let subject = Operand::truth(compound);
                let question = Question::Check { subject, predicate: Predicate::True };
                Test { question, negated: false, span: None, merged_until: 0 }
            }
        };
        let negated = negated != test.negated;
        Condition::Test(Box::new(Test { negated, span: Some(span), ..test }))
    }

    /// Applies the NOTs that the user wrote at these places. A single test takes them in, so that
    /// its outcome is reported with them.
    pub fn after_nots(self, nots: impl IntoIterator<Item = Span>) -> Self {
        nots.into_iter().fold(self, |condition, not| match condition {
            Condition::Test(mut test) if test.span.is_some() => {
                test.span = test.span.map(|span| not.to(span));
                test.negated = !test.negated;
                Condition::Test(test)
            }
            other => !other,
        })
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { !self } else { self }
    }

    /// Leaves a placeholder, so that a pass can rebuild a condition in place.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Condition::Constant(false))
    }

    /// Visits the conditions directly inside this one, those in its operands included.
    pub fn children(&mut self, visit: &mut dyn FnMut(&mut Condition)) {
        match self {
            Condition::Constant(_) => {}
            Condition::Not(inner) => visit(inner),
            Condition::Chain(chain) => chain.terms().for_each(visit),
            Condition::Test(test) => {
                test.question.operands().into_iter().for_each(|it| it.conditions(visit));
                if let Question::CompareFinite { otherwise, .. } = &mut test.question {
                    visit(otherwise);
                }
            }
        }
    }

    /// From the first written test to the last.
    pub fn span(&self) -> Option<Span> {
        match self {
            Condition::Constant(_) => None,
            Condition::Test(test) => test.span,
            Condition::Not(inner) => inner.span(),
            Condition::Chain(chain) => {
                let rest = chain.rest.iter().map(|(_, term)| term);
                [&chain.first].into_iter().chain(rest).filter_map(Self::span).reduce(Span::to)
            }
        }
    }
}

impl Chain {
    pub fn terms(&mut self) -> impl DoubleEndedIterator<Item = &mut Condition> {
        [&mut self.first].into_iter().chain(self.rest.iter_mut().map(|(_, term)| term))
    }
}

impl std::ops::Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Condition::Constant(truth) => Condition::Constant(!truth),
            Condition::Not(inner) => *inner,
            other => Condition::Not(Box::new(other)),
        }
    }
}
