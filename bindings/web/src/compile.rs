//! The problems of a source, its variables and its bytecode.

use std::ops::Range;

use condc::{Program, Variable};
use condc_vm::bytecode::{Listing, Role};
use serde::Serialize;

use crate::message::{Message, Places, Severity, Span};
use crate::session::Session;

const MOST_PROBLEMS: usize = 50;
const MOST_FIELDS: usize = 100;
const MOST_INSTRUCTIONS: usize = 1000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Compiled {
    problems: Vec<Message>,
    code: Option<Code>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Code {
    fields: Vec<Field>,
    variable_count: usize,
    summary: String,
    instructions: Vec<Instruction>,
    instruction_count: usize,
    /// These two are left out unless all instructions are listed.
    blocks: Option<Vec<Range<usize>>>,
    linked: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Field {
    name: String,
    /// The name of its value in a request, which may be spelt in another way.
    key: String,
    r#type: Option<String>,
    /// What the variable is while its field holds nothing.
    otherwise: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Instruction {
    offset: String,
    mnemonic: &'static str,
    operands: String,
    jumps: Vec<Jump>,
    falls_through: bool,
    span: Option<Span>,
}

#[derive(Serialize)]
struct Jump {
    name: &'static str,
    /// An index of the instructions, and that one's offset.
    target: usize,
    offset: String,
}

pub fn compile(session: Result<Session, Message>) -> Compiled {
    let session = match session {
        Ok(session) => session,
        Err(problem) => return Compiled { problems: vec![problem], code: None },
    };
    let (report, program) = (session.check(&[]), session.compile());
    let errors = match (report.errors(), &program) {
        ([], Err(error)) => std::slice::from_ref(error),
        (errors, _) => errors,
    };
    let errors = errors.iter().map(|it| session.message(Severity::Error, it));
    let warnings = report.warnings().iter().map(|it| session.message(Severity::Warning, it));
    let mut problems: Vec<_> = errors.chain(warnings).collect();
    if problems.len() > MOST_PROBLEMS {
        let more = problems.drain(MOST_PROBLEMS..).len();
        problems.push(Message::new(Severity::Note, format!("and {more} more")));
    }
    Compiled { problems, code: program.ok().map(|program| code(&program, &session)) }
}

fn code(program: &Program, session: &Session) -> Code {
    // Most scripts have exit codes, written or not, and nobody wants to preset them.
    let is_offered = |it: &&Variable| !(program.is_script() && it.role() == Role::Status);
    let variables: Vec<_> = program.variables().iter().filter(is_offered).collect();
    let listing = program.listing();
    let instruction_count = listing.code.ops.len();
    let listed = 0..instruction_count.min(MOST_INSTRUCTIONS);
    let is_whole = listed.len() == instruction_count;
    Code {
        fields: variables.iter().take(MOST_FIELDS).map(|it| field(it, session)).collect(),
        variable_count: variables.len(),
        summary: listing.summary(),
        instructions: listed.map(|pc| instruction(&listing, pc, &session.places)).collect(),
        instruction_count,
        blocks: is_whole.then(|| listing.blocks()),
        linked: is_whole.then(|| program.linked_listing()),
    }
}

fn field(variable: &Variable, session: &Session) -> Field {
    let is_given =
        session.variables.texts().any(|(name, _)| session.variables.names(name, variable));
    Field {
        name: variable.name().into(),
        key: session.field_of(variable).map_or(variable.name(), |(key, _)| key).into(),
        r#type: variable.ty().map(|it| it.to_string()),
        otherwise: match (is_given, variable.has_default()) {
            (true, _) => "set by -v",
            (false, true) => "computed",
            (false, false) => "unset",
        },
    }
}

fn instruction(listing: &Listing, pc: usize, places: &Places) -> Instruction {
    let (op, source) = (&listing.code.ops[pc], listing.code.places[pc].shown.range());
    let jumps = listing.targets(pc).into_iter().map(|(name, target)| Jump {
        name,
        target: target.index(),
        offset: listing.offset(target.index()),
    });
    Instruction {
        offset: listing.offset(pc),
        mnemonic: op.mnemonic(),
        operands: listing.operands(pc),
        jumps: jumps.collect(),
        falls_through: op.falls_through(),
        span: (!source.is_empty()).then(|| places.span(source)),
    }
}
