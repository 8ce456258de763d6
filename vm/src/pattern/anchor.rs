//! Tests the anchors with the code that the automata use, so that all engines agree on them.

use regex_automata::util::look::{Look, LookMatcher};
use regex_syntax::hir;

pub(super) fn of(look: hir::Look) -> Look {
    match look {
        hir::Look::Start => Look::Start,
        hir::Look::End => Look::End,
        hir::Look::StartLF => Look::StartLF,
        hir::Look::EndLF => Look::EndLF,
        hir::Look::StartCRLF => Look::StartCRLF,
        hir::Look::WordUnicode => Look::WordUnicode,
        hir::Look::WordUnicodeNegate => Look::WordUnicodeNegate,
        hir::Look::WordStartUnicode => Look::WordStartUnicode,
        hir::Look::WordEndUnicode => Look::WordEndUnicode,
        other => unreachable!("no syntax has the anchor {other:?}"),
    }
}

#[inline]
pub(super) fn holds(look: Look, text: &str, at: usize) -> bool {
    LookMatcher::new().matches(look, text.as_bytes(), at)
}
