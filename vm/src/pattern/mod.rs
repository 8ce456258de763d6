//! Patterns: their syntaxes, and the matcher chosen for each.

mod anchor;
mod approximate;
mod backtrack;
mod cache;
mod case;
mod clues;
mod compiled;
mod linear;
mod locator;
mod plain;
mod recent;
mod regex;
mod required;
mod set;
mod stand_in;
mod steps;
mod substring;
mod syntax;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::error::Limits;
use crate::value::Fold;

pub use cache::Cache;
pub(crate) use clues::{Clues, Letter};
pub use compiled::{CompiledPattern, Scratch};
pub(crate) use locator::Groups;
pub use locator::Locator;
pub(crate) use recent::Recent;
pub(crate) use regex::Dfa;
pub(crate) use required::{EDGE, Required, spell_plainly};
pub(crate) use substring::Substring;

/// How a pattern's text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Syntax {
    /// Plain bytes that occur anywhere in the subject. When case is ignored, both sides end at
    /// their first NUL, as with C's `strcasestr`.
    Substring,
    /// `*` and `?`, matching the whole subject.
    Wildcard,
    /// The wildcards of 4DOS file names: also sets, a `?` that may match nothing, and `::regex`.
    FileWildcard,
    /// POSIX extended syntax as TRE reads it, searched for anywhere.
    Tre,
    /// Oniguruma's Ruby syntax, searched for anywhere.
    Oniguruma,
}

/// All that decides what a pattern's text means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Style {
    pub syntax: Syntax,
    pub fold: Fold,
    /// Only a subject of ASCII letters, digits and `#@&_` that starts with no digit can match.
    pub names_only: bool,
}

impl Style {
    pub const fn new(syntax: Syntax, fold: Fold) -> Self {
        Self { syntax, fold, names_only: false }
    }
}

/// A pattern as it is written and saved.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pattern {
    pub style: Style,
    pub text: Box<[u8]>,
}

impl Pattern {
    /// As [`CompiledPattern::can_fail`], without the work of compiling. A bad pattern can.
    pub fn can_fail(&self) -> bool {
        self.style.syntax != Syntax::Substring
            && !syntax::translate(self.style, &self.text, &Limits::default())
                .is_ok_and(|it| it.power == syntax::Power::Automaton)
    }
}

/// Where a literal must stand in the subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Whole,
    Start,
    End,
    Anywhere,
}

/// A pattern that matches just if the folded subject has the folded `text` at `anchor`.
#[derive(Clone, Copy, Debug)]
pub struct Literal<'a> {
    pub anchor: Anchor,
    pub fold: Fold,
    /// Already folded.
    pub text: &'a [u8],
}
