//! Translates each pattern syntax to the tree that `regex-automata` compiles.

mod case;
mod class;
mod cursor;
mod oniguruma;
mod shape;
mod tre;
mod tree;
mod wildcard;

use regex_syntax::hir::Hir;

use self::cursor::Cursor;
use self::tree::Tree;
use super::{Style, Syntax, stand_in};
use crate::error::{Fault, Limits};

pub(super) use self::shape::{as_literal, pieces};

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
    tree.finish(&cursor).map(shape::trimmed)
}

pub(super) fn too_large(limits: &Limits) -> Fault {
    let most = limits.regex_bytes;
    Fault::limit(format_args!("the pattern compiles to more than {most} bytes"), "regex_bytes")
}
