//! The parser, and the words for what it expects.

use pest_derive::Parser;

use crate::ir::Fault;
use crate::lower::syntax;

#[derive(Parser)]
#[grammar = "grammar/dos9.pest"]
struct Grammar;

pub type Pair<'t> = pest::iterators::Pair<'t, Rule>;
pub type Pairs<'t> = pest::iterators::Pairs<'t, Rule>;

/// What is inside the rule, which must match at the start of the text.
pub fn parse(rule: Rule, text: &str) -> Result<Pairs<'_>, Fault> {
    let pairs = syntax::parse::<Grammar, _>(rule, text, describe)?;
    Ok(pairs.peek().map_or(pairs, Pair::into_inner))
}

/// The rule's match at the start of the text, if there is one.
pub fn prefix(rule: Rule, text: &str) -> Option<Pair<'_>> {
    syntax::attempt::<Grammar, _>(rule, text)?.next()
}

pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\u{a0}')
}

/// Whether it ends a word.
pub fn is_gap(character: char) -> bool {
    is_blank(character) || matches!(character, ',' | ';')
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::condition | Rule::left => "a test such as `a==b`, `a LSS b` or `EXIST path`",
        Rule::word => "an operand",
        Rule::relation => "an operator between blanks: `==`, EQU, NEQ, LSS, LEQ, GTR or GEQ",
        Rule::and => "AND",
        Rule::or => "OR",
        Rule::close_bracket => "`]`",
        Rule::term => "a number or a name",
        Rule::binary => "an operator",
        Rule::equals => "`=`",
        _ => return None,
    })
}
