//! From drafts to the instructions of linked code.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::draft::{Ask, Draft, Next, Sketch, Task};
use super::expression::{ExpressionId, Expressions, Sort};
use super::forms;
use super::formula::{self, FormulaTest};
use super::input::Input;
use super::op::{LinkedOp, Work};
use super::operand::{Builder, Typed};
use super::quick::Quick;
use super::test::{Comparison, Question, Test};
use crate::bytecode::{PredicateId, Slot};
use crate::interpret::PreparedPredicate;
use crate::pattern::Scratch;
use crate::value::number::Numbers;
use crate::value::{Relation, Rule, Tidy, Type, Value};

/// Also gives the expressions that are computed once for several tests, if they `may_share` any.
pub(super) fn assemble(sketch: &Sketch, may_share: bool) -> (Vec<LinkedOp>, Vec<ExpressionId>) {
    let (drafts, are_usual) = (&sketch.drafts, are_usual(&sketch.drafts));
    let ask =
        |draft: &Draft| if let Task::Test { ask, .. } = draft.task { Some(ask) } else { None };
    let formulas = |draft| ask(draft).map(|ask| formula::for_test(sketch, ask)).unwrap_or_default();
    let formulas: Vec<Vec<FormulaTest>> = drafts.iter().map(formulas).collect();
    // A formula is cheaper to compute than to keep.
    let shares = |&index: &usize| may_share && are_usual[index] && formulas[index].is_empty();
    let asks: Vec<Ask> =
        (0..drafts.len()).filter(shares).filter_map(|it| ask(&drafts[it])).collect();
    let roots = asks.iter().flat_map(Ask::operands).copied();
    let builder = Builder::new(&sketch.expressions, &sketch.types, forms::find, roots);
    let mut assembler = Assembler { sketch, builder, quick_forms: HashMap::default() };
    let op = |((&Draft { origin, task }, is_usual), formulas)| {
        let work = assembler.work(task, formulas);
        LinkedOp {
            origin,
            work,
            is_usual,
            slots: slots(&sketch.expressions, task),
            table: Box::default(),
            task,
        }
    };
    (drafts.iter().zip(are_usual).zip(formulas).map(op).collect(), assembler.builder.kept)
}

fn slots(expressions: &Expressions, task: Task) -> SmallVec<[Slot; 4]> {
    let (Task::Test { ask, .. }, mut slots) = (task, SmallVec::new()) else {
        return SmallVec::new();
    };
    for &operand in ask.operands() {
        expressions.walk(operand, &mut |id| {
            slots.extend(expressions.read(id).map(|read| read.slot));
            true
        });
    }
    slots
}

/// See [`LinkedOp::is_usual`].
fn are_usual(drafts: &[Draft]) -> Vec<bool> {
    let mut is_usual: Vec<Option<bool>> = vec![None; drafts.len()];
    for (index, draft) in drafts.iter().enumerate() {
        let Task::Test { exits: [no, yes], unsure, .. } = draft.task else { continue };
        let is_it = is_usual[index] != Some(false);
        for (next, is_usual_way) in [(Some(no), is_it), (Some(yes), is_it), (unsure, false)] {
            if let Some(known) = next.and_then(|it| is_usual.get_mut(it.index())) {
                *known = (*known).max(Some(is_usual_way));
            }
        }
    }
    is_usual.into_iter().map(|it| it != Some(false)).collect()
}

struct Assembler<'a> {
    sketch: &'a Sketch<'a>,
    builder: Builder<'a>,
    /// So that a large set is built once, however often it is tested.
    quick_forms: HashMap<(PredicateId, Tidy), Option<(Quick, bool)>>,
}

