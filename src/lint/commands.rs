//! Lines of scripts that are cut into commands otherwise than they read.

use condc_vm::fault::Shown;

use super::warning;
use crate::ir::{Fault, Span};
use crate::lower::{BareText, Written, WrittenCommand};

const JUMPS: &str = "exit goto quit cancel return";
/// After these, any word may be prose.
const TAKE_TEXT: &str = "echo echos echoerr rem set title writelog";

pub fn inspect(source: &str, written: &Written, bare: &BareText) -> Vec<Fault> {
    let faults = written.commands.iter().filter_map(|command| match command {
        WrittenCommand::Guarded(span) => {
            let words = words(source, *span);
            rest_of_condition(*words.first()?, bare).or_else(|| else_as_text(&words, bare))
        }
        WrittenCommand::Unknown(span) => stray_else(*words(source, *span).first()?, bare),
        WrittenCommand::Chain(links) => unconditional_jump(source, links),
    });
    faults.chain(always_reached_exit_codes(source, &written.exit_codes)).collect()
}

type Word<'s> = (&'s str, Span);

/// Those outside quotes. A `(` ends one too.
fn words(source: &str, span: Span) -> Vec<Word<'_>> {
    let (mut words, mut at, mut in_quotes) = (Vec::new(), span.range().start, false);
    for piece in source[span.range()].split_inclusive([' ', '\t', '(']) {
        let word = piece.trim_end_matches([' ', '\t', '(']).trim_start_matches('@');
        let start = at + piece.len() - piece.trim_start_matches('@').len();
        if !in_quotes && !word.is_empty() {
            words.push((word, Span::new(start, start + word.len())));
        }
        in_quotes ^= piece.matches('"').count() % 2 == 1;
        at += piece.len();
    }
    words
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}

fn rest_of_condition((word, span): Word, bare: &BareText) -> Option<Fault> {
    let help = match word {
        _ if is_among("and or xor .and. .or. .xor. && || & | -a -o -and -or", word) => {
            bare.connectives.to_owned()
        }
        _ if is_among("+ - * /", word) => (bare.arithmetic)("…"),
        _ if is_among("then", word) => "a one-line IF takes no THEN".to_owned(),
        _ => return None,
    };
    Some(warning(
        format!("the condition has ended, so {} starts the command", Shown(word)),
        span,
        help,
    ))
}

fn else_as_text(words: &[Word], bare: &BareText) -> Option<Fault> {
    let takes_text = is_among(TAKE_TEXT, words.first()?.0.trim_end_matches('.'));
    let starts_command = |word: &str| {
        [TAKE_TEXT, JUMPS, "if call gosub"]
            .iter()
            .any(|it| is_among(it, word.trim_end_matches('.')))
    };
    let is_meant =
        |pair: &&[Word]| is_among("else", pair[0].0) && (!takes_text || starts_command(pair[1].0));
    let (word, span) = words[1..].windows(2).find(is_meant)?[0];
    Some(warning(format!("{} is text of the command before it", Shown(word)), span, bare.branches))
}

fn stray_else((word, span): Word, bare: &BareText) -> Option<Fault> {
    is_among("else", word).then(|| {
        warning(
            format!("{} belongs to no IF, and is run as a command", Shown(word)),
            span,
            bare.branches,
        )
    })
}

/// `a || b & exit`, where only `b` depends on `a`.
fn unconditional_jump(source: &str, links: &[(Span, Span)]) -> Option<Fault> {
    let mut condition = None;
    for &(operator, command) in links {
        let name = source[command.range()].trim_start_matches(['@', ' ', '\t']);
        let name = name.split(|it: char| !it.is_alphanumeric()).next().unwrap_or(name);
        match (&source[operator.range()], is_among(JUMPS, name), condition) {
            // After a jump that depends on the outcome, the rest of the line is its alternative.
            ("&&" | "||", true, _) => condition = None,
            (written @ ("&&" | "||"), false, _) => condition = Some(written),
            (_, true, Some(written)) => {
                let message =
                    format!("after this `&`, {} runs whatever `{written}` finds", Shown(name));
                let help = format!("put the commands in a block: `a {written} (b & {name})`");
                return Some(warning(message, operator, help));
            }
            _ => {}
        }
    }
    None
}

/// Beside a test for 1, a test for 0 is the usual way to ask for exactly 0.
fn always_reached_exit_codes<'a>(
    source: &'a str,
    tests: &'a [(Span, Span)],
) -> impl Iterator<Item = Fault> + 'a {
    let least = |span: Span| source[span.range()].trim_matches('"');
    let line_ends = |from: Span, to: Span| {
        source.get(from.range().end..to.range().start).map(|it| it.matches('\n').take(2).count())
    };
    tests.iter().enumerate().filter_map(move |(index, &(test, bound))| {
        let (before, after) = (index.checked_sub(1).map(|it| tests[it]), tests.get(index + 1));
        let is_paired = before
            .is_some_and(|it| least(it.1) == "1" && matches!(line_ends(it.0, test), Some(0 | 1)))
            || after.is_some_and(|it| least(it.1) == "1" && line_ends(test, it.0) == Some(0));
        (least(bound) == "0" && !is_paired).then(|| {
            let message = "`ERRORLEVEL 0` holds for every exit code but a negative one";
            warning(
                message,
                test,
                "it asks for at least 0; to test for success, write `%errorlevel% EQU 0`",
            )
        })
    })
}
