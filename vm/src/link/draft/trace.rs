//! Follows the instructions with expressions in place of values on the stack.
//!
//! A *stretch* runs from an empty stack to the next. Where it branches, as for `@IF`, each way is
//! followed by itself, so that a choice between constants becomes mere wiring.

use super::sketch::{Ask, Next, Sketch, Task};
use crate::bytecode::{Op, Predicate, PredicateId, Target};
use crate::functions::float;
use crate::link::expression::{ExpressionId, Parts};
use crate::pattern::Scratch;
use crate::value::number::Numbers;
use crate::value::{Constant, Fold, Relation, Rule};

/// The most branches on one way through a stretch, which is the depth of the recursion.
const MOST_BRANCHES: usize = 24;

/// Following an instruction costs one, and each instruction of the program pays in this much. So the
/// work is linear, however the ways multiply.
const FUEL_EACH: usize = 8;

pub(super) fn trace(sketch: &mut Sketch, optimize: bool) {
    let (program, mut fuel) = (sketch.program, 1024);
    for (pc, op) in program.code.ops.iter().enumerate().rev() {
        fuel += FUEL_EACH;
        if program.facts.depths[pc] != Some(0) {
            continue;
        }
        let (origin, known) = (pc as u32, sketch.drafts.len());
        let traced = match *op {
            Op::Answer { truth } if !program.facts.has_state => {
                Some(if truth { Next::TRUE } else { Next::FALSE })
            }
            _ if !optimize => None,
            Op::Jump { to } if to.0 <= origin => Some(sketch.push(origin, Task::Repeat(to.0))),
            _ => Tracer { sketch, origin, fuel: &mut fuel, branches: 0 }.follow(pc, Parts::new()),
        };
        sketch.entries[pc] = Some(traced.unwrap_or_else(|| {
            sketch.drafts.truncate(known);
            sketch.push(origin, Task::Interpret)
        }));
    }
}

struct Tracer<'a, 'p> {
    sketch: &'a mut Sketch<'p>,
    origin: u32,
    fuel: &'a mut usize,
    branches: usize,
}

impl Tracer<'_, '_> {
    /// Gives nothing if the stretch does what only the interpreter can.
    fn follow(&mut self, mut pc: usize, mut stack: Parts) -> Option<Next> {
        let program = self.sketch.program;
        while !stack.is_empty() || pc == self.origin as usize {
            *self.fuel = self.fuel.checked_sub(1)?;
            let value = match program.code.ops[pc] {
                Op::Push { constant } => {
                    self.sketch.constant(program.code.constants[constant.index()].value())?
                }
                Op::Load { .. } if program.appends.starts_at(pc) => return None,
                Op::Load { read } => self.sketch.read(read)?,
                Op::Append => {
                    let [left, right] = two(&mut stack)?;
                    self.sketch.append(left, right)?
                }
                Op::Apply { function, count } => {
                    let given: Parts = stack.drain(stack.len() - count as usize..).collect();
                    self.sketch.apply(program.code.functions[function.index()].0, &given)?
                }
                op => return self.leave(pc, op, stack),
            };
            stack.push(value);
            pc += 1;
        }
        self.sketch.entries[pc]
    }

    /// An instruction that is no part of an expression.
    fn leave(&mut self, pc: usize, op: Op, mut stack: Parts) -> Option<Next> {
        let onward = Target(pc as u32 + 1);
        let (ask, ways) = match op {
            Op::Table { .. } => return self.go(pc, onward, stack),
            Op::Jump { to } => return self.go(pc, to, stack),
            Op::Fail { .. } => return Some(self.push(Task::Interpret)),
            Op::Store { slot } if stack.len() == 1 => {
                let next = self.sketch.entries[pc + 1]?;
                return Some(self.push(Task::Store { slot, value: stack[0], next }));
            }
            Op::Test { predicate, yes, no } => (Ask::Holds(stack.pop()?, predicate), [no, yes]),
            Op::TestVariable { read, predicate, yes, no } => {
                (Ask::Holds(self.sketch.read(read)?, predicate), [no, yes])
            }
            Op::Compare { relation, rule, yes, no } => {
                (self.compare(two(&mut stack)?, relation, rule)?, [no, yes])
            }
            Op::CompareVariables { left, relation, right, rule, yes, no } => (
                Ask::Compare([self.sketch.read(left)?, self.sketch.read(right)?], relation, rule),
                [no, yes],
            ),
            Op::Match { style, yes, no } => (Ask::Match(two(&mut stack)?, style), [no, yes]),
            Op::CompareFinite { relation, yes, no } => {
                let sides = two(&mut stack)?;
                let [no, yes, otherwise] =
                    [no, yes, onward].map(|to| self.go(pc, to, stack.clone()));
                return self.compare_finite(sides, relation, [no?, yes?], otherwise?);
            }
            _ => return None,
        };
        if let Some(holds) = self.foregone(ask) {
            return self.go(pc, ways[usize::from(holds)], stack);
        }
        let exits = [self.go(pc, ways[0], stack.clone())?, self.go(pc, ways[1], stack)?];
        let ask = self.uncased(ask).unwrap_or(ask);
        Some(self.push(Task::test(ask, exits)))
    }

