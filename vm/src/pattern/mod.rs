//! Patterns: their syntaxes, and the matcher chosen for each.

use serde::{Deserialize, Serialize};

use crate::Limits;
use crate::fault::Fault;
use crate::fold::Fold;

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

/// A compiled pattern. It is immutable, so threads share it freely.
#[derive(Debug)]
pub struct Matcher {}

/// What one thread needs to run one [`Matcher`]. It allocates on first use, if at all.
#[derive(Debug, Default)]
pub struct Scratch {}

impl Matcher {
    pub fn new(_pattern: &Pattern, _limits: &Limits) -> Result<Self, Fault> {
        Ok(Self {})
    }

    pub fn is_match(&self, _subject: &[u8], _scratch: &mut Scratch) -> bool {
        false
    }

    /// The pattern as a plain literal, if it is no more than that.
    pub fn literal(&self) -> Option<Literal<'_>> {
        None
    }

    /// The method chosen, for the listing.
    pub fn method(&self) -> &'static str {
        "none"
    }
}

/// Matchers for the patterns that come from variables; small and bounded.
#[derive(Debug, Default)]
pub struct Cache {}

impl Cache {
    pub fn is_match(
        &mut self,
        _style: Style,
        _pattern: &[u8],
        _subject: &[u8],
        _limits: &Limits,
    ) -> Result<bool, Fault> {
        Ok(false)
    }
}
