//! Turns a comparison with a constant into a predicate, whose constant is parsed only once.

use crate::ir::{Condition, Operand, Predicate, Question, Span, Step};

pub(super) fn specialize(condition: &mut Condition) {
    let Condition::Test(test) = condition else { return };
    match &mut test.question {
        Question::Compare { left, relation, right, rule } => {
            let (subject, relation, constant) = match (left.as_constant(), right.as_constant()) {
                (_, Some(constant)) => (left, *relation, constant.clone()),
                (Some(constant), _) => (right, relation.mirrored(), constant.clone()),
                (None, None) => return,
            };
            let subject = Operand { steps: std::mem::take(&mut subject.steps) };
            test.question = Question::Check {
                subject,
                predicate: Predicate::Compare(*rule, relation, constant),
            };
        }
        // A condition that was made a boolean only to be tested again is that condition.
        Question::Check { subject, predicate: Predicate::True } => {
            let is = |operand: &Operand, truth| *operand == Operand::constant(truth);
            if let [Step::Choose(choice)] = &mut subject.steps[..]
                && is(&choice.then, true)
                && is(&choice.otherwise, false)
            {
                let mut inner = choice.condition.take();
                adopt_span(&mut inner, test.span);
                *condition = if test.negated { super::chains::negate(inner) } else { inner };
            }
        }
        _ => {}
    }
}

/// The errors of the compiler's own tests go on marking the written test around them.
fn adopt_span(condition: &mut Condition, span: Option<Span>) {
    match condition {
        Condition::Test(test) => test.span = test.span.or(span),
        _ => condition.children(&mut |child| adopt_span(child, span)),
    }
}
