//! The runners of one test each. The usual kinds have code of their own, which asks nothing about
//! what kind they are.

use std::hint::select_unpredictable;

use super::formula;
use super::runner::{Runner, Unknown};
use crate::interpret::PreparedPredicate;
use crate::link::operand::{AsFloat, AsFraction, AsInt, AsText, Frame, Operand, Repr, Typed};
use crate::link::quick::Quick;
use crate::link::{Aids, Input, LinkedOp, Next, Question, Test, Work, Workspace};
use crate::pattern::{Anchor, Literal, Substring};
use crate::value::Value;
use crate::value::fold::differ_at_once;
use crate::value::scan::is_ascii;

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
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        exit(&self.exits, self.test.answer(&mut Frame::new(row, &[], workspace)))
    }
}

/// Tries `usual` first.
struct Usual<F> {
    usual: F,
    exits: Exits,
    otherwise: Box<dyn Runner>,
}

impl<F: Fn(&[Value<'_>], &mut Workspace) -> Option<bool> + Send + Sync> Runner for Usual<F> {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        match (self.usual)(row, workspace) {
            Some(holds) => self.exits[usize::from(holds)],
            None => self.otherwise.run(row, workspace),
        }
    }
}

fn usual(
    (exits, otherwise): (Exits, Box<dyn Runner>),
    usual: impl Fn(&[Value<'_>], &mut Workspace) -> Option<bool> + Send + Sync + 'static,
) -> Box<dyn Runner> {
    Box::new(Usual { usual, exits, otherwise })
}

struct OnOperand<R: Repr, F> {
    operand: Operand<R>,
    judge: F,
    exits: Exits,
}

impl<R: Repr, F> Runner for OnOperand<R, F>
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
    operand: &Operand<R>,
    exits: Exits,
    judge: impl for<'a> Fn(R::Of<'a>, &'a mut Aids) -> Option<bool> + Send + Sync + 'static,
) -> Box<dyn Runner> {
    Box::new(OnOperand { operand: operand.clone(), judge, exits })
}

pub(crate) fn build(op: &LinkedOp) -> Box<dyn Runner> {
    match &op.work {
        Work::Test { test, exits, .. } if op.is_usual => of_test(test, *exits),
        Work::Test { test, exits, .. } => {
            Box::new(General { test: (**test).clone(), exits: *exits })
        }
        _ => Box::new(Unknown),
    }
}

fn of_test(test: &Test, exits: Exits) -> Box<dyn Runner> {
    let general = || (exits, Box::new(General { test: test.clone(), exits }) as Box<dyn Runner>);
    match *test {
        Test::Variable(input, ref question) => of_variable(input, question, general()),
        Test::Variables(inputs @ [left, right], comparison) => {
            if !inputs.iter().all(Input::may_be_text) {
                return general().1;
            }
            let texts = usual(general(), move |row, _| {
                comparison.of_texts(text(row, &left)?, text(row, &right)?)
            });
            let Some(answer) = comparison.if_different(inputs.map(|it| it.tidy)) else {
                return texts;
            };
            usual((exits, texts), move |row, _| match (row.get(left.slot)?, row.get(right.slot)?) {
                (Value::Text(left), Value::Text(right)) => {
                    differ_at_once(left, right).then_some(answer)
                }
                _ => None,
            })
        }
        Test::Formula(ref quick, ref rest) => formula::build(quick, exits, of_test(rest, exits)),
        Test::Number(Typed::Int(ref it), range) => {
            computed::<AsInt>(it, exits, move |it, _| range.test_number(&it.into()))
        }
        Test::Number(Typed::Float(ref it), range) => {
            computed::<AsFloat>(it, exits, move |it, _| range.test_number(&it.into()))
        }
        Test::Number(Typed::Fraction(ref it), range) => {
            computed::<AsFraction>(it, exits, move |it, _| range.test_fraction(it))
        }
        Test::Operand(Typed::Text(ref it), ref question) => {
            match (question.quick.clone(), question.clone()) {
                (Some(Quick::Word(word)), question) => {
                    computed::<AsText>(it, exits, move |it, aids| {
                        word.test(it).or_else(|| question.exactly(it.into(), aids))
                    })
                }
                (Some(Quick::Texts(set)), question) => {
                    computed::<AsText>(it, exits, move |it, aids| {
                        set.contains(it).or_else(|| question.exactly(it.into(), aids))
                    })
                }
                _ => general().1,
            }
        }
        _ => general().1,
    }
}

#[inline(always)]
fn text<'a>(row: &[Value<'a>], input: &Input) -> Option<&'a [u8]> {
    let Value::Text(text) = *row.get(input.slot)? else { return None };
    input.tidy.within(text)
}

