//! Runs any pattern in linear time: by a small DFA where that is best, or else by the full engine.

use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::{Input, meta};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::dfa::Dfa;
use super::{Scratch, stand_in, syntax};
use crate::Limits;
use crate::fault::{ErrorKind, Fault};

/// From this length on, the full engine's vector search for a literal beats stepping a DFA.
const PREFILTER_PAYS_FROM: usize = 24;

/// How much work to spend on building a matcher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// The pattern may serve only once.
    Quick,
    Thorough,
}

#[derive(Debug)]
pub(super) struct Regex {
    dfa: Option<Box<Dfa>>,
    /// Only subjects shorter than this go to the DFA.
    dfa_below: usize,
    engine: meta::Regex,
    /// Whether invalid bytes need their stand-ins. If not, they just match nothing.
    needs_stand_ins: bool,
}

impl Regex {
    pub(super) fn new(tree: &Hir, limits: &Limits, effort: Effort) -> Result<Self, Fault> {
        let config = meta::Config::new()
            .nfa_size_limit(Some(limits.regex_bytes))
            .which_captures(WhichCaptures::Implicit)
            .dfa(false);
        let built = meta::Builder::new().configure(config).build_from_hir(tree);
        let engine = built.map_err(|error| match error.size_limit() {
            Some(_) => syntax::too_large(limits),
            None => Fault::new(ErrorKind::Pattern, format!("cannot compile the pattern: {error}")),
        })?;

        // What counts as a word boundary depends on the characters at both sides of it.
        let highest = match tree.properties().look_set().contains_word() {
            true => char::MAX,
            false => highest_character(tree),
        };
        let dfa = match effort {
            Effort::Quick => None,
            Effort::Thorough => Dfa::new(tree, highest.is_ascii()).map(Box::new),
        };
        let dfa_below = match &dfa {
            Some(dfa) if !dfa.is_anchored() && engine.is_accelerated() => PREFILTER_PAYS_FROM,
            _ => usize::MAX,
        };
        Ok(Self { dfa, dfa_below, engine, needs_stand_ins: highest >= stand_in::FIRST })
    }

    #[inline]
    pub(super) fn is_match(&self, subject: &[u8], scratch: &mut Scratch) -> bool {
        if subject.len() < self.dfa_below
            && let Some(dfa) = &self.dfa
            && let Some(answer) = dfa.is_match(subject)
        {
            return answer;
        }
        self.run_engine(subject, scratch)
    }

    fn run_engine<'a>(&self, mut subject: &'a [u8], scratch: &'a mut Scratch) -> bool {
        if self.needs_stand_ins && !subject.is_ascii() && str::from_utf8(subject).is_err() {
            scratch.subject.clear();
            stand_in::write(subject, |piece| scratch.subject.extend_from_slice(piece.as_bytes()));
            subject = &scratch.subject;
        }
        // With a cache of our own, the engine never touches the pool that threads would share.
        let cache = scratch.regex.get_or_insert_with(|| Box::new(self.engine.create_cache()));
        self.engine.search_half_with(cache, &Input::new(subject).earliest(true)).is_some()
    }

    pub(super) fn method(&self) -> &'static str {
        if self.dfa.is_some() { "dfa" } else { "regex" }
    }
}

/// The highest character that can be part of a match.
fn highest_character(tree: &Hir) -> char {
    let mut highest = '\0';
    let mut pending = vec![tree];
    while let Some(node) = pending.pop() {
        let own = match node.kind() {
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().max(),
            HirKind::Class(Class::Unicode(class)) => class.ranges().last().map(|range| range.end()),
            _ => None,
        };
        highest = highest.max(own.unwrap_or('\0'));
        pending.extend(node.kind().subs());
    }
    highest
}
