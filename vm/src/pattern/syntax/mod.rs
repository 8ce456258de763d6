//! Translates each pattern syntax to the tree that `regex-automata` compiles.

mod case;
mod class;
mod cursor;
mod oniguruma;
mod tre;
mod tree;
mod wildcard;

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use self::cursor::Cursor;
use self::tree::Tree;
use super::{Anchor, Style, Syntax, stand_in};
use crate::Limits;
use crate::fault::Fault;
use crate::fold::Fold;

pub(super) fn translate(style: Style, text: &[u8], limits: &Limits) -> Result<Hir, Fault> {
    let text = stand_in::decode(text);
    let mut cursor = Cursor::new(&text);
    let mut tree = Tree::new(style.fold, limits);
    let read = match style.syntax {
        Syntax::Tre => tre::read,
        Syntax::Oniguruma => oniguruma::read,
        Syntax::FileWildcard if cursor.eat("::") => oniguruma::read,
        Syntax::FileWildcard => wildcard::read_file_name,
        Syntax::Wildcard => wildcard::read,
        Syntax::Substring => unreachable!("a substring has no syntax"),
    };
    read(&mut cursor, &mut tree)?;
    tree.finish(&cursor)
}

pub(super) fn too_large(limits: &Limits) -> Fault {
    let most = limits.regex_bytes;
    Fault::limit(format_args!("the pattern compiles to more than {most} bytes"), "regex_bytes")
}

/// The literal that `tree` amounts to, whether with case counting or under `fold`.
pub(super) fn as_literal(tree: &Hir, fold: Fold) -> Option<(Anchor, Fold, Vec<u8>)> {
    let is = |node: &Hir, look| *node.kind() == HirKind::Look(look);
    let nodes = match tree.kind() {
        HirKind::Concat(nodes) => nodes,
        _ => std::slice::from_ref(tree),
    };
    let (anchor, nodes) = match nodes {
        [first, rest @ .., last] if is(first, Look::Start) && is(last, Look::End) => {
            (Anchor::Whole, rest)
        }
        [first, rest @ ..] if is(first, Look::Start) => (Anchor::Start, rest),
        [rest @ .., last] if is(last, Look::End) => (Anchor::End, rest),
        _ => (Anchor::Anywhere, nodes),
    };
    [Fold::None, fold].into_iter().find_map(|fold| Some((anchor, fold, spelling(nodes, fold)?)))
}

/// The text that, compared under `fold`, matches just what `nodes` do.
fn spelling(nodes: &[Hir], fold: Fold) -> Option<Vec<u8>> {
    let mut text = String::new();
    for node in nodes {
        match node.kind() {
            HirKind::Empty => {}
            HirKind::Literal(literal) => {
                let piece = str::from_utf8(&literal.0).ok()?;
                let is_caseless = |character| case::variants(character, fold).literal().is_some();
                piece.chars().all(is_caseless).then(|| text.push_str(piece))?;
            }
            HirKind::Class(Class::Unicode(class)) => {
                let member = class.ranges().first()?.start();
                (*class == case::variants(member, fold)).then(|| text.push(member))?;
            }
            _ => return None,
        }
    }
    text.chars().all(|character| character < stand_in::FIRST).then(|| text.into_bytes())
}