/// It does not branch on whether the variable is unset, which is as hard to foresee as an answer:
/// it tests a stand-in, and drops that result.
struct Lenient<F> {
    slot: usize,
    stand_in: Value<'static>,
    test: F,
    /// For a value that is set, and for one that is not.
    exits: [Exits; 2],
    otherwise: Box<dyn Runner>,
}

impl<F: Fn(&Value<'_>) -> Option<bool> + Send + Sync> Runner for Lenient<F> {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        if let Some(value) = row.get(self.slot) {
            let is_unset = matches!(value, Value::Unset);
            if let Some(holds) = (self.test)(select_unpredictable(is_unset, &self.stand_in, value))
            {
                return self.exits[usize::from(is_unset)][usize::from(holds)];
            }
        }
        self.otherwise.run(row, workspace)
    }
}

fn lenient(
    (exits, otherwise): (Exits, Box<dyn Runner>),
    (input, if_unset): (Input, Option<bool>),
    stand_in: &'static [u8],
    test: impl Fn(&Value<'_>) -> Option<bool> + Send + Sync + 'static,
) -> Box<dyn Runner> {
    let stand_in = if_unset.map_or(Value::Unset, |_| Value::Text(stand_in));
    let exits = [exits, [exit(&exits, if_unset); 2]];
    Box::new(Lenient { slot: input.slot, stand_in, test, exits, otherwise })
}

fn of_variable(
    input: Input,
    question: &Question,
    general: (Exits, Box<dyn Runner>),
) -> Box<dyn Runner> {
    let (Question { quick, exact, scratch, .. }, reading) =
        (question.clone(), (input, question.if_unset));
    match (quick, exact) {
        (Some(Quick::Word(word)), _) => lenient(general, reading, word.stand_in, move |value| {
            let Value::Text(text) = *value else { return None };
            word.test(text)
        }),
        (Some(Quick::Range(range)), _) => {
            let exits = general.0;
            let any = usual(general, move |row, _| {
                range.test_number(&range.numbers.number(&text(row, &input)?.into())?)
            });
            lenient((exits, any), reading, b"0", move |value| {
                range.test_number(&range.numbers.short_number(value)?)
            })
        }
        (Some(quick), _) => lenient(general, reading, b"0", move |value| quick.test(value)),
        _ if !input.may_be_text() => general.1,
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
                let aids = &mut workspace.aids;
                matcher
                    .is_match(text(row, &input)?, aids.scratches.get_mut(scratch)?, &aids.limits)
                    .ok()
            }),
        },
        (_, ref exact @ PreparedPredicate::Compare(relation, ref side))
            if exact.is_about_text() =>
        {
            let side = side.clone();
            usual(general, move |row, _| Some(side.test_text(text(row, &input)?, relation)))
        }
        _ => general.1,
    }
}

/// Also says whether it serves only for ASCII text.
fn substring(Literal { anchor, fold, text }: Literal<'_>) -> Option<(Substring, bool)> {
    let is_wary =
        fold.is_unicode() && text.iter().any(|&it| !it.is_ascii() || fold.has_foreign_twin(it));
    Some((Substring::new(text, fold).filter(|_| anchor == Anchor::Anywhere)?, is_wary))
}
