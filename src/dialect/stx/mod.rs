//! The front end of STx.

mod blocks;
mod condition;
mod expression;
mod lines;
mod notes;
mod script;
mod statement;
mod value;
mod word;

use condc_vm::bytecode::LabelRules;
use condc_vm::fault::Shown;
use condc_vm::fold::Fold;
use foldhash::HashSet;
use pest::iterators::Pairs;

use crate::ir::{Condition, Fault, Role, Span};
use crate::lower::{Builder, FrontEnd, Spliced, syntax};

pub static FRONT_END: FrontEnd = FrontEnd {
    names: Fold::AsciiLower,
    role: |name| if name.starts_with('#') { Role::Local } else { Role::Global },
    labels: LabelRules { fold: Fold::Lower, search_onward: false },
    condition,
    script: script::read,
    is_statement,
    spelling: notes::SPELLING,
};

fn condition(builder: &mut Builder) -> Result<Condition, Fault> {
    let lines = lines::join(builder);
    match Reader::new(&lines, builder).lone_condition() {
        Err(_) if is_statement(builder.source) => Err(syntax::whole_statement(builder.source)),
        outcome => outcome,
    }
}

fn is_statement(text: &str) -> bool {
    syntax::attempt::<Grammar, _>(Rule::pasted, text).is_some()
}

#[derive(pest_derive::Parser)]
#[grammar = "grammar/stx.pest"]
struct Grammar;

type Pair<'t> = pest::iterators::Pair<'t, Rule>;

fn parse(rule: Rule, text: &str) -> Result<Pairs<'_, Rule>, Fault> {
    syntax::parse::<Grammar, _>(rule, text, |_| None)
}

/// Reads one condition or one script.
struct Reader<'b, 'a> {
    builder: &'b mut Builder<'a>,
    lines: &'b Spliced,
    /// How many `$( )` are around this place.
    depth: usize,
    /// The names of the file's macros, in lower case.
    macros: Option<&'b HashSet<String>>,
}

impl<'b, 'a> Reader<'b, 'a> {
    fn new(lines: &'b Spliced, builder: &'b mut Builder<'a>) -> Self {
        Self { builder, lines, depth: 0, macros: None }
    }

    /// Goes by address, since a part that was parsed on its own counts from its own start.
    fn span(&self, pair: &Pair) -> Span {
        let written = pair.as_str().trim_start();
        let start = written.as_ptr().addr() - self.lines.text().as_ptr().addr();
        self.lines.in_source(start..start + written.trim_end().len())
    }

    /// Refuses the first of these tokens, if there is one.
    fn no_more<'t>(
        &self,
        mut tokens: impl Iterator<Item = Pair<'t>>,
        help: &str,
    ) -> Result<(), Fault> {
        let Some(extra) = tokens.next() else { return Ok(()) };
        let message = format!("unexpected {}", Shown(extra.as_str()));
        Err(Fault::syntax(message, self.span(&extra)).with_help(help))
    }

    /// Refuses a pair that stands for a missing word.
    fn require(&self, pair: &Pair, what: &str, help: &str) -> Result<(), Fault> {
        match pair.as_rule() {
            Rule::missing => {
                Err(Fault::syntax(format!("expected {what} here"), self.span(pair)).with_help(help))
            }
            _ => Ok(()),
        }
    }
}

/// The parts of a rule that always has this many.
fn parts<const COUNT: usize>(pair: Pair<'_>) -> [Pair<'_>; COUNT] {
    let mut inner = pair.into_inner();
    std::array::from_fn(|_| syntax::next(&mut inner))
}
