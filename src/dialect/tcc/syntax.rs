//! Running the grammar on parts of the source, once their nesting is known to be within the limit.

use super::Reader;
use crate::ir::{Fault, Span};
use crate::lower::syntax;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/tcc.pest"]
pub struct Grammar;

pub type Pair<'s> = pest::iterators::Pair<'s, Rule>;
pub type Pairs<'s> = pest::iterators::Pairs<'s, Rule>;

impl<'s> Reader<'_, 's> {
    /// Where a part of the source stands in it.
    pub fn locate(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.builder.source.as_ptr().addr();
        Span::new(start, start + part.len())
    }

    pub fn span(&self, pair: &Pair<'s>) -> Span {
        self.locate(pair.as_str())
    }

    pub fn text(&self, span: Span) -> &'s str {
        &self.builder.source[span.range()]
    }

    /// Parses a part of the source that has passed `check_nesting`.
    pub fn parse(&self, rule: Rule, part: &'s str) -> Result<Pairs<'s>, Fault> {
        syntax::parse::<Grammar, _>(rule, part, describe).map_err(|fault| {
            let within = fault.span().unwrap_or_default().range();
            syntax::moved(&fault, self.locate(&part[within]))
        })
    }

    /// As `parse`, where it is no error if the rule does not match.
    pub fn attempt(&self, rule: Rule, part: &'s str) -> Option<Pairs<'s>> {
        syntax::attempt::<Grammar, _>(rule, part)
    }

    /// Runs `read` so many levels deeper. `span` is what opens them.
    pub fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.check_depth(levels, span)?;
        self.context.depth += levels;
        self.context.deepest = self.context.deepest.max(self.context.depth);
        let result = read(self);
        self.context.depth -= levels;
        result
    }

    /// Refuses text on which the grammar would recurse too deep.
    pub fn check_nesting(&self, text: &'s str) -> Result<(), Fault> {
        let openers = memchr::memchr2_iter(b'(', b'[', text.as_bytes()).count();
        if self.check_depth(openers, Span::default()).is_ok() {
            return Ok(());
        }
        let (mut open, mut calls, mut quotes, mut rest) = (Vec::new(), 0, 0, text);
        loop {
            let in_quotes = open.last() == Some(&Rule::quote);
            let rule = if in_quotes { Rule::next_level_in_quotes } else { Rule::next_level };
            let found =
                syntax::attempt::<Grammar, _>(rule, rest).and_then(|mut pairs| pairs.next_back());
            let Some(mark) = found.filter(|mark| mark.as_rule() != Rule::EOI) else {
                return Ok(());
            };
            rest = &rest[mark.as_span().end()..];
            match (open.last(), mark.as_rule()) {
                // In a function's arguments a parenthesis is text, until they are read again.
                (_, Rule::group_start | Rule::group_end) if calls > 0 => {}
                (Some(Rule::quote), Rule::quote)
                | (Some(Rule::group_start), Rule::group_end)
                | (Some(Rule::opener | Rule::call_start), Rule::closer) => {
                    let closed = open.pop();
                    calls -= usize::from(closed == Some(Rule::call_start));
                    quotes -= usize::from(closed == Some(Rule::quote));
                }
                (_, Rule::group_end | Rule::closer) => {}
                (_, opening) => {
                    open.push(opening);
                    calls += usize::from(opening == Rule::call_start);
                    quotes += usize::from(opening == Rule::quote);
                    self.check_depth(open.len() - quotes, self.span(&mark))?;
                }
            }
        }
    }

    pub fn check_depth(&self, more: usize, span: Span) -> Result<(), Fault> {
        let limits = &self.builder.options.limits;
        let fits = self.context.depth + more <= limits.nesting;
        if fits { Ok(()) } else { Err(syntax::too_deep(limits, span)) }
    }
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::if_head
        | Rule::iff_head
        | Rule::condition
        | Rule::comparison
        | Rule::status_test
        | Rule::errorlevel_test => "a test such as `%a == 1` or `EXIST file`",
        Rule::word => "an operand",
        Rule::equal => "an operator between blanks (==, !=, EQ, NE, LT, LE, GT, GE, EQC, =~, !~)",
        Rule::and => "`.AND.`, `.OR.`, `.XOR.`",
        Rule::group_end => "`)`",
        Rule::expression | Rule::number => "a number or a variable",
        Rule::then => "`THEN`",
        Rule::to => "`TO`",
        Rule::by => "`BY`",
        Rule::within => "`IN`",
        Rule::item | Rule::case_value => "a value",
        Rule::do_head => "a count, FOREVER, WHILE, UNTIL, `v = a TO b` or `v IN …`",
        Rule::for_head => "`%v IN (list)`",
        Rule::on_head | Rule::on_condition => "an event such as BREAK, ERROR or CONDITION",
        Rule::times => "an operator such as `+`, `*` or `%%`",
        Rule::precision => "a precision such as `2`, `0.4` or `H`",
        Rule::EOI => "nothing more",
        _ => return None,
    })
}
