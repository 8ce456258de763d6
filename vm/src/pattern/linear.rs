//! Chooses the cheapest method that matches a tree exactly, in linear time.

use regex_syntax::hir::Hir;

use super::plain::Plain;
use super::regex::{Dfa, Effort, Regex};
use super::syntax::{self, Power, Translation};
use super::{Clues, Scratch};
use crate::error::{Fault, Limits};

#[derive(Debug)]
pub(super) enum Linear {
    Plain(Plain),
    Regex(Regex),
}

impl Linear {
    /// The method for the pattern's outline, and what to search a column for.
    pub fn of_outline(
        pattern: &Translation,
        limits: &Limits,
        effort: Effort,
    ) -> Result<(Self, Option<Clues>), Fault> {
        let build = |tree: &Hir| match syntax::as_literal(tree, pattern.fold) {
            Some((anchor, fold, text)) => Ok(Self::plain(Plain::anchored(anchor, &text, fold))),
            None => {
                let regex = Regex::new(tree, limits, effort)?;
                // An anchored DFA gives up sooner than a search does.
                let is_searched =
                    effort == Effort::Thorough && !regex.dfa().is_some_and(Dfa::is_anchored);
                Ok((Linear::Regex(regex), is_searched.then(|| Clues::of_tree(tree)).flatten()))
            }
        };
        match build(&pattern.outline()) {
            // Another engine has the last word, and can do without this help.
            Err(_) if pattern.power != Power::Automaton => build(&Hir::empty()),
            built => built,
        }
    }

    pub fn plain(plain: Plain) -> (Self, Option<Clues>) {
        let clues = plain.clues();
        (Linear::Plain(plain), clues)
    }

    #[inline]
    pub fn is_match(&self, subject: &[u8], scratch: &mut Scratch) -> bool {
        match self {
            Linear::Plain(plain) => plain.is_match(subject, &mut scratch.subject),
            Linear::Regex(regex) => regex.is_match(subject, scratch),
        }
    }
}
