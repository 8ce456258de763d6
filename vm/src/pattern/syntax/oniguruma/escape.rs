//! The escapes that mean the same inside a set and outside: characters and classes.

use regex_syntax::hir::ClassUnicode;

use crate::error::Fault;
use crate::pattern::stand_in;
use crate::pattern::syntax::class::{self, ClassNames};
use crate::pattern::syntax::cursor::{Cursor, control_character};

pub(super) const CLASSES: ClassNames = ClassNames(&[
    ("alnum", r"\p{Alphabetic}\d"),
    ("alpha", r"\p{Alphabetic}"),
    ("ascii", r"\x00-\x7F"),
    ("blank", r"\t\p{Zs}"),
    ("cntrl", r"\p{Cc}"),
    ("digit", r"\d"),
    ("graph", r"^\s\p{Cc}\p{Cn}"),
    ("lower", r"\p{Lowercase}"),
    ("print", r"[^\s\p{Cc}\p{Cn}]\p{Zs}"),
    ("punct", r"\p{P}"),
    ("space", r"\s"),
    ("upper", r"\p{Uppercase}"),
    ("word", r"\w"),
    ("xdigit", "0-9A-Fa-f"),
]);

const SHORTHANDS: ClassNames =
    ClassNames(&[("d", r"\d"), ("h", "0-9A-Fa-f"), ("s", r"\s"), ("w", r"\w")]);

pub(super) enum Member {
    Character(char),
    Class(ClassUnicode),
}

/// Reads on after the backslash at `start`.
pub(super) fn member(cursor: &mut Cursor<'_>, start: usize) -> Result<Member, Fault> {
    if let Some(code) = byte_code(cursor) {
        let byte = u8::try_from(code).map_err(|_| {
            cursor.error(start, "is more than a byte", r"octal codes end at `\377`")
        })?;
        return Ok(Member::Character(encoded_character(cursor, byte)));
    }
    Ok(Member::Character(match cursor.escaped(start)? {
        letter @ ('p' | 'P') if cursor.eat("{") => {
            return property(cursor, start, letter == 'P').map(Member::Class);
        }
        'x' if cursor.eat("{") => cursor.braced_code(start, 16)?,
        'o' if cursor.eat("{") => cursor.braced_code(start, 8)?,
        'u' => {
            let code = cursor.number(16, 4).filter(|_| cursor.at == start + r"\u0000".len());
            cursor.character_with(start, code)?
        }
        'c' => control(cursor, start)?,
        'C' if cursor.eat("-") => control(cursor, start)?,
        'M' if cursor.eat("-") => {
            let is_control = cursor.eat(r"\C-") || cursor.eat(r"\c");
            let base = if is_control { control(cursor, start)? } else { modified(cursor, start)? };
            char::from(base as u8 | 0x80)
        }
        'b' => '\x08',
        'v' => '\x0b',
        'x' => '\0',
        letter => match SHORTHANDS.shorthand(letter) {
            Some(class) => return Ok(Member::Class(class)),
            None => control_character(letter).unwrap_or(letter),
        },
    }))
}

/// Reads `xHH` or an octal number, if one is next.
fn byte_code(cursor: &mut Cursor<'_>) -> Option<u32> {
    let mut ahead = *cursor;
    let code = if ahead.eat("x") { ahead.number(16, 2) } else { ahead.number(8, 3) };
    code.inspect(|_| *cursor = ahead)
}

/// The character that `first` and the byte codes after it spell in UTF-8, or else `first` alone.
fn encoded_character(cursor: &mut Cursor<'_>, first: u8) -> char {
    let mut ahead = *cursor;
    let mut bytes = vec![first];
    while bytes.len() < (first.leading_ones() as usize).min(4)
        && ahead.eat(r"\")
        && let Some(Ok(byte)) = byte_code(&mut ahead).map(u8::try_from)
    {
        bytes.push(byte);
    }
    let character = str::from_utf8(&bytes).ok().and_then(|text| text.chars().next());
    character.inspect(|_| *cursor = ahead).unwrap_or(stand_in::character(first))
}

/// Reads on after `\c` or `\C-`.
fn control(cursor: &mut Cursor<'_>, start: usize) -> Result<char, Fault> {
    let base = modified(cursor, start)?;
    Ok(if base == '?' { '\x7f' } else { char::from(base as u8 & 0x1f) })
}

/// Reads the ASCII character that a control or meta escape applies to.
fn modified(cursor: &mut Cursor<'_>, start: usize) -> Result<char, Fault> {
    let base = match cursor.eat(r"\") {
        true => cursor.next().map(|letter| control_character(letter).unwrap_or(letter)),
        false => cursor.next(),
    };
    base.filter(char::is_ascii)
        .ok_or_else(|| cursor.error(start, "lacks its ASCII character", r"write it as in `\cA`"))
}

/// Reads on after `\p{` or `\P{`.
fn property(cursor: &mut Cursor<'_>, start: usize, negate: bool) -> Result<ClassUnicode, Fault> {
    let negate = negate != cursor.eat("^");
    let written = cursor
        .take_while(|character| character.is_ascii_alphanumeric() || " -_".contains(character));
    let name = written.replace([' ', '-', '_'], "").to_ascii_lowercase();
    let is_closed = cursor.eat("}");
    let class = CLASSES.get(&name).or_else(|| class::spelt(&format!(r"\p{{{name}}}")));
    class.filter(|_| is_closed).map(|class| class::negated_if(negate, class)).ok_or_else(|| {
        let help =
            r"name a class, a category or a script, as in `\p{Alpha}`, `\p{Lu}` or `\p{Greek}`";
        cursor.error(start, "is not a known character property", help)
    })
}
