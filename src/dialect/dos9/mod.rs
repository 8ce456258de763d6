//! The front end of Dos9 and picobat.

mod arithmetic;
mod commands;
mod condition;
mod expansion;
mod jumps;
mod lines;
mod loops;
mod notes;
mod payload;
mod pieces;
mod script;
mod set;
mod stale;
mod state;
mod syntax;
mod tokens;
mod tree;

use condc_vm::bytecode::LabelRules;
use condc_vm::compare::Rule as Comparison;
use condc_vm::fold::Fold;
use condc_vm::functions::files::PathStyle;
use condc_vm::number::Numbers;

use self::syntax::{Pair, Rule};
use crate::ir::{Condition, Fault, Kind, Operand, Relation, Role, Slot, Span};
use crate::lower::{self, Builder, FrontEnd, Letter};

pub static FRONT_END: FrontEnd = FrontEnd {
    names: Fold::AsciiLower,
    role,
    labels: LabelRules { fold: Fold::AsciiLower, search_onward: false },
    condition,
    script: script::script,
    is_statement,
    spelling: notes::SPELLING,
};

const STATUS: &str = "errorlevel";
/// Holds whether ECHO is on. No script can name it, since a colon ends a name.
const ECHO_MODE: &str = ":echo";
const FILES: PathStyle = PathStyle::Unix;
const NUMERIC: Comparison = Comparison::new(Numbers::Octal, Fold::None);

/// What the front end keeps beside the builder.
#[derive(Default)]
struct Lowering {
    /// Where in the source the text starts that is being lowered.
    offset: usize,
    /// The exit code. A plain condition never changes it, and has none here.
    status: Option<Slot>,
    status_is_named: bool,
    line: state::LineState,
    changes: stale::Changes,
    /// The active FOR variables.
    loops: Vec<Letter>,
    /// Set while the command of a FOR /F is being lowered.
    quoted: Option<tokens::QuotedCommand>,
    labels: script::Labels,
    payload: payload::Payload,
    /// How often the text being lowered has been read before, for a label inside a block.
    rereadings: usize,
    /// Whether the source has an ECHO ON, once that has been looked for.
    switches_echo_on: Option<bool>,
}

impl Lowering {
    fn span(&self, pair: &Pair) -> Span {
        let own = || shifted(lower::syntax::span(pair), self.offset);
        self.quoted.as_ref().map_or_else(own, |command| command.span)
    }
}

fn shifted(span: Span, offset: usize) -> Span {
    Span::new(span.range().start + offset, span.range().end + offset)
}

fn role(name: &str) -> Role {
    let is = |known: &&str| name.eq_ignore_ascii_case(known);
    match name.as_bytes() {
        [b'%', digit @ b'0'..=b'9'] => Role::Argument(u32::from(digit - b'0')),
        _ if [STATUS, ECHO_MODE].iter().any(is) => Role::Status,
        _ if ["cd", "random", "date", "time"].iter().any(is) => Role::Internal,
        _ => Role::Global,
    }
}

fn condition(builder: &mut Builder) -> Result<Condition, Fault> {
    match syntax::parse(Rule::lone_condition, builder.source).map(|mut parts| parts.next()) {
        Ok(Some(condition)) => Lowering::default().condition(builder, condition),
        Ok(None) => Err(Fault::syntax("the condition is missing", builder.span)),
        Err(_) if is_commands(builder.source, is_operator) => script::chain(builder),
        Err(fault) if fault.help().is_some() && !fault.message().contains(['&', '|']) => Err(fault),
        Err(fault) => Err(fault.with_help("to join tests, write `[ a EQU b AND c EQU d ]`")),
    }
}

fn is_statement(text: &str) -> bool {
    let has_mark = text.trim_start().starts_with(['@', ':']);
    is_commands(text, |clause| match clause.as_rule() {
        Rule::if_head | Rule::for_head | Rule::malformed | Rule::open | Rule::label => true,
        Rule::command => has_mark || syntax::prefix(Rule::builtin, clause.as_str()).is_some(),
        _ => is_operator(clause),
    })
}

/// Whether the text has a telling clause, and does not start with a test.
fn is_commands(text: &str, is_telling: impl Fn(Pair) -> bool) -> bool {
    syntax::prefix(Rule::starts_with_test, text).is_none()
        && syntax::parse(Rule::script, text).is_ok_and(|mut clauses| clauses.any(is_telling))
}

fn is_operator(clause: Pair) -> bool {
    matches!(clause.as_rule(), Rule::then | Rule::on_success | Rule::on_failure | Rule::pipe)
}

/// A condition has no labels or arguments of its own, and only jumps forward.
fn require_script(builder: &Builder, statement: &str) -> Result<(), Fault> {
    if builder.kind == Kind::Script {
        return Ok(());
    }
    Err(Fault::syntax(format!("{statement} cannot stand in a condition"), builder.span)
        .with_help("compile this text as a script"))
}

fn file_style() -> Operand {
    Operand::constant(FILES.constant())
}

fn is_empty(text: Operand) -> Condition {
    Condition::compare(text, Relation::Equal, Operand::constant(""), Comparison::TEXT)
}
