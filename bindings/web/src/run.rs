//! Evaluates a condition and explains its answer, or runs a script.

use std::io;

use condc::driver::evaluate;
use condc::{Host, Program, Stage, Trace, Value, Vm};
use condc_vm::fault::Escaped;
use serde::Serialize;

use crate::host::{Channel, Sandbox};
use crate::message::{Message, Places, Severity, Span, shortened};
use crate::request::Mode;
use crate::session::Session;

const MOST_TESTS: usize = 200;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Ran {
    ending: Ending,
    printed: Vec<(Channel, String)>,
    tests: Vec<Test>,
    test_count: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum Ending {
    Answer(bool),
    Status(i32),
    Error(Message),
}

#[derive(Serialize)]
struct Test {
    source: String,
    span: Span,
    /// An unset one has no text.
    operands: Vec<Option<String>>,
    /// A skipped test has none.
    outcome: Option<bool>,
}

/// Gives nothing if the source does not compile.
pub fn run(mut session: Session) -> Option<Ran> {
    let program = session.compile().ok()?;
    session.take_fields(&program);
    match session.request.mode {
        Mode::Condition => answer(&session),
        Mode::Script => Some(run_script(&program, &session)),
    }
}

fn run_script(program: &Program, session: &Session) -> Ran {
    let mut host = Sandbox::new(session.request, &session.variables);
    let arguments: Vec<_> = session.variables.arguments().into_iter().map(Value::from).collect();
    let ending = match Vm::new(program).run(&arguments, &mut host) {
        Ok(status) => Ending::Status(status),
        Err(error) => Ending::Error(session.message(Severity::Error, &error)),
    };
    Ran { ending, printed: host.printed(), tests: Vec::new(), test_count: 0 }
}

/// The answer is that of the code in the listing. A second program, which explains itself, tells why.
fn answer(session: &Session) -> Option<Ran> {
    let sandbox = || Sandbox::for_condition(session.request, &session.variables);
    let mut host = sandbox();
    let (program, inputs) = session.compile_by_spelling(false).ok()?;
    let ending = match evaluate((&program, &inputs), &session.variables, &mut host) {
        Ok(Ok(holds)) => Ending::Answer(holds),
        Ok(Err(error)) => Ending::Error(session.message(Severity::Error, &error)),
        Err(failure) => Ending::Error(Message::of_failure(Severity::Error, &failure)),
    };
    let (tests, test_count) = explain(session, sandbox()).unwrap_or_default();
    Some(Ran { ending, printed: host.printed(), tests, test_count })
}

/// The first tests, and how many there were. Those before an error stand too.
fn explain(session: &Session, sandbox: Sandbox) -> Option<(Vec<Test>, usize)> {
    let (program, inputs) = session.compile_by_spelling(true).ok()?;
    let (source, places) = (program.source(), &session.places);
    let mut witness = Witness { sandbox, source, places, tests: Vec::new(), count: 0 };
    let _answer = evaluate((&program, &inputs), &session.variables, &mut witness);
    Some((witness.tests, witness.count))
}

/// The host that notes each test.
struct Witness<'a> {
    sandbox: Sandbox,
    source: &'a str,
    places: &'a Places,
    tests: Vec<Test>,
    count: usize,
}

impl Host for Witness<'_> {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        Some(&mut self.sandbox)
    }

    /// The tests inside a stage go unheard.
    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        self.sandbox.fork(stage)
    }

    fn trace(&mut self, trace: &Trace<'_>) -> io::Result<()> {
        self.count += 1;
        if self.count <= MOST_TESTS {
            // A test's text is a slice of the program's source.
            let start = trace.source.as_ptr().addr().saturating_sub(self.source.as_ptr().addr());
            self.tests.push(Test {
                source: trace.source.into(),
                span: self.places.span(start..start + trace.source.len()),
                operands: trace.operands.iter().map(shown).collect(),
                outcome: trace.outcome,
            });
        }
        Ok(())
    }
}

fn shown(value: &Value) -> Option<String> {
    match value {
        Value::Unset => None,
        Value::Bool(truth) => Some(truth.to_string()),
        other => Some(shortened(&Escaped(&other.text()).to_string())),
    }
}
