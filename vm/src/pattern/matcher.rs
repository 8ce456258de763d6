//! Chooses the cheapest method that matches a pattern exactly.

use regex_automata::meta;

use super::plain::{Plain, has_only_stars};
use super::regex::{Dfa, Effort, Regex};
use super::{Anchor, Clues, Literal, Pattern, Style, Syntax, syntax};
use crate::error::{Fault, Limits};

/// A compiled pattern. It is immutable, so threads share it freely.
#[derive(Debug)]
pub struct Matcher {
    method: Method,
    names_only: bool,
    clues: Option<Clues>,
}

#[derive(Debug)]
enum Method {
    Plain(Plain),
    Regex(Regex),
}

/// What one thread needs to run one [`Matcher`]. It allocates on first use, if at all.
#[derive(Debug, Default)]
pub struct Scratch {
    /// A copy of the subject, folded or with stand-ins for its invalid bytes.
    pub(super) subject: Vec<u8>,
    /// One for each of a regex's engines.
    pub(super) regex: [Option<Box<meta::Cache>>; 2],
}

impl Matcher {
    pub fn new(pattern: &Pattern, limits: &Limits) -> Result<Self, Fault> {
        Self::build(pattern.style, &pattern.text, limits, Effort::Thorough)
    }

    pub(super) fn build(
        style: Style,
        text: &[u8],
        limits: &Limits,
        effort: Effort,
    ) -> Result<Self, Fault> {
        let mut clues = None;
        let method = if style.syntax == Syntax::Substring {
            Method::Plain(Plain::substring(text, style.fold))
        } else if has_only_stars(style.syntax, text) {
            Method::Plain(Plain::stars(text, style.fold))
        } else {
            let tree = syntax::translate(style, text, limits)?;
            match syntax::as_literal(&tree, style.fold) {
                Some((anchor, fold, text)) => Method::Plain(Plain::anchored(anchor, &text, fold)),
                None => {
                    let regex = Regex::new(&tree, limits, effort)?;
                    // An anchored DFA gives up sooner than a search does.
                    let is_searched =
                        effort == Effort::Thorough && !regex.dfa().is_some_and(Dfa::is_anchored);
                    clues = is_searched.then(|| Clues::of_tree(&tree)).flatten();
                    Method::Regex(regex)
                }
            }
        };
        if let Method::Plain(plain) = &method {
            clues = plain.clues();
        }
        let clues = clues.map(|it| if style.names_only { it.only_needed() } else { it });
        Ok(Self { method, names_only: style.names_only, clues })
    }

    /// `scratch` must have served no other matcher. The only error is for `regex_steps`.
    #[inline]
    pub fn is_match(
        &self,
        subject: &[u8],
        scratch: &mut Scratch,
        _: &Limits,
    ) -> Result<bool, Fault> {
        let found = match &self.method {
            Method::Plain(plain) => plain.is_match(subject, &mut scratch.subject),
            Method::Regex(regex) => regex.is_match(subject, scratch),
        };
        Ok(if self.names_only { found && is_name(subject) } else { found })
    }

    /// Whether [`is_match`](Self::is_match) can give an error. It never does for a subject that
    /// lacks the clues.
    pub fn can_fail(&self) -> bool {
        match self.method {
            Method::Plain(_) | Method::Regex(_) => false,
        }
    }

    /// The pattern as a plain literal, if it is no more than that.
    pub fn literal(&self) -> Option<Literal<'_>> {
        let Method::Plain(plain) = &self.method else { return None };
        // Whatever equals a name is one, unless a foreign letter folds into it.
        let implies_name = |literal: &Literal<'_>| {
            literal.anchor == Anchor::Whole && !literal.fold.is_unicode() && is_name(literal.text)
        };
        plain.literal().filter(|literal| !self.names_only || implies_name(literal))
    }

    /// What to search a column for, if that pays.
    pub(crate) fn clues(&self) -> Option<&Clues> {
        self.clues.as_ref()
    }

    /// Its DFA, if that can match many subjects at once.
    pub(crate) fn for_many(&self) -> Option<&Dfa> {
        let Method::Regex(regex) = &self.method else { return None };
        regex.dfa().filter(|dfa| dfa.takes_turns() && !self.names_only)
    }

    /// The method chosen, for the listing.
    pub fn method(&self) -> &'static str {
        match &self.method {
            Method::Plain(plain) => plain.method(),
            Method::Regex(regex) => regex.method(),
        }
    }
}

pub(super) fn is_name(text: &[u8]) -> bool {
    let belongs =
        |byte: &u8| byte.is_ascii_alphanumeric() | matches!(byte, b'#' | b'@' | b'&' | b'_');
    text.first().is_some_and(|first| !first.is_ascii_digit()) && text.iter().all(belongs)
}
