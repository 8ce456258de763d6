//! Sets of characters.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::cursor::Cursor;
use crate::error::Fault;

pub(super) fn single(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
}

pub(super) fn any() -> ClassUnicode {
    negated_if(true, ClassUnicode::empty())
}

pub(super) fn all_but_newline() -> ClassUnicode {
    negated_if(true, single('\n'))
}

pub(super) fn negated_if(negate: bool, mut class: ClassUnicode) -> ClassUnicode {
    if negate {
        class.negate();
    }
    class
}

/// The range that was read from `start` on.
pub(super) fn range(
    cursor: &Cursor<'_>,
    start: usize,
    first: char,
    last: char,
) -> Result<ClassUnicodeRange, Fault> {
    if first > last {
        return Err(cursor.error(
            start,
            "is a range that runs backwards",
            "put the lower character first",
        ));
    }
    Ok(ClassUnicodeRange::new(first, last))
}

/// Reads the rest of a range in a set that knows no escapes. Without one, `first` stands alone.
pub(super) fn range_from(
    cursor: &mut Cursor<'_>,
    start: usize,
    first: char,
) -> Result<ClassUnicodeRange, Fault> {
    let last = if cursor.eat_range_dash() { cursor.next() } else { None };
    range(cursor, start, first, last.unwrap_or(first))
}

/// The set that `members` spells between brackets in the syntax of `regex-syntax`, which is the
/// only way to its Unicode tables.
pub(super) fn spelt(members: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(&format!("[{members}]")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.chars().next().map(single),
        _ => None,
    }
}

/// The names of sets, each with its members as [`spelt`] takes them.
pub(super) struct ClassNames(pub(super) &'static [(&'static str, &'static str)]);

impl ClassNames {
    pub(super) fn get(&self, name: &str) -> Option<ClassUnicode> {
        spelt(self.0.iter().find(|(known, _)| *known == name)?.1)
    }

    /// The set for the escape `letter`; its upper case is the opposite.
    pub(super) fn shorthand(&self, letter: char) -> Option<ClassUnicode> {
        let class = self.get(letter.to_ascii_lowercase().encode_utf8(&mut [0; 4]))?;
        Some(negated_if(letter.is_ascii_uppercase(), class))
    }

    /// The text read from `start` on is none of these names.
    pub(super) fn unknown(&self, cursor: &Cursor<'_>, start: usize) -> Fault {
        let names: Vec<&str> = self.0.iter().map(|&(name, _)| name).collect();
        let help = format!("write `[:name:]` with one of {}", names.join(", "));
        cursor.error(start, "is not a character class", help)
    }
}
