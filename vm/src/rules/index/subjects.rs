//! What is worth computing for every row, and which tests can be foreseen from that.

use std::cmp::Reverse;

use foldhash::HashMap;
use smallvec::{SmallVec, smallvec};

use super::terms::terms;
use crate::bytecode::IfUnset;
use crate::interpret::PreparedPredicate;
use crate::link::{Ask, ExpressionId, Pooled, Sort};
use crate::value::number::Numbers;

/// So many of the most used expressions are computed, however few tests use them.
const FAVOURITES: usize = 8;

/// Any other expression, and any test, costs more than it saves unless it has so many uses.
const LEAST_USES: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    Value(ExpressionId),
    /// It has a value only if that is a finite float.
    Finite(ExpressionId),
    Test(u32),
}

/// A test answers, and does not fail, on any row that gives all these subjects a value.
pub type Guards = SmallVec<[Subject; 2]>;

pub struct Subjects<'a> {
    pooled: &'a Pooled<'a>,
    /// How many steps each test has.
    pub uses: Vec<u32>,
    is_watched: HashMap<Subject, bool>,
}

impl<'a> Subjects<'a> {
    pub fn new(pooled: &'a Pooled<'a>) -> Self {
        let mut uses = vec![0; pooled.tests.len()];
        pooled.steps.iter().for_each(|step| uses[step.test as usize] += 1);
        // The first test breaks ties, so that one set always gets the same index.
        let mut counts = HashMap::<Subject, (Reverse<u32>, usize)>::default();
        for (test, &ask) in pooled.tests.iter().enumerate() {
            for subject in operands(ask) {
                let first = counts.len();
                counts.entry(subject).or_insert((Reverse(0), first)).0.0 += uses[test];
            }
        }
        let mut ranked: Vec<_> = counts.into_iter().collect();
        ranked.sort_unstable_by_key(|it| it.1);
        let verdict = |(rank, (subject, (Reverse(count), _)))| {
            (subject, rank < FAVOURITES || count >= LEAST_USES)
        };
        Self { pooled, uses, is_watched: ranked.into_iter().enumerate().map(verdict).collect() }
    }

    pub fn is_watched(&self, subject: Subject) -> bool {
        match subject {
            Subject::Test(test) => self.uses[test as usize] >= LEAST_USES,
            _ => self.is_watched[&subject],
        }
    }

    /// There are none if the test may fail whatever the index knows.
    pub fn guards(&self, test: u32) -> Option<Guards> {
        let (ask, expressions) =
            (self.pooled.tests[test as usize], &self.pooled.sketch.expressions);
        let mut guards = Guards::new();
        let mut is_guarded = |subject| {
            let read = if let Subject::Value(id) = subject { expressions.read(id) } else { None };
            if read.is_some_and(|it| matches!(it.if_unset, IfUnset::Empty | IfUnset::Zero)) {
                return true;
            }
            guards.push(subject);
            read.is_some() || self.is_watched(subject)
        };
        if (self.always_answers(ask) || self.is_one_sided(test))
            && operands(ask).into_iter().all(&mut is_guarded)
        {
            return Some(guards);
        }
        self.is_watched(Subject::Test(test)).then(|| smallvec![Subject::Test(test)])
    }

    /// Whether its guards only see to it on the rows for which the index finds it false.
    pub fn is_one_sided(&self, test: u32) -> bool {
        let Ask::Holds(_, predicate) = self.pooled.tests[test as usize] else { return false };
        matches!(self.pooled.sketch.prepared(predicate), PreparedPredicate::Matches(it) if it.fails_only_with_literals())
    }

    /// Given its operands.
    fn always_answers(&self, ask: Ask) -> bool {
        let sketch = &self.pooled.sketch;
        let sort = |id| sketch.expressions.sort(id);
        match ask {
            Ask::Holds(subject, predicate) | Ask::Finite(subject, predicate) => {
                match sketch.prepared(predicate) {
                    PreparedPredicate::True
                    | PreparedPredicate::Set
                    | PreparedPredicate::NonEmpty => true,
                    PreparedPredicate::Matches(pattern) => !pattern.can_fail(),
                    PreparedPredicate::MultipleOf(_) => sort(subject) == Sort::Int,
                    _ => terms(sketch.predicate(predicate), sort(subject)).is_some(),
                }
            }
            Ask::Compare(sides, _, rule) => {
                rule.numbers != Numbers::Typed
                    || matches!(sides.map(sort), [Sort::Int, Sort::Int] | [Sort::Text, Sort::Text])
            }
            Ask::Match(..) => false,
        }
    }
}

pub fn operands(ask: Ask) -> Guards {
    match ask {
        Ask::Finite(subject, _) => smallvec![Subject::Finite(subject)],
        _ => ask.operands().iter().copied().map(Subject::Value).collect(),
    }
}