    fn go(&mut self, from: usize, to: Target, stack: Parts) -> Option<Next> {
        if to.index() <= from || self.branches == MOST_BRANCHES {
            return None;
        }
        self.branches += 1;
        let next = self.follow(to.index(), stack);
        self.branches -= 1;
        next
    }

    fn push(&mut self, task: Task) -> Next {
        self.sketch.push(self.origin, task)
    }

    fn foregone(&self, ask: Ask) -> Option<bool> {
        let Ask::Holds(subject, predicate) = ask else { return None };
        let constant = self.sketch.expressions.constant(subject)?;
        let prepared = self.sketch.prepared(predicate);
        prepared.test(constant.value(), &mut Scratch::default(), &self.sketch.limits).ok()
    }

    fn compare(
        &mut self,
        [left, right]: [ExpressionId; 2],
        relation: Relation,
        rule: Rule,
    ) -> Option<Ask> {
        let constant = |side| self.sketch.expressions.constant(side).cloned();
        let (subject, predicate) = match (constant(left), constant(right)) {
            (_, Some(constant)) => (left, Predicate::Compare(rule, relation, constant)),
            (Some(constant), _) => (right, Predicate::Compare(rule, relation.mirrored(), constant)),
            (None, None) => return Some(Ask::Compare([left, right], relation, rule)),
        };
        Some(Ask::Holds(subject, self.sketch.add_predicate(predicate)?))
    }

    /// Finite numbers take one test. Only if that cannot tell is each side asked whether it is one.
    fn compare_finite(
        &mut self,
        sides: [ExpressionId; 2],
        relation: Relation,
        exits: [Next; 2],
        otherwise: Next,
    ) -> Option<Next> {
        let bound = |side| match self.sketch.expressions.constant(side)? {
            Constant::Float(float) => Some(*float).filter(|it| it.is_finite()),
            _ => None,
        };
        let (subject, relation, bound, doubted) = match sides.map(bound) {
            [_, Some(bound)] => (sides[0], relation, bound, &sides[..1]),
            [Some(bound), _] => (sides[1], relation.mirrored(), bound, &sides[1..]),
            _ => (self.sketch.apply(&float::SUBTRACT, &sides)?, relation, 0.0, &sides[..]),
        };
        // The second side is computed even after the first has decided, for its errors.
        let is_true = self.sketch.add_predicate(Predicate::True)?;
        let mut ways =
            [otherwise, if doubted.len() == 1 { otherwise } else { self.push(Task::Interpret) }];
        for (index, &side) in doubted.iter().enumerate().rev() {
            let ask = Ask::Holds(self.sketch.apply(&float::IS_FINITE, &[side])?, is_true);
            let failed =
                if index > 0 { self.push(Task::test(ask, [otherwise; 2])) } else { otherwise };
            ways = [failed, self.push(Task::test(ask, ways))];
        }
        let ask = self.sketch.finite(subject, relation, bound)?;
        Some(self.push(Task::Test { ask, exits, unsure: Some(ways[1]) }))
    }

    /// The same question without the changes of case that it cannot see.
    fn uncased(&mut self, ask: Ask) -> Option<Ask> {
        let blind = |rule: Rule| {
            (matches!(rule.numbers, Numbers::Never | Numbers::Grouped) && rule.fold.is_unicode())
                .then_some(rule.fold)
        };
        match ask {
            Ask::Holds(subject, _) if self.sketch.expressions.read(subject).is_some() => None,
            Ask::Holds(subject, predicate) => {
                let (rule, is_plain) = self.constants_of(predicate)?;
                Some(Ask::Holds(
                    self.sketch.uncased(subject, blind(rule)?, &|_| is_plain)?,
                    predicate,
                ))
            }
            Ask::Compare(sides, relation, rule) => {
                let fold = blind(rule)?;
                let sides =
                    sides.map(|side| self.sketch.uncased(side, fold, &|_| false).unwrap_or(side));
                Some(Ask::Compare(sides, relation, rule))
            }
            _ => None,
        }
    }

    /// A predicate's rule, and whether it asks only for equality with texts that no character outside
    /// ASCII can become by any fold.
    fn constants_of(&self, predicate: PredicateId) -> Option<(Rule, bool)> {
        let is_plain = |constant: &Constant| {
            let has_twin = |byte| Fold::Lower.has_foreign_twin(byte);
            constant.value().text().iter().all(|&byte| byte.is_ascii() && !has_twin(byte))
        };
        match self.sketch.predicate(predicate) {
            Predicate::Compare(rule, relation, constant) => Some((
                *rule,
                rule.fold == Fold::Upper && relation.is_equality() && is_plain(constant),
            )),
            Predicate::Between(rule, _) | Predicate::OneOf(rule, _) => Some((*rule, false)),
            _ => None,
        }
    }
}

fn two(stack: &mut Parts) -> Option<[ExpressionId; 2]> {
    let second = stack.pop()?;
    Some([stack.pop()?, second])
}