impl Assembler<'_> {
    fn work(&mut self, task: Task, formulas: Vec<FormulaTest>) -> Work {
        match task {
            Task::Interpret => Work::Interpret,
            Task::Repeat(to) => Work::Repeat(to),
            Task::Store { slot, value, next } => {
                let formula = formula::for_store(&self.sketch.expressions, value);
                Work::Store { slot, formula, value: Box::new(self.builder.typed(value)), next }
            }
            Task::Test { ask, exits: [no, yes], unsure } => {
                let Some((test, is_inverted)) = self.test(ask) else { return Work::Interpret };
                let exits: [Next; 2] = if is_inverted { [yes, no] } else { [no, yes] };
                let test = formulas.into_iter().rfold(test, |rest, mut quick| {
                    quick.is_inverted ^= is_inverted;
                    Test::Formula(quick, Box::new(rest))
                });
                Work::Test { test: Box::new(test), exits, unsure }
            }
        }
    }

    /// Also says whether it asks the opposite.
    fn test(&mut self, ask: Ask) -> Option<(Test, bool)> {
        let expressions = &self.sketch.expressions;
        let (subject, predicate) = match ask {
            Ask::Holds(subject, predicate) => (subject, predicate),
            Ask::Finite(subject, predicate) => {
                let (Quick::Range(range), is_inverted) = self.quick(predicate, Tidy::None)? else {
                    return None;
                };
                return Some((
                    Test::Number(Typed::Float(self.builder.operand(subject)), range),
                    is_inverted,
                ));
            }
            Ask::Compare(sides, relation, rule) => {
                return Some((self.comparison(sides, relation, rule), false));
            }
            Ask::Match(sides, style) => {
                return Some((Test::Match(sides.map(|it| self.builder.operand(it)), style), false));
            }
        };
        let input = expressions.read(subject).map(|read| self.builder.input(read));
        let question = self.question(predicate, input);
        let is_inverted = question.is_inverted;
        let test = match (input, expressions.sort(subject), &question.quick) {
            (Some(input), ..) => Test::Variable(input, question),
            (_, Sort::Int, Some(Quick::Range(range))) => {
                Test::Number(self.builder.typed(subject), *range)
            }
            (_, Sort::Fraction, Some(Quick::Range(range))) if !range.numbers.is_typed() => {
                Test::Number(self.builder.typed(subject), *range)
            }
            (_, Sort::Fraction, Some(Quick::Numbers(set))) if !set.numbers.is_typed() => {
                Test::Operand(Typed::Any(self.builder.loosely(subject)), question)
            }
            (_, Sort::Fraction, _) => {
                Test::Operand(Typed::Any(self.builder.operand(subject)), question)
            }
            _ => Test::Operand(self.builder.typed(subject), question),
        };
        Some((test, is_inverted))
    }

    fn quick(&mut self, predicate: PredicateId, tidy: Tidy) -> Option<(Quick, bool)> {
        let make = || Quick::new(self.sketch.prepared(predicate), tidy);
        match self.sketch.prepared(predicate) {
            PreparedPredicate::OneOf(_) => {
                self.quick_forms.entry((predicate, tidy)).or_insert_with(make).clone()
            }
            _ => make(),
        }
    }

    fn question(&mut self, predicate: PredicateId, input: Option<Input>) -> Question {
        let (quick, is_inverted) =
            self.quick(predicate, input.map_or(Tidy::None, |it| it.tidy)).unzip();
        let (exact, is_inverted) =
            (self.sketch.prepared(predicate).clone(), is_inverted == Some(true));
        // Asking a regex would build its cache, and a typed rule would build an error.
        let is_cheap =
            quick.as_ref().is_some_and(|quick| quick.only_type().is_none_or(|it| it == Type::Text));
        let known = |value| {
            let test = || exact.test(value, &mut Scratch::default(), &self.sketch.limits);
            Some(is_cheap.then(test)?.ok()? != is_inverted)
        };
        let (if_unset, if_empty) =
            (input.and_then(|it| known(it.if_unset?)), known(Value::Text(b"")));
        Question { quick, exact, is_inverted, if_unset, if_empty, scratch: predicate.index() }
    }

    fn comparison(&mut self, sides: [ExpressionId; 2], relation: Relation, rule: Rule) -> Test {
        let (expressions, builder) = (&self.sketch.expressions, &mut self.builder);
        let is_typed = rule.numbers == Numbers::Typed;
        if let [Some(left), Some(right)] = sides.map(|side| expressions.read(side)) {
            let inputs = [builder.input(left), builder.input(right)];
            let may_be_numbers =
                !is_typed || inputs.iter().all(|it| it.ty.is_none_or(|ty| ty == Type::Int));
            return Test::Variables(inputs, Comparison::new(relation, rule, may_be_numbers));
        }
        let operands = match sides.map(|side| expressions.sort(side)) {
            [a, b] if a == b && a != Sort::Fraction => sides.map(|side| builder.typed(side)),
            _ if is_typed => sides.map(|side| Typed::Any(builder.operand(side))),
            // A value compares like its text.
            [Sort::Text, _] | [_, Sort::Text] => {
                sides.map(|side| Typed::Text(builder.operand(side)))
            }
            _ => sides.map(|side| Typed::Any(builder.loosely(side))),
        };
        Test::Operands(operands, Comparison::new(relation, rule, true))
    }
}
