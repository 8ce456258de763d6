//! Computes at compile time what depends on no variable. What fails is left for run time, where
//! it may never be reached.

use condc_vm::functions::FunctionRef;
use condc_vm::{Limits, Value};

use crate::ir::{Choice, Condition, Constant, Operand, Predicate, Question, Step};

/// A longer result is cheaper to build when it is needed than to keep in the program.
const LONGEST_RESULT: usize = 1024;

pub(super) fn fold_operand(operand: &mut Operand, limits: &Limits) {
    if matches!(operand.steps[..], [Step::Constant(_) | Step::Read(_)]) {
        return;
    }
    let mut limits = limits.for_attempts();
    limits.value_bytes = limits.value_bytes.min(LONGEST_RESULT);
    let mut folded = Vec::with_capacity(operand.steps.len());
    for step in operand.steps.drain(..) {
        match step {
            Step::Append => append(&mut folded, &limits),
            Step::Apply { function, count, .. } => match compute(function, count, &folded, &limits)
            {
                Some(result) => {
                    folded.truncate(folded.len() - count);
                    folded.push(Step::Constant(result));
                }
                None => folded.push(step),
            },
            Step::Choose(choice) => choose(choice, &mut folded, &limits),
            Step::Run(mut routine) => {
                routine.operands().for_each(|operand| fold_operand(operand, &limits));
                folded.push(Step::Run(routine));
            }
            _ => folded.push(step),
        }
    }
    operand.steps = folded;
}

fn append(steps: &mut Vec<Step>, limits: &Limits) {
    // Either both sides are constant, or the left one ends in a constant.
    let (left, right) = match &mut steps[..] {
        [.., Step::Constant(left), Step::Constant(right)]
        | [.., Step::Constant(left), Step::Append, Step::Constant(right)] => (left, right),
        _ => return steps.push(Step::Append),
    };
    let (head, tail) = (left.value().text(), right.value().text());
    if head.len() + tail.len() > limits.value_bytes {
        drop((head, tail));
        return steps.push(Step::Append);
    }
    let joined = [&*head, &*tail].concat();
    drop((head, tail));
    *left = Constant::Text(joined);
    steps.pop();
}

fn compute(
    function: FunctionRef,
    count: usize,
    steps: &[Step],
    limits: &Limits,
) -> Option<Constant> {
    let arguments = steps[steps.len().checked_sub(count)?..].iter().map(|step| match step {
        Step::Constant(constant) => Some(constant.value()),
        _ => None,
    });
    function.0.compute(&arguments.collect::<Option<Vec<Value>>>()?, limits)?.ok()
}

fn choose(mut choice: Box<Choice>, steps: &mut Vec<Step>, limits: &Limits) {
    fold_operand(&mut choice.then, limits);
    fold_operand(&mut choice.otherwise, limits);
    match choice.condition {
        Condition::Constant(true) => steps.append(&mut choice.then.steps),
        Condition::Constant(false) => steps.append(&mut choice.otherwise.steps),
        _ => steps.push(Step::Choose(choice)),
    }
}

pub(super) fn fold_test(condition: &mut Condition, limits: &Limits) {
    let Condition::Test(test) = condition else { return };
    test.question.operands().into_iter().for_each(|operand| fold_operand(operand, limits));
    if let Some(truth) = answer(&test.question, limits) {
        *condition = Condition::Constant(truth != test.negated);
    }
}

fn answer(question: &Question, limits: &Limits) -> Option<bool> {
    match question {
        // It would take compiling the pattern again for each test.
        Question::Check { predicate: Predicate::Matches(_), .. } => None,
        Question::Check { subject, predicate } => {
            predicate.holds_for(subject.as_constant()?.value(), limits).ok()
        }
        Question::Compare { left, relation, right, rule } => {
            rule.test(left.as_constant()?.value(), *relation, right.as_constant()?.value()).ok()
        }
        Question::CompareFinite { left, relation, right, otherwise } => {
            let finite =
                relation.of_finite(left.as_constant()?.value(), right.as_constant()?.value());
            finite.or(if let Condition::Constant(truth) = otherwise { Some(*truth) } else { None })
        }
        Question::Match { .. } => None,
    }
}
