//! Translates each pattern syntax to one kind of tree.

mod behind;
mod case;
mod class;
mod cursor;
mod groups;
mod node;
mod oniguruma;
mod regular;
mod shape;
mod tre;
mod tree;
mod wildcard;

use self::cursor::Cursor;
use self::tree::Tree;
use super::{Style, Syntax, stand_in};
use crate::error::{Fault, Limits};

pub(super) use self::node::{Edits, Power, Reference, Repeat, SyntaxNode, Translation};
pub(super) use self::shape::{as_line_literal, as_literal, pieces};

pub(super) fn translate(style: Style, text: &[u8], limits: &Limits) -> Result<Translation, Fault> {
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
