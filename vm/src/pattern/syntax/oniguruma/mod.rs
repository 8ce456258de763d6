//! Oniguruma's Ruby syntax, with those forms of its Perl syntax that do not clash with it.

mod escape;
mod set;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Look};

use self::escape::Member;
use super::class;
use super::cursor::Cursor;
use super::tree::{Tree, bounds_of};
use crate::error::Fault;
use crate::value::Fold;

const MOST_REPEATS: u32 = 100_000;

/// What may follow `(?` and is refused, with its name.
const REFUSED_GROUPS: [(&str, &str); 12] = [
    ("=", "look-around"),
    ("!", "look-around"),
    ("<=", "look-around"),
    ("<!", "look-around"),
    (">", "an atomic group"),
    ("(", "a conditional"),
    ("~", "an absent group"),
    ("{", "a callout"),
    ("P=", "a back-reference"),
    ("P>", "a subexpression call"),
    ("&", "a subexpression call"),
    ("R", "a subexpression call"),
];

pub(super) fn read(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>) -> Result<(), Fault> {
    tree.default_fold(Fold::Upper);
    tree.flags.dot_skips_newline = true;
    let mut captures = 0;
    loop {
        let start = cursor.at;
        let Some(character) = cursor.next() else { return Ok(()) };
        match character {
            ' ' | '\t' | '\n' | '\r' | '\x0c' if tree.flags.extended => {}
            '#' if tree.flags.extended => _ = cursor.take_through("\n"),
            '|' => tree.branch()?,
            '(' if cursor.eat("?#") => comment(cursor, start)?,
            '(' if cursor.eat("?") && !group_name(cursor, start)? => options(cursor, tree, start)?,
            '(' => {
                captures += 1;
                tree.open(cursor, start, tree.flags)?;
            }
            ')' if tree.close(cursor)? => {}
            ')' => {
                return Err(cursor.error(start, "closes no group", r"write `\)` for a plain `)`"));
            }
            '*' | '+' | '?' => {
                if !cursor.eat("?") && cursor.eat("+") {
                    return Err(cursor.refuse(start, "a possessive repeat"));
                }
                repeat(cursor, tree, start, bounds_of(character))?;
            }
            '{' => brace(cursor, tree, start)?,
            '[' => {
                let class = set::read(cursor, tree, start)?;
                tree.class(cursor, class)?;
            }
            '.' => tree.dot(cursor)?,
            '^' => tree.look(cursor, Look::StartLF)?,
            '$' => tree.look(cursor, Look::EndLF)?,
            '\\' => escape(cursor, tree, start, captures)?,
            _ => tree.character(cursor, character)?,
        }
    }
}

/// Reads on after `(?#`.
fn comment(cursor: &mut Cursor<'_>, start: usize) -> Result<(), Fault> {
    loop {
        match cursor.next() {
            Some(')') => return Ok(()),
            Some('\\') => _ = cursor.next(),
            Some(_) => {}
            None => return Err(cursor.unclosed(start, ')')),
        }
    }
}

/// Reads a group's name after `(?`, and says whether there was one.
fn group_name(cursor: &mut Cursor<'_>, start: usize) -> Result<bool, Fault> {
    if let Some((_, feature)) = REFUSED_GROUPS.iter().find(|(mark, _)| cursor.eat(mark)) {
        return Err(cursor.refuse(start, feature));
    }
    let quotes = [("<", ">"), ("P<", ">"), ("'", "'")];
    let Some((_, closer)) = quotes.iter().find(|(opener, _)| cursor.eat(opener)) else {
        return Ok(false);
    };
    let name = cursor.take_while(|character| character.is_alphanumeric() || character == '_');
    if name.starts_with(|first: char| !first.is_numeric()) && cursor.eat(closer) {
        return Ok(true);
    }
    let help = "write `(?<name>…)`, with letters, digits and `_`, and no digit first";
    Err(cursor.error(start, "does not name a group", help))
}

