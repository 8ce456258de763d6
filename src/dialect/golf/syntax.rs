//! The parser, and what to say when it refuses.

use condc_vm::fault::Shown;

use super::Reader;
use crate::ir::Fault;
use crate::lower::syntax::{self, Nesting};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/golf.pest"]
struct Grammar;

const COMPARISON: &str = "a condition compares two operands, as in `done equal true`";

pub type Pair<'t> = pest::iterators::Pair<'t, Rule>;

/// The pairs of a rule that does not recurse. There are none if it does not match.
pub fn scan(rule: Rule, text: &str) -> impl Iterator<Item = Pair<'_>> {
    syntax::attempt::<Grammar, _>(rule, text).into_iter().flatten()
}

/// The children that carry meaning.
pub fn parts(pair: Pair<'_>) -> impl Iterator<Item = Pair<'_>> {
    use Rule::{EOI, close, close_bracket, equals, keyword_space};
    let is_mark = |rule| matches!(rule, EOI | close | close_bracket | equals | keyword_space);
    pair.into_inner().filter(move |part| !is_mark(part.as_rule()))
}

impl Reader<'_, '_> {
    /// Parses the text that starts at `self.base`.
    pub(super) fn parse<'t>(&self, rule: Rule, text: &'t str) -> Result<Pair<'t>, Fault> {
        self.check_nesting(text)?;
        let mut pairs = syntax::parse::<Grammar, _>(rule, text, describe).map_err(|fault| {
            let span = fault.span().unwrap_or_default();
            let placed = Fault::syntax(fault.message(), self.in_source(span));
            let (read, rest) = text.split_at(span.start as usize);
            let has_condition =
                matches!(rule, Rule::lone_condition | Rule::if_true | Rule::else_if);
            let expected = fault.help().or(has_condition.then_some(COMPARISON));
            match advice(read, rest).or(expected.map(str::to_owned)) {
                Some(help) => placed.with_help(help),
                None => placed,
            }
        })?;
        Ok(syntax::next(&mut pairs))
    }

    fn check_nesting(&self, text: &str) -> Result<(), Fault> {
        let limits = &self.builder.options.limits;
        if memchr::memchr2_iter(b'(', b'[', text.as_bytes()).count() <= limits.nesting {
            return Ok(());
        }
        let mut nesting = Nesting::new(limits);
        for bracket in scan(Rule::brackets, text) {
            match bracket.as_rule() {
                Rule::opener => nesting.enter(self.span(&bracket))?,
                Rule::closer => nesting.leave(),
                _ => {}
            }
        }
        Ok(())
    }

    /// The clauses of a statement, in the order of `rules`. They may be written in any order.
    pub(super) fn clauses<'t, const N: usize>(
        &self,
        written: impl Iterator<Item = Pair<'t>>,
        rules: [Rule; N],
    ) -> Result<[Option<Pair<'t>>; N], Fault> {
        let mut found = [const { None }; N];
        for clause in written {
            let Some(index) = rules.iter().position(|&rule| rule == clause.as_rule()) else {
                continue;
            };
            if found[index].is_some() {
                return Err(self.repeated(&clause));
            }
            found[index] = Some(parts(clause.clone()).next().unwrap_or(clause));
        }
        Ok(found)
    }

    pub(super) fn repeated(&self, clause: &Pair) -> Fault {
        let word = clause.as_str().split(char::is_whitespace).next().unwrap_or_default();
        Fault::syntax(format!("{} is given twice", Shown(word)), self.span(clause))
            .with_help("remove one of them")
    }
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::condition | Rule::comparison => "a comparison, such as `n equal 1`",
        Rule::side | Rule::expression | Rule::number | Rule::strings => "an operand",
        Rule::name | Rule::parameter => "a variable",
        Rule::relation => "an operator such as `equal`, `lesser-than`, `contain` or `every`",
        Rule::connective => "`and`, `or`",
        Rule::close => "`)`",
        Rule::close_bracket => "`]`",
        Rule::plain => "a closing `\"`",
        Rule::path => "a path of letters, digits, `-`, `_` and `/` that starts with `/`",
        Rule::visibility => "`public`, `private`",
        Rule::repeat => "`repeat`, `use`, `start-with`, `add`",
        Rule::to => "`to`, `base`, `status`",
        Rule::length => "`length`",
        Rule::new_line => "`new-line`",
        Rule::encoding => "`web-encode`, `url-encode`",
        Rule::symbol => "a symbol",
        Rule::equals => "`=`",
        Rule::type_name => "`string`, `number` or `bool`",
        Rule::keyword_space => "a space",
        Rule::first_word => "a statement, or `@` before text to print",
        Rule::EOI => "the end of the line",
        _ => return None,
    })
}

/// Better help than a list of rules, for the slips that other languages teach.
fn advice(read: &str, rest: &str) -> Option<String> {
    const SYMBOLS: [(&str, &str); 8] = [
        ("==", "equal"),
        ("!=", "not-equal"),
        ("<>", "not-equal"),
        ("<=", "lesser-equal"),
        (">=", "greater-equal"),
        ("<", "lesser-than"),
        (">", "greater-than"),
        ("less-", "lesser-than` or `lesser-equal"),
    ];
    if let Some((_, word)) = SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol)) {
        return Some(format!("a comparison is written with `{word}`"));
    }
    let word = scan(Rule::first_word, rest).next().map_or("", |word| word.as_str());
    let is_keyword = |word| scan(Rule::keyword, word).next().is_some();
    let help = match rest.chars().next()? {
        _ if read.split_whitespace().next_back() == Some("not") => {
            "there is no `not`: use the opposite operator, such as `not-equal`"
        }
        _ if is_keyword(word) && read.matches('(').count() > read.matches(')').count() => {
            "parentheses hold only an operand, never a comparison"
        }
        _ if is_keyword(word) => {
            "write `A OPERATOR B`, any clauses, and then `and` or `or`, with a space on each \
             side of a keyword; a variable named like one goes in parentheses"
        }
        _ if is_keyword(&word.to_ascii_lowercase()) => "keywords are in lower case",
        '/' if rest.starts_with("/*") => "close the comment with `*/`",
        ',' => "remove the comma; comparisons are joined by `and` or `or`",
        ';' => "remove the `;`",
        '\n' => "end the line with `\\` to go on in the next",
        '\\' => "`\\x` takes hex digits, `\\u` four of them and `\\U` eight",
        '\'' => "a character is one byte, such as 'A' or '\\n'; a string goes in double quotes",
        '0'..='9' if scan(Rule::number, rest).next().is_none() => {
            "a number is whole: decimal, hex after `0x`, or octal after `0`"
        }
        _ => return None,
    };
    Some(help.to_owned())
}
