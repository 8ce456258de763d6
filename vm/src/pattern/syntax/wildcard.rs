//! Wildcards: the plain kind, and those of 4DOS file names.

use regex_syntax::hir::{ClassUnicodeRange, Look};

use super::class;
use super::cursor::Cursor;
use super::node::SyntaxNode;
use super::tree::Tree;
use crate::error::Fault;

pub(super) fn read(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>) -> Result<(), Fault> {
    tree.look(Look::Start)?;
    while let Some(character) = cursor.peek() {
        if is_wild(character) {
            let (least, most) = wild_run(cursor);
            tree.node(any_characters(least, most))?;
        } else {
            cursor.next();
            tree.character(character)?;
        }
    }
    tree.look(Look::End)
}

pub(super) fn read_file_name(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>) -> Result<(), Fault> {
    let last_closer = cursor.rest().rfind(']').unwrap_or(0);
    tree.look(Look::Start)?;
    while let Some(character) = cursor.peek() {
        if is_wild(character) {
            let (least, most) = wild_run(cursor);
            let ends_part = matches!(cursor.peek(), None | Some('.'));
            tree.node(any_characters(if ends_part { 0 } else { least }, most))?;
        } else if cursor.rest() == ".*" {
            cursor.eat(".*");
            let extension =
                SyntaxNode::Sequence(vec![SyntaxNode::exactly('.'), any_characters(0, None)]);
            tree.node(extension.repeated(0, Some(1)))?;
        } else if cursor.at < last_closer && !cursor.rest().starts_with("[]") && cursor.eat("[") {
            set(cursor, tree)?;
        } else {
            cursor.next();
            tree.character(character)?;
        }
    }
    tree.look(Look::End)
}

fn is_wild(character: char) -> bool {
    matches!(character, '*' | '?')
}

/// Reads a run of `*` and `?` as the least and the most characters that it matches.
fn wild_run(cursor: &mut Cursor<'_>) -> (u32, Option<u32>) {
    let run = cursor.take_while(is_wild);
    let marks = u32::try_from(run.matches('?').count()).unwrap_or(u32::MAX);
    (marks, (!run.contains('*')).then_some(marks))
}

fn any_characters(least: u32, most: Option<u32>) -> SyntaxNode {
    SyntaxNode::Class(class::any()).repeated(least, most)
}

/// Reads a set that is known to be closed, after its `[`.
fn set(cursor: &mut Cursor<'_>, tree: &mut Tree<'_>) -> Result<(), Fault> {
    let negate = cursor.eat("!");
    let mut members = Vec::new();
    loop {
        let start = cursor.at;
        members.push(match cursor.next() {
            None | Some(']') => return tree.set(members, negate),
            Some('?') => ClassUnicodeRange::new('\0', char::MAX),
            Some(first) => class::range_from(cursor, start, first)?,
        });
        tree.charge(1)?;
    }
}
