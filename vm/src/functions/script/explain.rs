//! What a program applies when it was compiled to explain itself. Other programs hold none of
//! these, so tracing costs them nothing.

use crate::error::Fault;
use crate::functions::{Arguments, Context, Outcome};
use crate::host::Trace;
use crate::value::{OwnedValue, Value};

functions! {
    /// Notes an operand of the test being run, and gives it back.
    query OPERAND "explain.operand" (1) = |context, given, out| {
        context.run.noted().push(OwnedValue::from(given.value(0)));
        out.give(given.value(0))
    };
    /// The number of operands noted so far.
    query MARK "explain.mark" (0) = |context, _, out| out.give(context.run.noted().len() as i64);
    /// Of `mark, outcome, test`, reports the test with the operands noted since the mark, and
    /// gives the outcome back.
    query OUTCOME "explain.outcome" (3) = outcome;
    /// Of `first, end, truth`, reports the tests in that range as skipped, and gives the truth.
    query SKIPPED "explain.skipped" (3) = |context, given, out| {
        let tests = context.run.test_count() as i64;
        for test in given.integer(0)?.max(0)..given.integer(1)?.min(tests) {
            report(context, test, &[], None)?;
        }
        out.give(given.value(2))
    };
}

fn outcome(context: &mut Context, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let mark = given.integer(0)?.clamp(0, context.run.noted().len() as i64);
    let noted = context.run.noted().split_off(mark as usize);
    let operands: Vec<Value> = noted.iter().map(OwnedValue::value).collect();
    report(context, given.integer(2)?, &operands, Some(given.is_true(1)))?;
    out.give(given.value(1))
}

fn report(context: &mut Context, test: i64, operands: &[Value], outcome: Option<bool>) -> Outcome {
    let written = usize::try_from(test).ok().and_then(|test| context.run.written_test(test));
    let Some((line, source)) = written else { return Ok(()) };
    let trace = Trace { line, source, operands, outcome };
    context.host.trace(&trace).map_err(|error| Fault::host("trace a test", error))
}