/// Reads the options after `(?`, which either open a group or last to the end of this one.
fn options(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    let mut flags = tree.flags;
    let mut on = true;
    loop {
        match cursor.next().ok_or_else(|| cursor.unclosed(start, ')'))? {
            'i' => flags.ignore_case = on,
            'm' | 's' => flags.dot_skips_newline = !on,
            'x' => flags.extended = on,
            '-' => on = false,
            ':' => return tree.open(cursor, start, flags),
            ')' if cursor.at > start + "(?)".len() => {
                tree.flags = flags;
                return tree.end_piece(cursor);
            }
            '0'..='9' | '+' => return Err(cursor.refuse(start, "a subexpression call")),
            _ => {
                return Err(cursor.error(
                    start,
                    "is not an option",
                    "the options are i, m, s and x",
                ));
            }
        }
    }
}

/// Reads on after `{`, which is a plain character unless a whole repeat follows.
fn brace(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    let mut ahead = *cursor;
    let Some(bounds) = ahead.bounds().filter(|_| ahead.eat("}")) else {
        return tree.character(cursor, '{');
    };
    let has_comma = cursor.rest()[..ahead.at - cursor.at].contains(',');
    *cursor = ahead;
    cursor.check_bounds(start, bounds, MOST_REPEATS)?;
    // After `{n}`, a `?` is a repeat of its own and not the mark of laziness.
    if has_comma {
        cursor.eat("?");
    }
    repeat(cursor, tree, start, bounds)
}

fn repeat(
    cursor: &Cursor<'_>,
    tree: &mut Tree<'_>,
    start: usize,
    bounds: (u32, Option<u32>),
) -> Result<(), Fault> {
    if !tree.can_repeat() {
        let help = "write `.*` for any text, or put a backslash before a plain character";
        return Err(cursor.error(start, "has nothing to repeat", help));
    }
    tree.repeat(cursor, start, bounds)
}

/// Reads on after a backslash outside a set. `captures` groups have been opened before it.
fn escape(
    cursor: &mut Cursor<'_>,
    tree: &mut Tree<'_>,
    start: usize,
    captures: u32,
) -> Result<(), Fault> {
    let mut ahead = *cursor;
    // A greater number than these is an octal code.
    if cursor.peek() != Some('0')
        && ahead.number(10, usize::MAX).is_some_and(|number| number <= captures.max(9))
    {
        return Err(ahead.refuse(start, "a back-reference"));
    }
    let before = *cursor;
    match cursor.escaped(start)? {
        'A' => tree.look(cursor, Look::Start),
        'z' => tree.look(cursor, Look::End),
        'Z' => tree.end_or_final_newline(cursor, start),
        'b' => tree.look(cursor, Look::WordUnicode),
        'B' => tree.look(cursor, Look::WordUnicodeNegate),
        'N' => tree.class(cursor, class::all_but_newline()),
        'O' => tree.class(cursor, class::any()),
        'R' => tree.node(cursor, line_break()),
        'Q' => tree.quoted(cursor),
        'k' if cursor.eat("<") || cursor.eat("'") => Err(cursor.refuse(start, "a back-reference")),
        'g' if cursor.eat("<") || cursor.eat("'") => {
            Err(cursor.refuse(start, "a subexpression call"))
        }
        'G' => Err(cursor.refuse(start, "the anchor for the start of a search")),
        'K' => Err(cursor.refuse(start, "the keep operator")),
        'X' | 'y' | 'Y' => Err(cursor.refuse(start, "text segment matching")),
        _ => {
            *cursor = before;
            match escape::member(cursor, start)? {
                Member::Character(character) => tree.character(cursor, character),
                Member::Class(class) => tree.class(cursor, class),
            }
        }
    }
}

/// `\R`, which never takes only the first half of a CRLF.
fn line_break() -> Hir {
    let others = [('\n', '\x0c'), ('\u{85}', '\u{85}'), ('\u{2028}', '\u{2029}')];
    let others = ClassUnicode::new(others.map(|(first, last)| ClassUnicodeRange::new(first, last)));
    Hir::alternation(vec![
        Hir::literal(*b"\r\n"),
        Hir::concat(vec![Hir::literal(*b"\r"), Hir::look(Look::StartCRLF)]),
        Hir::class(Class::Unicode(others)),
    ])
}
