//! Merges the tests of one variable within a run of ANDs or of ORs: equalities into a set, and two
//! bounds into a range.
//!
//! A run of ANDs is the negation of a run of ORs over negated tests, so only ORs are thought of
//! here. A test moves forward to join another only past tests that cannot fail.

use condc_vm::Type;
use condc_vm::number::Numbers;
use foldhash::{HashMap, HashSet};

use crate::ir::{
    Condition, Connective, Constant, IfUnset, Predicate, Question, Read, Relation, Rule, Test,
};

pub(super) fn merge_tests(condition: &mut Condition) {
    let Condition::Chain(chain) = condition else { return };
    let Some(&(opening, _)) = chain.rest.first() else { return };
    let terms = [(opening, chain.first.take())].into_iter().chain(std::mem::take(&mut chain.rest));
    let mut run = Run::default();
    let mut kept: Vec<(Connective, Condition)> = Vec::new();
    for (connective, term) in terms {
        if kept.last().is_some_and(|last| last.0 != connective) {
            run = Run::default();
        }
        if connective == Connective::Xor
            || !run.absorb(&term, connective == Connective::And, &mut kept)
        {
            kept.push((connective, term));
        }
    }
    *condition = Condition::chain(kept.remove(0).1, kept);
}

/// What two tests must share to merge. Under a typed rule that includes the constant's type.
type Subject = (Read, Rule, Option<Type>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Equality,
    Below,
    Above,
}

#[derive(Default)]
struct Run {
    /// The kept terms that a later one may join.
    open: HashMap<(Subject, Shape), usize>,
    /// Whatever error these could raise, an earlier test of the run has raised.
    proven: HashSet<(Read, Option<Type>)>,
}

impl Run {
    /// Merges `term` into a kept one if it can, and otherwise expects it to be kept next.
    fn absorb(
        &mut self,
        term: &Condition,
        invert: bool,
        kept: &mut [(Connective, Condition)],
    ) -> bool {
        let Some((test, read, predicate)) = variable_test(term) else {
            self.open = HashMap::default();
            return false;
        };
        let demanded = match predicate {
            Predicate::Compare(rule, _, it) | Predicate::Between(rule, [(_, it), _]) => {
                typed(*rule, it)
            }
            Predicate::OneOf(rule, members) => members.first().and_then(|it| typed(*rule, it)),
            Predicate::MultipleOf(_) => Some(Type::Int),
            _ => None,
        };
        let may_fail = read.if_unset == IfUnset::Fail || demanded.is_some();
        let may_run_out =
            matches!(predicate, Predicate::Matches(it) if !self.open.is_empty() && it.can_fail());
        if may_fail && self.proven.insert((read, demanded)) || may_run_out {
            self.open = HashMap::default();
        }
        let Some((rule, shape)) = shape(predicate, test.negated != invert) else { return false };
        let subject = (read, rule, demanded);
        let partner = match shape {
            Shape::Equality => self.open.get(&(subject, shape)).copied(),
            Shape::Below => self.open.remove(&(subject, Shape::Above)),
            Shape::Above => self.open.remove(&(subject, Shape::Below)),
        };
        match partner.map(|index| &mut kept[index].1) {
            Some(Condition::Test(earlier)) => join(earlier, test, predicate, invert),
            _ => drop(self.open.insert((subject, shape), kept.len())),
        }
        partner.is_some()
    }
}

/// A test of a variable that asks nothing of the host.
fn variable_test(term: &Condition) -> Option<(&Test, Read, &Predicate)> {
    let Condition::Test(test) = term else { return None };
    let Question::Check { subject, predicate } = &test.question else { return None };
    let read = subject.as_read().filter(|read| !read.if_unset.asks_host())?;
    Some((test, read, predicate))
}

fn typed(rule: Rule, constant: &Constant) -> Option<Type> {
    constant.value().ty().filter(|_| rule.numbers == Numbers::Typed)
}

fn shape(predicate: &Predicate, negated: bool) -> Option<(Rule, Shape)> {
    let (rule, relation, constant) = match predicate {
        Predicate::Compare(rule, relation, constant) => (*rule, *relation, constant),
        Predicate::OneOf(rule, _) if !negated => return Some((*rule, Shape::Equality)),
        _ => return None,
    };
    let can_merge = match constant {
        _ if rule.numbers != Numbers::Typed => true,
        Constant::Int(_) => true,
        Constant::Text(text) => !text.contains(&0),
        _ => false,
    };
    let shape = match if negated { relation.negated() } else { relation } {
        Relation::Equal => Shape::Equality,
        Relation::Less | Relation::LessEqual => Shape::Below,
        Relation::Greater | Relation::GreaterEqual => Shape::Above,
        Relation::NotEqual => return None,
    };
    can_merge.then_some((rule, shape))
}

/// Makes `earlier` ask for both. Their shapes fit each other.
fn join(earlier: &mut Test, later: &Test, addition: &Predicate, invert: bool) {
    let Question::Check { predicate, .. } = &mut earlier.question else { return };
    // What holds when a bound does not end the run.
    let bound = |relation: Relation, negated: bool, constant: &Constant| {
        (if negated == invert { relation.negated() } else { relation }, constant.clone())
    };
    match (&*predicate, addition) {
        (Predicate::Compare(rule, first, a), Predicate::Compare(_, second, b))
            if !first.is_equality() =>
        {
            let mut bounds = [bound(*first, earlier.negated, a), bound(*second, later.negated, b)];
            bounds.sort_by_key(|(relation, _)| {
                matches!(relation, Relation::Less | Relation::LessEqual)
            });
            (*predicate, earlier.negated) = (Predicate::Between(*rule, bounds), !invert);
        }
        (Predicate::Compare(rule, _, only), _) => {
            (*predicate, earlier.negated) = (Predicate::OneOf(*rule, vec![only.clone()]), invert);
        }
        _ => {}
    }
    match (predicate, addition) {
        (Predicate::OneOf(_, members), Predicate::Compare(_, _, one)) => members.push(one.clone()),
        (Predicate::OneOf(_, members), Predicate::OneOf(_, more)) => {
            members.extend_from_slice(more)
        }
        _ => {}
    }
    earlier.merged_until = later.merged_until.max(later.span.map_or(0, |span| span.end));
}
