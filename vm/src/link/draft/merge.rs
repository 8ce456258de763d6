//! Merges neighbouring tests of one expression: equalities into a set, and two bounds into a range.
//!
//! The compiler has done so for plain variables. Here the rest of the operands have their turn.

use std::cmp::Ordering;

use super::sketch::{Ask, Next, Sketch, Task};
use crate::bytecode::Predicate;
use crate::link::expression::ExpressionId;
use crate::value::number::Numbers;
use crate::value::{Constant, Relation, Rule};

/// Says for each draft whether another has taken its place.
pub(super) fn merge(sketch: &mut Sketch) -> Vec<bool> {
    let mut ways_in = vec![0_u32; sketch.drafts.len()];
    let successors = sketch.drafts.iter_mut().flat_map(|draft| draft.task.successors());
    for next in successors.chain(&mut sketch.entries[0]) {
        ways_in.get_mut(next.index()).into_iter().for_each(|count| *count += 1);
    }
    let mut merger = Merger { sketch, is_absorbed: vec![false; ways_in.len()], ways_in };
    for index in (0..merger.ways_in.len()).rev() {
        if !merger.is_absorbed[index] {
            merger.make_set(index).or_else(|| merger.make_range(index));
        }
    }
    merger.is_absorbed
}

struct Merger<'a, 'p> {
    sketch: &'a mut Sketch<'p>,
    ways_in: Vec<u32>,
    is_absorbed: Vec<bool>,
}

/// A draft that compares an expression with a constant.
struct Compared<'a> {
    /// What two must share to merge: the subject, the rule, and whether they ask only about finite floats.
    kind: (ExpressionId, Rule, bool),
    relation: Relation,
    constant: &'a Constant,
    exits: [Next; 2],
}

impl Compared<'_> {
    fn negated(self) -> Self {
        Self { relation: self.relation.negated(), exits: [self.exits[1], self.exits[0]], ..self }
    }

    fn into_equality(self) -> Option<Self> {
        let is_equality = self.relation.is_equality() && !self.kind.2;
        is_equality.then(|| if self.relation == Relation::Equal { self } else { self.negated() })
    }

    /// A typed rule fails on a value of another type, so its constants must be of one.
    fn fits(&self, other: &Self) -> bool {
        let are_alike = match (self.constant, other.constant) {
            (Constant::Int(_), Constant::Int(_)) => true,
            (Constant::Text(a), Constant::Text(b)) => !a.contains(&0) && !b.contains(&0),
            _ => false,
        };
        self.kind == other.kind && (are_alike || self.kind.1.numbers != Numbers::Typed)
    }
}

impl Merger<'_, '_> {
    fn compared(&self, index: usize) -> Option<Compared<'_>> {
        let Task::Test { ask, exits, .. } = self.sketch.drafts.get(index)?.task else {
            return None;
        };
        let (Ask::Holds(subject, predicate) | Ask::Finite(subject, predicate)) = ask else {
            return None;
        };
        let Predicate::Compare(rule, relation, constant) = self.sketch.predicate(predicate) else {
            return None;
        };
        let kind = (subject, *rule, matches!(ask, Ask::Finite(..)));
        Some(Compared { kind, relation: *relation, constant, exits })
    }

    fn make_set(&mut self, index: usize) -> Option<()> {
        let first = self.compared(index)?.into_equality()?;
        let ([mut other, member], mut absorbed) = (first.exits, Vec::new());
        while let Some(next) = self.compared(other.index()).and_then(Compared::into_equality)
            && next.fits(&first)
            && next.exits[1] == member
            && self.ways_in[other.index()] == 1
        {
            absorbed.push((std::mem::replace(&mut other, next.exits[0]), next.constant.clone()));
        }
        absorbed.first()?;
        let (absorbed, constants): (Vec<Next>, Vec<Constant>) = absorbed.into_iter().unzip();
        let set = Predicate::OneOf(
            first.kind.1,
            [first.constant.clone()].into_iter().chain(constants).collect(),
        );
        self.replace(index, set, [other, member])?;
        absorbed.into_iter().for_each(|it| self.is_absorbed[it.index()] = true);
        Some(())
    }

    fn make_range(&mut self, index: usize) -> Option<()> {
        let (range, exits, second) = [false, true].into_iter().find_map(|negate| {
            let first = self.compared(index).map(|it| if negate { it.negated() } else { it })?;
            let [outside, onward] = first.exits;
            let second = self.compared(onward.index()).filter(|second| second.fits(&first))?;
            let second = if second.exits[0] == outside { second } else { second.negated() };
            let is_upper = |it: &Compared| it.relation.holds(Ordering::Less);
            let are_bounds = !first.relation.is_equality() && !second.relation.is_equality();
            let mut bounds = [&first, &second];
            bounds.sort_by_key(|it| is_upper(it));
            let range = Predicate::Between(
                first.kind.1,
                bounds.map(|it| (it.relation, it.constant.clone())),
            );
            (are_bounds && is_upper(&first) != is_upper(&second) && second.exits[0] == outside)
                .then_some((range, second.exits, onward))
        })?;
        self.replace(index, range, exits)?;
        self.ways_in[second.index()] -= 1;
        match (self.ways_in[second.index()], self.ways_in.get_mut(exits[1].index())) {
            (0, _) => self.is_absorbed[second.index()] = true,
            (_, onward) => onward.into_iter().for_each(|count| *count += 1),
        }
        Some(())
    }

    fn replace(&mut self, index: usize, predicate: Predicate, new_exits: [Next; 2]) -> Option<()> {
        let new = self.sketch.add_predicate(predicate)?;
        if let Task::Test {
            ask: Ask::Holds(_, predicate) | Ask::Finite(_, predicate), exits, ..
        } = &mut self.sketch.drafts[index].task
        {
            (*predicate, *exits) = (new, new_exits);
        }
        Some(())
    }
}
