//! Tests of the patterns as a whole, from their text to their answers.

mod agreement;
mod approximate;
mod backtracking;
mod groups;
mod limits;
mod methods;
mod oniguruma;
mod tre;
mod wildcard;

use super::{Cache, CompiledPattern, Pattern, Scratch, Style, Syntax};
use crate::error::{ErrorKind, Fault, Limits};
use crate::value::Fold;

/// A pattern, subjects that it matches, and subjects that it does not.
type Row<'a> = (&'a str, &'a [&'a str], &'a [&'a str]);

fn compile(style: Style, text: impl AsRef<[u8]>) -> Result<CompiledPattern, Fault> {
    CompiledPattern::new(&Pattern { style, text: text.as_ref().into() }, &Limits::default())
}

fn run(matcher: &CompiledPattern, subject: impl AsRef<[u8]>, scratch: &mut Scratch) -> bool {
    matcher.is_match(subject.as_ref(), scratch, &Limits::default()).unwrap()
}

/// The answer, which must be the same for a written pattern and for one from a variable.
fn matches(style: Style, pattern: impl AsRef<[u8]>, subject: impl AsRef<[u8]>) -> bool {
    let (pattern, subject) = (pattern.as_ref(), subject.as_ref());
    let answer = run(&compile(style, pattern).unwrap(), subject, &mut Scratch::default());
    let cached = Cache::default().is_match(style, pattern, subject, &Limits::default());
    assert_eq!(cached, Ok(answer), "{} on {}", pattern.escape_ascii(), subject.escape_ascii());
    answer
}

fn check(syntax: Syntax, fold: Fold, rows: &[Row<'_>]) {
    for &(pattern, hits, misses) in rows {
        for subject in hits.iter().chain(misses) {
            let found = matches(Style::new(syntax, fold), pattern, subject);
            assert_eq!(found, hits.contains(subject), "{pattern} on {subject:?}");
        }
    }
}

/// Each row is a part of the message, and the patterns that earn it.
fn check_errors(syntax: Syntax, rows: &[(&str, &[&str])]) {
    for &(expected, patterns) in rows {
        for pattern in patterns {
            let fault = compile(Style::new(syntax, Fold::None), pattern).expect_err(pattern);
            assert_eq!(fault.kind(), ErrorKind::Pattern, "{pattern}");
            assert!(fault.message().contains(expected), "{pattern}: {}", fault.message());
        }
    }
}
