//! POSIX extended regular expressions, as the TRE library reads them.

use regex_syntax::hir::{ClassUnicode, Hir, Look};

use super::class::{self, Names};
use super::cursor::{Cursor, control_character};
use super::tree::{Tree, bounds_of};
use crate::error::Fault;
use crate::value::Fold;

const MOST_REPEATS: u32 = 255;

// As in a C library's Unicode locale: foreign digits are letters, and no-break spaces no spaces.
const ALNUM: &str = r"\p{Alphabetic}\p{Nd}";
const SPACE: &str = r"\s--[\x85\xA0\u2007\u202F]";

const CLASSES: Names = Names(&[
    ("alnum", ALNUM),
    ("alpha", r"\p{Alphabetic}\p{Nd}--0-9"),
    ("blank", r"\t\p{Zs}--[\xA0\u2007\u202F]"),
    ("cntrl", r"\p{Cc}\u2028\u2029"),
    ("digit", "0-9"),
    ("graph", r"[^\p{Cc}\p{Cn}\s]\xA0\u2007\u202F"),
    ("lower", r"\p{Lowercase}"),
    ("print", r"^\p{Cc}\p{Cn}\u2028\u2029"),
    ("punct", r"[^\p{Cc}\p{Cn}\s\p{Alphabetic}\p{Nd}]\xA0\u2007\u202F"),
    ("space", SPACE),
    ("upper", r"\p{Uppercase}"),
    ("xdigit", "0-9A-Fa-f"),
]);

const SHORTHANDS: Names = Names(&[("d", "0-9"), ("s", SPACE), ("w", r"\p{Alphabetic}\p{Nd}_")]);

pub(super) fn read(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>) -> Result<(), Fault> {
    tree.default_fold(Fold::Lower);
    loop {
        let start = cursor.at;
        let Some(character) = cursor.next() else { return Ok(()) };
        match character {
            '|' => tree.branch(),
            '(' if cursor.eat("?") => extension(cursor, tree, start),
            '(' => tree.open(cursor, start, tree.flags),
            ')' if tree.close(cursor)? => Ok(()),
            '*' | '+' | '?' => repeat(cursor, tree, start, bounds_of(character)),
            '{' => bounds(cursor, start).and_then(|bounds| repeat(cursor, tree, start, bounds)),
            '[' => set(cursor, tree, start),
            '.' => tree.dot(cursor),
            '^' => tree.look(cursor, Look::Start),
            '$' => tree.look(cursor, Look::End),
            '\\' => escape(cursor, tree, start),
            _ => tree.character(cursor, character),
        }?;
    }
}

/// Reads on after `(?`.
fn extension(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    if ["=", "!", "<=", "<!"].iter().any(|mark| cursor.eat(mark)) {
        return Err(cursor.refuse(start, "look-around"));
    }
    if ["P<", "<", "'"].iter().any(|mark| cursor.eat(mark)) {
        return Err(cursor.error(
            start,
            "starts a named group, which TRE lacks",
            "write a plain `(`",
        ));
    }
    let mut flags = tree.flags;
    let mut on = true;
    loop {
        match cursor.next() {
            Some('i') => flags.ignore_case = on,
            Some('n') => flags.dot_skips_newline = on,
            // These choose among matches, but never decide whether there is one.
            Some('r' | 'U') => {}
            Some('-') => on = false,
            Some(':') => return tree.open(cursor, start, flags),
            Some('#') => _ = cursor.take_while(|character| character != ')'),
            Some(')') => {
                tree.flags = flags;
                return tree.end_piece(cursor);
            }
            Some(_) => {
                return Err(cursor.error(
                    start,
                    "has an unknown flag",
                    "the flags are i, n, r and U",
                ));
            }
            None => return Err(cursor.unclosed(start, ')')),
        }
    }
}

