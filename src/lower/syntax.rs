//! Running a pest grammar safely, and saying what is wrong in a dialect's own words.

use std::cell::Cell;

use condc_vm::fault::Shown;
use condc_vm::{ErrorKind, Limits};
use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType};

use crate::ir::{Fault, Span};

thread_local! {
    /// Front ends often try a rule, and read the text otherwise if it fails. When pest has only
    /// given up, that would be a wrong reading, so the refusal is kept here until `lower` ends.
    static REFUSAL: Cell<Option<Fault>> = const { Cell::new(None) };
}

/// Why pest gave up since this was last asked, if it did.
pub(super) fn take_refusal() -> Option<Fault> {
    REFUSAL.take()
}

/// The grammars raise no errors of their own, so a custom one is pest's call or stack limit.
fn refusal<R>(error: &Error<R>) -> Option<Fault> {
    let ErrorVariant::CustomError { message } = &error.variant else { return None };
    let fault = Fault::new(ErrorKind::Limit, format!("the parser gave up: {message}"))
        .with_help("compile on a thread with a larger stack, or raise `pest::set_call_limit`");
    REFUSAL.set(Some(fault.clone()));
    Some(fault)
}

/// The pairs, if the rule matches at the start of `text`.
pub fn attempt<P: Parser<R>, R: RuleType>(rule: R, text: &str) -> Option<Pairs<'_, R>> {
    P::parse(rule, text).map_err(|error| refusal(&error)).ok()
}

/// Parses `text`. Spans count from its start, so shift them if it is only a part of the source.
///
/// `describe` gives the words for a rule that was expected, such as "an operand", or `None` for a
/// rule that is better left out.
pub fn parse<'t, P: Parser<R>, R: RuleType>(
    rule: R,
    text: &'t str,
    describe: fn(R) -> Option<&'static str>,
) -> Result<Pairs<'t, R>, Fault> {
    P::parse(rule, text).map_err(|error| {
        if let Some(refusal) = refusal(&error) {
            return refusal;
        }
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let found = text[at..].split(char::is_whitespace).next().unwrap_or_default();
        let message = match text[at..].chars().next() {
            None | Some('\n') => "unexpected end of the line".to_owned(),
            Some(_) if found.is_empty() => "unexpected blank".to_owned(),
            Some(_) => format!("unexpected {}", Shown(found)),
        };
        let fault = Fault::syntax(message, Span::new(at, at + found.len()));
        let ErrorVariant::ParsingError { positives, .. } = error.variant else { return fault };
        let mut expected: Vec<&str> = Vec::new();
        for words in positives.into_iter().filter_map(describe) {
            if !expected.contains(&words) {
                expected.push(words);
            }
        }
        match expected.split_last() {
            None => fault,
            Some((only, [])) => fault.with_help(format!("expected {only}")),
            Some((last, others)) => {
                fault.with_help(format!("expected {} or {last}", others.join(", ")))
            }
        }
    })
}

/// The same message and help, as an error of syntax at this place.
pub fn moved(fault: &Fault, span: Span) -> Fault {
    fault.help().into_iter().fold(Fault::syntax(fault.message(), span), Fault::with_help)
}

/// A pair that the grammar guarantees.
pub fn next<'t, R: RuleType>(pairs: &mut impl Iterator<Item = Pair<'t, R>>) -> Pair<'t, R> {
    pairs.next().expect("the grammar demands this part")
}

/// The next pair, if it is of this rule.
pub fn next_if<'t, R: RuleType>(pairs: &mut Pairs<'t, R>, rule: R) -> Option<Pair<'t, R>> {
    pairs.peek().filter(|pair| pair.as_rule() == rule).and_then(|_| pairs.next())
}

pub fn span<R: RuleType>(pair: &Pair<'_, R>) -> Span {
    Span::new(pair.as_span().start(), pair.as_span().end())
}

/// Counts levels of nesting in one flat pass, before anything recurses over them.
pub struct Nesting<'a> {
    depth: usize,
    limits: &'a Limits,
}

impl<'a> Nesting<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self { depth: 0, limits }
    }

    /// `span` is the bracket or operator that opens the level.
    pub fn enter(&mut self, span: Span) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > self.limits.nesting { Err(too_deep(self.limits, span)) } else { Ok(()) }
    }

    /// A closer too many is the grammar's to report.
    pub fn leave(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }
}

pub fn too_deep(limits: &Limits, span: Span) -> Fault {
    Fault::limit(format_args!("nested more than {} levels deep", limits.nesting), "nesting")
        .at(span)
}

/// For a statement that was given in place of a condition.
pub fn whole_statement(source: &str) -> Fault {
    let text = source.trim_start();
    let (start, word) = (source.len() - text.len(), text.split_whitespace().next().unwrap_or(text));
    Fault::syntax("expected a condition, found a statement", Span::new(start, start + word.len()))
        .with_help("give only the condition, or run the statement as a script")
}

/// Says that `name` is no known `noun`, and suggests the nearest of those that are.
pub fn unknown<'k>(
    noun: &str,
    name: &str,
    known: impl Iterator<Item = &'k str>,
    span: Span,
) -> Fault {
    let fault = Fault::syntax(format!("unknown {noun} {}", Shown(name)), span);
    match known.min_by_key(|known| distance(name, known)) {
        Some(nearest) => fault.with_help(format!("did you mean {}?", Shown(nearest))),
        None => fault,
    }
}

/// The known name that `name` is most likely a slip for, if any is close.
pub fn near<'k>(name: &str, known: impl Iterator<Item = &'k str>) -> Option<&'k str> {
    known.min_by_key(|known| distance(name, known)).filter(|known| distance(name, known) <= 2)
}

fn distance(a: &str, b: &str) -> usize {
    /// Edit distance takes quadratic time, and no slip of the pen is this long.
    const COMPARED: usize = 64;
    let head = |text: &str| text.chars().take(COMPARED).collect::<String>().to_lowercase();
    strsim::osa_distance(&head(a), &head(b))
}
