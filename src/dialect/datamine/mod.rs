//! The front end of Datamine Studio's macros.

mod assignment;
mod commands;
mod condition;
mod notes;
mod operand;
mod script;

use condc_vm::bytecode::LabelRules;
use condc_vm::fold::Fold;
use foldhash::HashSet;
use pest::iterators::Pairs;

use crate::ir::{Fault, Role};
use crate::lower::{Builder, FrontEnd, syntax};

pub static FRONT_END: FrontEnd = FrontEnd {
    names: Fold::None,
    role: |name| {
        let number = name.parse().ok().filter(|_| !name.starts_with(['0', '+']));
        number.map_or(Role::Global, Role::Argument)
    },
    labels: LabelRules { fold: Fold::None, search_onward: false },
    condition: |builder| Reader::new(builder).lone_condition(),
    script: script::read,
    is_statement: |text| syntax::attempt::<Grammar, _>(Rule::pasted, text).is_some(),
    spelling: notes::SPELLING,
};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/datamine.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

fn parse(rule: Rule, text: &str) -> Result<Pairs<'_, Rule>, Fault> {
    syntax::parse::<Grammar, _>(rule, text, |_| None)
}

/// The first of a pair's own parts that is of this rule.
fn part<'a>(pair: &Pair<'a>, rule: Rule) -> Option<Pair<'a>> {
    pair.clone().into_inner().find(|part| part.as_rule() == rule)
}

/// Reads one condition or one macro.
struct Reader<'b, 'a> {
    builder: &'b mut Builder<'a>,
    /// The names that some `!LET` writes without `#`. They may start a longer word.
    open_names: HashSet<&'a str>,
}

impl<'b, 'a> Reader<'b, 'a> {
    fn new(builder: &'b mut Builder<'a>) -> Self {
        Self { builder, open_names: HashSet::default() }
    }
}
