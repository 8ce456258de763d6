//! POSIX extended regular expressions, as the TRE library reads them.

mod braces;

use regex_syntax::hir::{ClassUnicode, Look};

use self::braces::Braces;
use super::class::{self, ClassNames};
use super::cursor::{Cursor, control_character};
use super::node::{Power, Reference, Repeat, SyntaxNode};
use super::tree::{Enclosure, Tree, bounds_of};
use crate::error::Fault;
use crate::value::Fold;

// As in a C library's Unicode locale: foreign digits are letters, and no-break spaces no spaces.
const ALNUM: &str = r"\p{Alphabetic}\p{Nd}";
const SPACE: &str = r"\s--[\x85\xA0\u2007\u202F]";

const CLASSES: ClassNames = ClassNames(&[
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

const SHORTHANDS: ClassNames =
    ClassNames(&[("d", "0-9"), ("s", SPACE), ("w", r"\p{Alphabetic}\p{Nd}_")]);

pub(super) fn read(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>) -> Result<(), Fault> {
    if tree.fold == Fold::None {
        tree.fold = Fold::Lower;
    }
    loop {
        let start = cursor.at;
        let Some(character) = cursor.next() else { return Ok(()) };
        match character {
            '|' => tree.branch(),
            '(' if cursor.eat("?") => extension(cursor, tree, start),
            '(' => tree.open_capture(cursor, start, None),
            ')' if tree.close(cursor)? => Ok(()),
            '*' | '+' | '?' => {
                end_repeat(cursor, start)?;
                tree.repeat(cursor, start, Repeat::greedy(bounds_of(character)))
            }
            '{' => braces(cursor, tree, start),
            '[' => set(cursor, tree, start),
            '.' => tree.dot(),
            '^' => tree.look(Look::Start),
            '$' => tree.look(Look::End),
            '\\' => escape(cursor, tree, start),
            _ => tree.character(character),
        }?;
    }
}

/// Reads on after `(?`.
fn extension(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    if ["=", "!", "<=", "<!"].iter().any(|mark| cursor.eat(mark)) {
        return Err(cursor.error(start, "is look-around, which TRE lacks", "use two tests"));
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
            Some(':') => {
                return tree.open(cursor, start, Enclosure::Plain).map(|()| tree.flags = flags);
            }
            Some('#') => _ = cursor.take_while(|character| character != ')'),
            Some(')') => {
                tree.flags = flags;
                tree.end_piece();
                return Ok(());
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
fn braces(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    let braces = braces::read(cursor, start)?;
    end_repeat(cursor, start)?;
    match braces {
        Braces::Bounds(least, most) => tree.repeat(cursor, start, Repeat::greedy((least, most))),
        Braces::Edits(_) if tree.power == Power::Backtracking => Err(both_kinds(cursor, start)),
        Braces::Edits(_) if tree.last().is_some_and(SyntaxNode::has_edits) => {
            let help = "keep either the inner braces or the outer ones";
            Err(cursor.error(start, "allows edits in a part that already has them", help))
        }
        Braces::Edits(edits) => tree.loosen(cursor, start, edits),
    }
}

/// Reads the `?` that makes a repeat lazy, which never decides whether there is a match.
fn end_repeat(cursor: &mut Cursor<'_>, start: usize) -> Result<(), Fault> {
    if !cursor.eat("?") && (cursor.eat("*") || cursor.eat("+")) {
        return Err(cursor.error(
            start,
            "repeats a repeat",
            "put the first in a group, as in `(a+)*`",
        ));
    }
    Ok(())
}

/// Reads on after a backslash.
fn escape(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    match cursor.escaped(start)? {
        digit @ '0'..='9' => reference(cursor, tree, start, digit as usize - '0' as usize),
        '<' => tree.look(Look::WordStartUnicode),
        '>' => tree.look(Look::WordEndUnicode),
        'b' => {
            let places = [Look::WordUnicode, Look::Start, Look::End].map(SyntaxNode::Look);
            tree.node(SyntaxNode::Branches(places.into()))
        }
        'B' => tree.look(Look::WordUnicodeNegate),
        'Q' => tree.quoted(cursor),
        'x' => {
            let character = match cursor.eat("{") {
                true if cursor.eat("}") => '\0',
                true => cursor.braced_code(start, 16)?,
                false => char::from(cursor.number(16, 2).unwrap_or(0) as u8),
            };
            // A code means that one character, also where case is ignored.
            tree.class(class::single(character))
        }
        letter => match SHORTHANDS.shorthand(letter) {
            Some(class) => tree.class(class),
            None => tree.character(control_character(letter).unwrap_or(letter)),
        },
    }
}

fn reference(
    cursor: &Cursor<'_>,
    tree: &mut Tree<'_>,
    start: usize,
    group: usize,
) -> Result<(), Fault> {
    if !tree.groups.is_closed(group) {
        let help = r"`\1` to `\9` repeat the text of a group, counted by opening brackets";
        Err(cursor.error(start, "refers to no group that ends before it", help))
    } else if tree.power == Power::Edits {
        Err(both_kinds(cursor, start))
    } else {
        tree.reference(Reference { groups: vec![group], fold: Fold::None, unset_is_empty: true })
    }
}

fn both_kinds(cursor: &Cursor<'_>, start: usize) -> Fault {
    cursor.error(start, "gives the pattern both edits and a back-reference", "use two tests")
}

/// Reads on after `[`.
fn set(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, opener: usize) -> Result<(), Fault> {
    let negate = cursor.eat("^");
    let mut members = Vec::new();
    loop {
        let (start, count) = (cursor.at, members.len());
        match cursor.next().ok_or_else(|| cursor.unclosed(opener, ']'))? {
            ']' if count > 0 => return tree.set(members, negate),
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
