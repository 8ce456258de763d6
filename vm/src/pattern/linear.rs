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
        let build = |tree: &Hir| {
            if let Some((anchor, fold, text)) = syntax::as_literal(tree, pattern.fold) {
                return Ok(Self::plain(Plain::anchored(anchor, &text, fold)));
            }
            if let Some((anchor, fold, text)) = syntax::as_line_literal(tree, pattern.fold) {
                return Ok(Self::plain(Plain::in_a_line(anchor, &text, fold)));
            }
            let regex = Regex::new(tree, limits, effort)?;
            let clues = (effort == Effort::Thorough).then(|| Clues::of_tree(tree)).flatten();
            let only_in_short_texts = regex.dfa().is_some_and(Dfa::gives_up_early);
            Ok((Linear::Regex(regex), clues.map(|it| Clues { only_in_short_texts, ..it })))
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
