//! The runners of one test each. The usual kinds have code of their own, which asks nothing about
//! what kind they are.

use super::runner::{Runner, Unknown};
use crate::interpret::PreparedPredicate;
use crate::link::operand::{AsFloat, AsFraction, AsInt, AsText, Frame, Operand, Repr, Typed};
use crate::link::quick::Quick;
use crate::link::{Aids, Input, LinkedOp, Next, Question, Test, Work, Workspace};
use crate::pattern::{Anchor, Literal, Substring};
use crate::value::scan::is_ascii;
use crate::value::{Tidy, Type, Value};

type Exits = [Next; 2];

#[inline(always)]
fn exit(exits: &Exits, answer: Option<bool>) -> Next {
    answer.map_or(Next::SURPRISE, |holds| exits[usize::from(holds)])
}

struct General {
    test: Test,
    exits: Exits,
}

impl Runner for General {
    #[inline(never)]
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        exit(&self.exits, self.test.answer(&mut Frame::new(row, &[], workspace)))
    }
}

/// Tries `usual` first.
struct Usual<F> {
    usual: F,
    general: General,
}

impl<F: Fn(&[Value<'_>], &mut Workspace) -> Option<bool> + Send + Sync> Runner for Usual<F> {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        match (self.usual)(row, workspace) {
            Some(holds) => self.general.exits[usize::from(holds)],
            None => self.general.run(row, workspace),
        }
    }
}

fn usual(
    general: General,
    usual: impl Fn(&[Value<'_>], &mut Workspace) -> Option<bool> + Send + Sync + 'static,
) -> Box<dyn Runner> {
    Box::new(Usual { usual, general })
}

struct Computed<R: Repr, F> {
    operand: Operand<R>,
    judge: F,
    exits: Exits,
}

impl<R: Repr, F> Runner for Computed<R, F>
where
    F: for<'a> Fn(R::Of<'a>, &'a mut Aids) -> Option<bool> + Send + Sync,
{
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        let mut frame = Frame::new(row, &[], workspace);
        let Some(value) = self.operand.get(&mut frame) else { return Next::SURPRISE };
        exit(&self.exits, (self.judge)(value, frame.room.aids))
    }
}

fn computed<R: Repr>(
    operand: Operand<R>,
    exits: Exits,
    judge: impl for<'a> Fn(R::Of<'a>, &'a mut Aids) -> Option<bool> + Send + Sync + 'static,
) -> Box<dyn Runner> {
    Box::new(Computed { operand, judge, exits })
}

pub(super) fn build(ops: &[LinkedOp], index: usize) -> Box<dyn Runner> {
    let Work::Test { ref test, exits, .. } = ops[index].work else { return Box::new(Unknown) };
    let general = General { test: (**test).clone(), exits };
    match (**test).clone() {
        Test::Variable(input, question) => of_variable(input, question, general),
        Test::Variables([left, right], comparison) if comparison.numbers.is_none() => {
            usual(general, move |row, _| comparison.of_texts(text(row, &left)?, text(row, &right)?))
        }
        Test::Number(Typed::Int(it), range) => {
            computed::<AsInt>(it, exits, move |it, _| range.test_number(&it.into()))
        }
        Test::Number(Typed::Float(it), range) => {
            computed::<AsFloat>(it, exits, move |it, _| range.test_number(&it.into()))
        }
        Test::Number(Typed::Fraction(it), range) => {
            computed::<AsFraction>(it, exits, move |it, _| range.test_fraction(it))
        }
        Test::Operand(Typed::Text(it), question) => match question.quick.clone() {
            Some(Quick::Word(word)) => computed::<AsText>(it, exits, move |it, aids| {
                word.test(it).or_else(|| question.exactly(it.into(), aids))
            }),
            Some(Quick::Texts(set)) => computed::<AsText>(it, exits, move |it, aids| {
                set.contains(it).or_else(|| question.exactly(it.into(), aids))
            }),
            _ => Box::new(general),
        },
        _ => Box::new(general),
    }
}

#[inline(always)]
fn text<'a>(row: &[Value<'a>], input: &Input) -> Option<&'a [u8]> {
    let Value::Text(text) = *row.get(input.slot)? else { return None };
    if input.tidy == Tidy::None { Some(text) } else { input.tidy.within(text) }
}

fn of_variable(input: Input, question: Question, general: General) -> Box<dyn Runner> {
    let Question { quick, exact, scratch, .. } = question;
    match (quick, exact) {
        (Some(quick), _) => usual(general, move |row, _| quick.test(row.get(input.slot)?)),
        _ if input.ty.is_some_and(|ty| ty != Type::Text) => Box::new(general),
        (_, PreparedPredicate::Matches(matcher)) => match matcher.literal().and_then(substring) {
            Some((substring, false)) => {
                usual(general, move |row, _| Some(substring.occurs_in(text(row, &input)?)))
            }
            Some((substring, true)) => usual(general, move |row, _| {
                text(row, &input)
                    .filter(|text| is_ascii(text))
                    .map(|text| substring.occurs_in(text))
            }),
            None => usual(general, move |row, workspace| {
                Some(
                    matcher
                        .is_match(text(row, &input)?, workspace.aids.scratches.get_mut(scratch)?),
                )
            }),
        },
        (_, ref exact @ PreparedPredicate::Compare(relation, ref side))
            if exact.is_about_text() =>
        {
            let side = side.clone();
            usual(general, move |row, _| Some(side.test_text(text(row, &input)?, relation)))
        }
        _ => Box::new(general),
    }
}

/// Also says whether it serves only for ASCII text.
fn substring(Literal { anchor, fold, text }: Literal<'_>) -> Option<(Substring, bool)> {
    let is_wary =
        fold.is_unicode() && text.iter().any(|&it| !it.is_ascii() || fold.has_foreign_twin(it));
    Some((Substring::new(text, fold).filter(|_| anchor == Anchor::Anywhere)?, is_wary))
}
