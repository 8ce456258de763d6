//! Rewrites a unit so that it reports each written test as it runs or skips it.

use condc_vm::functions::explain::{MARK, OPERAND, OUTCOME, SKIPPED};

use crate::ir::{Condition, Connective, Operand, Predicate, Question, Span, Step, Test, Unit};

pub fn instrument(unit: &mut Unit) {
    for statement in &mut unit.statements {
        statement.action.conditions(&mut |condition| whole(condition, &mut unit.tests));
    }
}

/// A condition's own tests are numbered in a row, so that those it skips are one range. The tests
/// inside their operands come before them.
fn whole(condition: &mut Condition, tests: &mut Vec<Span>) {
    inside_operands(condition, tests);
    own_tests(condition, tests);
}

fn inside_operands(condition: &mut Condition, tests: &mut Vec<Span>) {
    let visit = if matches!(condition, Condition::Test(_)) { whole } else { inside_operands };
    condition.children(&mut |child| visit(child, tests));
}

fn own_tests(condition: &mut Condition, tests: &mut Vec<Span>) {
    match condition {
        Condition::Constant(_) => {}
        Condition::Not(inner) => own_tests(inner, tests),
        Condition::Test(test) => {
            let Some(span) = test.span else { return };
            note_operands(test);
            let (mark, outcome) = (Operand::apply(&MARK, []), Operand::truth(condition.take()));
            let number = Operand::constant(tests.len() as i64);
            *condition = Condition::holds(Operand::apply(&OUTCOME, [mark, outcome, number]));
            tests.push(span);
        }
        Condition::Chain(chain) => {
            own_tests(&mut chain.first, tests);
            for (connective, mut term) in std::mem::take(&mut chain.rest) {
                let first = tests.len();
                own_tests(&mut term, tests);
                chain.rest.extend(reporting_skip(connective, term, first..tests.len()));
            }
        }
    }
}

/// `x AND t` skips `t` just when `x OR report` runs the report, which gives false and so changes
/// nothing. OR is the mirror image.
fn reporting_skip(
    connective: Connective,
    term: Condition,
    tests: std::ops::Range<usize>,
) -> Vec<(Connective, Condition)> {
    let opposite = match connective {
        Connective::And => Connective::Or,
        Connective::Or => Connective::And,
        Connective::Xor => return vec![(connective, term)],
    };
    let [first, end] = [tests.start, tests.end].map(|number| Operand::constant(number as i64));
    let neutral = Operand::constant(opposite == Connective::And);
    let report = Condition::holds(Operand::apply(&SKIPPED, [first, end, neutral]));
    vec![(opposite, report), (connective, term)]
}

fn note_operands(test: &mut Test) {
    let note = |operand: &mut Operand| operand.steps.extend(noting());
    match &mut test.question {
        // A status test's verdict says no more than the outcome does. What it was asked about is
        // the last argument of its function.
        Question::Check { subject, predicate: Predicate::True } => {
            if let Some(Step::Apply { count: 1.., .. }) = subject.steps.last() {
                subject.steps.splice(subject.steps.len() - 1..subject.steps.len() - 1, noting());
            }
        }
        question => question.operands().into_iter().for_each(note),
    }
}

/// Notes the latest value.
fn noting() -> [Step; 1] {
    [Step::Apply { function: condc_vm::functions::FunctionRef(&OPERAND), count: 1, span: None }]
}
