//! Sets in brackets, which nest and intersect.

use std::mem;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::escape::{self, CLASSES, Member};
use crate::error::Fault;
use crate::pattern::syntax::class;
use crate::pattern::syntax::cursor::Cursor;
use crate::pattern::syntax::tree::Tree;

/// A set whose `]` is still to come.
struct Open {
    start: usize,
    negate: bool,
    /// What the operands before the last `&&` have in common.
    common: Option<ClassUnicode>,
    members: Vec<ClassUnicodeRange>,
    first_member: usize,
}

impl Open {
    fn new(cursor: &mut Cursor<'_>, start: usize) -> Self {
        let negate = cursor.eat("^");
        Self { start, negate, common: None, members: Vec::new(), first_member: cursor.at }
    }

    fn add(&mut self, ranges: &[ClassUnicodeRange], tree: &mut Tree<'_>) -> Result<(), Fault> {
        self.members.extend_from_slice(ranges);
        tree.charge(ranges.len())
    }

    /// Ends an operand of `&&`, and takes what all of them have in common.
    fn intersection(&mut self, tree: &mut Tree<'_>) -> Result<ClassUnicode, Fault> {
        let mut class = ClassUnicode::new(mem::take(&mut self.members));
        if let Some(common) = self.common.take() {
            tree.charge(common.ranges().len())?;
            class.intersect(&common);
        }
        Ok(class)
    }
}

/// Reads on after the `[` at `start`.
pub(super) fn read(
    cursor: &mut Cursor<'_>,
    tree: &mut Tree<'_>,
    start: usize,
) -> Result<ClassUnicode, Fault> {
    let mut set = Open::new(cursor, start);
    let mut outer = Vec::new();
    loop {
        let start = cursor.at;
        if start > set.first_member && cursor.eat("]") {
            let (class, negate) = (set.intersection(tree)?, set.negate);
            // Case is ignored once, in the outermost set and before its negation.
            let Some(parent) = outer.pop() else {
                return Ok(class::negated_if(negate, tree.cased(class)?));
            };
            set = parent;
            set.add(class::negated_if(negate, class).ranges(), tree)?;
        } else if cursor.eat("&&") {
            set.common = Some(set.intersection(tree)?);
        } else if let Some(class) = posix_bracket(cursor)? {
            set.add(class.ranges(), tree)?;
        } else if cursor.eat("[") {
            tree.check_nesting(cursor, start, outer.len() + 1)?;
            outer.push(mem::replace(&mut set, Open::new(cursor, start)));
        } else {
            match member(cursor, &set)? {
                Member::Class(class) => set.add(class.ranges(), tree)?,
                Member::Character(first) => {
                    let last = range_end(cursor, &set, start)?.unwrap_or(first);
                    set.add(&[class::range(cursor, start, first, last)?], tree)?;
                }
            }
        }
    }
}

fn member(cursor: &mut Cursor<'_>, set: &Open) -> Result<Member, Fault> {
    let start = cursor.at;
    match cursor.next() {
        Some('\\') => escape::member(cursor, start),
        Some(character) => Ok(Member::Character(character)),
        None => Err(cursor.unclosed(set.start, ']')),
    }
}

/// Reads the `-` and the end of the range that began at `start`, if they follow.
fn range_end(cursor: &mut Cursor<'_>, set: &Open, start: usize) -> Result<Option<char>, Fault> {
    let rest = cursor.rest();
    if rest.starts_with("-&&") || rest.starts_with("-[") || !cursor.eat_range_dash() {
        return Ok(None);
    }
    match member(cursor, set)? {
        Member::Character(last) => Ok(Some(last)),
        Member::Class(_) => Err(cursor.error(
            start,
            "is a range that ends in a class",
            r"write `\-` for a plain `-`",
        )),
    }
}

/// Reads `[:name:]` or `[:^name:]`, if one is next.
fn posix_bracket(cursor: &mut Cursor<'_>) -> Result<Option<ClassUnicode>, Fault> {
    let (start, mut ahead) = (cursor.at, *cursor);
    if !ahead.eat("[:") {
        return Ok(None);
    }
    let negate = ahead.eat("^");
    let name = ahead.take_while(char::is_alphanumeric);
    if name.is_empty() || !ahead.eat(":]") {
        return Ok(None);
    }
    *cursor = ahead;
    let class = CLASSES.get(name).ok_or_else(|| CLASSES.unknown(cursor, start))?;
    Ok(Some(class::negated_if(negate, class)))
}
