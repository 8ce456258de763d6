//! Oniguruma's Ruby syntax, with those forms of its Perl syntax that do not clash with it.

mod escape;
mod reference;
mod set;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Look};

use self::escape::Member;
use self::reference::References;
use super::class;
use super::cursor::Cursor;
use super::node::{Repeat, SyntaxNode};
use super::tree::{Enclosure, Tree, bounds_of};
use crate::error::Fault;
use crate::value::Fold;

const MOST_REPEATS: u32 = 100_000;

/// What may follow `(?` to open a group that needs backtracking.
const ENCLOSURES: [(&str, Enclosure); 5] = [
    ("=", Enclosure::Ahead { is_negated: false }),
    ("!", Enclosure::Ahead { is_negated: true }),
    ("<=", Enclosure::Behind { is_negated: false }),
    ("<!", Enclosure::Behind { is_negated: true }),
    (">", Enclosure::Atomic),
];

/// What may follow `(?` and is refused, with its name.
const REFUSED_GROUPS: [(&str, &str); 6] = [
    ("(", "a conditional"),
    ("~", "an absent group"),
    ("{", "a callout"),
    ("P>", "a subexpression call"),
    ("&", "a subexpression call"),
    ("R", "a subexpression call"),
];

pub(super) fn read(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>) -> Result<(), Fault> {
    tree.fold = Fold::Simple;
    tree.flags.dot_skips_newline = true;
    let mut references = References::default();
    loop {
        let start = cursor.at;
        let Some(character) = cursor.next() else { return references.check(tree) };
        match character {
            ' ' | '\t' | '\n' | '\r' | '\x0c' if tree.flags.extended => {}
            '#' if tree.flags.extended => _ = cursor.take_through("\n"),
            '|' => tree.branch()?,
            '(' if cursor.eat("?#") => comment(cursor, start)?,
            '(' if cursor.eat("?P=") => references.read_through(")", cursor, tree, start)?,
            '(' if cursor.eat("?") => extension(cursor, tree, start)?,
            '(' => tree.open_capture(cursor, start, None)?,
            ')' if tree.close(cursor)? => {}
            ')' => {
                return Err(cursor.error(start, "closes no group", r"write `\)` for a plain `)`"));
            }
            '*' | '+' | '?' => {
                check_repeatable(cursor, tree, start)?;
                let repeat =
                    Repeat { is_lazy: cursor.eat("?"), ..Repeat::greedy(bounds_of(character)) };
                match !repeat.is_lazy && cursor.eat("+") {
                    true => tree.possess(cursor, start, repeat)?,
                    false => tree.repeat(cursor, start, repeat)?,
                }
            }
            '{' => brace(cursor, tree, start)?,
            '[' => {
                let class = set::read(cursor, tree, start)?;
                tree.class(class)?;
            }
            '.' => tree.dot()?,
            '^' => tree.look(Look::StartLF)?,
            '$' => tree.look(Look::EndLF)?,
            '\\' if references.read(cursor, tree, start)? => {}
            '\\' => escape(cursor, tree, start)?,
            _ => tree.character(character)?,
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

/// Reads on after `(?`.
fn extension(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    if let Some((_, enclosure)) = ENCLOSURES.iter().find(|(mark, _)| cursor.eat(mark)) {
        return tree.open(cursor, start, *enclosure);
    }
    if let Some((_, feature)) = REFUSED_GROUPS.iter().find(|(mark, _)| cursor.eat(mark)) {
        return Err(cursor.refuse(start, feature));
    }
    let quotes = [("<", ">"), ("P<", ">"), ("'", "'")];
    let Some((_, closer)) = quotes.iter().find(|(opener, _)| cursor.eat(opener)) else {
        return options(cursor, tree, start);
    };
    let name = name(cursor).filter(|_| cursor.eat(closer)).ok_or_else(|| {
        let help = "write `(?<name>…)`, with letters, digits and `_`, and no digit first";
        cursor.error(start, "does not name a group", help)
    })?;
    tree.open_capture(cursor, start, Some(name))
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let name = cursor.take_while(|character| character.is_alphanumeric() || character == '_');
    name.starts_with(|first: char| !first.is_numeric()).then_some(name)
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
            ':' => return tree.open(cursor, start, Enclosure::Plain).map(|()| tree.flags = flags),
            ')' if cursor.at > start + "(?)".len() => {
                tree.flags = flags;
                tree.end_piece();
                return Ok(());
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
        return tree.character('{');
    };
    let has_comma = cursor.rest()[..ahead.at - cursor.at].contains(',');
    *cursor = ahead;
    cursor.check_bounds(start, bounds, MOST_REPEATS)?;
    check_repeatable(cursor, tree, start)?;
    // After `{n}`, a `?` is a repeat of its own and not the mark of laziness.
    let is_lazy = has_comma && cursor.eat("?");
    tree.repeat(cursor, start, Repeat { is_lazy, ..Repeat::greedy(bounds) })
}

fn check_repeatable(cursor: &Cursor<'_>, tree: &Tree<'_>, start: usize) -> Result<(), Fault> {
    if tree.last().is_none() {
        let help = "write `.*` for any text, or put a backslash before a plain character";
        return Err(cursor.error(start, "has nothing to repeat", help));
    }
    Ok(())
}

/// Reads on after a backslash outside a set.
fn escape(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>, start: usize) -> Result<(), Fault> {
    let before = *cursor;
    match cursor.escaped(start)? {
        'A' => tree.look(Look::Start),
        'z' => tree.look(Look::End),
        'Z' => tree.node(SyntaxNode::FinalNewline),
        'b' => tree.look(Look::WordUnicode),
        'B' => tree.look(Look::WordUnicodeNegate),
        'N' => tree.class(class::all_but_newline()),
        'O' => tree.class(class::any()),
        'R' => tree.node(line_break()),
        'Q' => tree.quoted(cursor),
        'g' if cursor.eat("<") || cursor.eat("'") => {
            Err(cursor.refuse(start, "a subexpression call"))
        }
        'G' => Err(cursor.refuse(start, "the anchor for the start of a search")),
        'K' => Err(cursor.refuse(start, "the keep operator")),
        'X' | 'y' | 'Y' => Err(cursor.refuse(start, "text segment matching")),
        _ => {
            *cursor = before;
            match escape::member(cursor, start)? {
                Member::Character(character) => tree.character(character),
                Member::Class(class) => tree.class(class),
            }
        }
    }
}

/// `\R`, which never takes only the first half of a CRLF.
fn line_break() -> SyntaxNode {
    let others = [('\n', '\x0c'), ('\u{85}', '\u{85}'), ('\u{2028}', '\u{2029}')];
    let others = ClassUnicode::new(others.map(|(first, last)| ClassUnicodeRange::new(first, last)));
    SyntaxNode::Branches(vec![
        SyntaxNode::Sequence(vec![SyntaxNode::exactly('\r'), SyntaxNode::exactly('\n')]),
        SyntaxNode::Sequence(vec![SyntaxNode::exactly('\r'), SyntaxNode::Look(Look::StartCRLF)]),
        SyntaxNode::Class(others),
    ])
}