/// Reads on after `{`.
fn bounds(cursor: &mut Cursor<'_>, start: usize) -> Result<(u32, Option<u32>), Fault> {
    let bounds = cursor.bounds();
    match (bounds, cursor.next()) {
        (Some(bounds), Some('}')) => {
            cursor.check_bounds(start, bounds, MOST_REPEATS).map(|()| bounds)
        }
        (_, Some('~' | '+' | '-' | '#' | '<')) => Err(cursor.refuse(start, "approximate matching")),
        _ => {
            let help = r"write `{2}`, `{2,}`, `{2,5}` or `{,5}`, or `\{` for a plain `{`";
            Err(cursor.error(start, "is not a repeat", help))
        }
    }
}

fn repeat(
    cursor: &mut Cursor<'_>,
    tree: &mut Tree<'_>,
    start: usize,
    bounds: (u32, Option<u32>),
) -> Result<(), Fault> {
    let is_lazy = cursor.eat("?");
    if !is_lazy && (cursor.eat("*") || cursor.eat("+")) {
        return Err(cursor.error(
            start,
            "repeats a repeat",
            "put the first in a group, as in `(a+)*`",
        ));
    }
    tree.repeat(cursor, start, bounds)
}

/// Reads on after a backslash.
fn escape(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    match cursor.escaped(start)? {
        '1'..='9' => Err(cursor.refuse(start, "a back-reference")),
        '<' => tree.look(cursor, Look::WordStartUnicode),
        '>' => tree.look(cursor, Look::WordEndUnicode),
        'b' => {
            let places = [Look::WordUnicode, Look::Start, Look::End].map(Hir::look);
            tree.node(cursor, Hir::alternation(places.into()))
        }
        'B' => tree.look(cursor, Look::WordUnicodeNegate),
        'Q' => tree.quoted(cursor),
        'x' => {
            let character = match cursor.eat("{") {
                true => cursor.braced_code(start, 16)?,
                false => char::from(cursor.number(16, 2).unwrap_or(0) as u8),
            };
            // A code means that one character, also where case is ignored.
            tree.class(cursor, class::single(character))
        }
        letter => match SHORTHANDS.shorthand(letter) {
            Some(class) => tree.class(cursor, class),
            None => tree.character(cursor, control_character(letter).unwrap_or(letter)),
        },
    }
}

/// Reads on after `[`.
fn set(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, opener: usize) -> Result<(), Fault> {
    let negate = cursor.eat("^");
    let mut members = Vec::new();
    loop {
        let (start, count) = (cursor.at, members.len());
        match cursor.next().ok_or_else(|| cursor.unclosed(opener, ']'))? {
            ']' if count > 0 => return tree.set(cursor, members, negate),
            '[' if cursor.eat(".") || cursor.eat("=") => {
                let problem = "starts a collating element or an equivalence class, which TRE lacks";
                return Err(cursor.error(start, problem, "list the characters themselves"));
            }
            '[' if cursor.eat(":") => members.extend(named_class(cursor, tree, start)?.iter()),
            first => {
                let range = class::range_from(cursor, start, first)?;
                let is_inner = count > 0 && cursor.peek().is_some_and(|next| next != ']');
                if first == '-' && cursor.at == start + 1 && is_inner {
                    let help = "a plain `-` goes first or last in the set";
                    return Err(cursor.error(start, "is in no range", help));
                }
                members.push(range);
            }
        }
        tree.charge(members.len() - count)?;
    }
}

/// Reads on after `[:`.
fn named_class(
    cursor: &mut Cursor<'_>,
    tree: &Tree<'_>,
    start: usize,
) -> Result<ClassUnicode, Fault> {
    let name = match cursor.take_while(char::is_alphanumeric) {
        "lower" | "upper" if tree.flags.ignore_case => "alpha",
        name => name,
    };
    let is_closed = cursor.eat(":]");
    CLASSES.get(name).filter(|_| is_closed).ok_or_else(|| CLASSES.unknown(cursor, start))
}
