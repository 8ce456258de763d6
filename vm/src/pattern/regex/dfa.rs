//! Answers for ASCII text with a small DFA, run over as little of the subject as can be.

use memchr::memchr;
use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind, Look};

use super::landmark::Landmark;
use super::table::{MATCH, NO_MATCH, NOT_ASCII, Transitions};
use crate::value::bitset::those;

/// The bound on each stage of the build, which keeps it to about a millisecond.
const BUILD_BYTES: usize = 64 << 10;

/// From this length on, a vector search for a literal beats stepping the DFA.
const SEARCH_PAYS_FROM: usize = 24;

/// From this length on, the full engine is better at leaving false candidates behind.
const ENGINE_PAYS_FROM: usize = 256;

#[derive(Debug)]
pub(crate) struct Dfa {
    table: Transitions,
    strategy: Strategy,
    is_anchored: bool,
}

#[derive(Debug)]
enum Strategy {
    /// Step from the subject's start.
    Forward,
    /// A match ends with the subject, so step back from there.
    Backward,
    /// A match starts a line. The table tries only the first, so that it can give up early.
    FirstLine,
    /// Step from near the first landmark.
    Skip(Box<Landmark>),
}

impl Dfa {
    /// Gives nothing if the table would be large. `only_ascii` says that no other character can
    /// play a part in a match.
    pub(super) fn new(tree: &Hir, only_ascii: bool) -> Option<Self> {
        let properties = tree.properties();
        let anchored_strategy = if properties.look_set_prefix().contains(Look::Start) {
            Some(Strategy::Forward)
        } else if properties.look_set_suffix().contains(Look::End) {
            Some(Strategy::Backward)
        } else {
            properties.look_set_prefix().contains(Look::StartLF).then_some(Strategy::FirstLine)
        };
        let (kind, anchored) = match anchored_strategy {
            Some(_) => (StartKind::Anchored, Anchored::Yes),
            None => (StartKind::Unanchored, Anchored::No),
        };
        let reverse = matches!(anchored_strategy, Some(Strategy::Backward));
        let source = determinize(&narrowed(tree), kind, reverse)?;
        let start = source.start_state(&start::Config::new().anchored(anchored)).ok()?;
        let table = Transitions::new(&source, start, only_ascii)?;
        let strategy =
            anchored_strategy.or_else(|| Landmark::of(tree).map(Box::new).map(Strategy::Skip));
        Some(Self {
            table,
            is_anchored: anchored == Anchored::Yes,
            strategy: strategy.unwrap_or(Strategy::Forward),
        })
    }

    /// Gives nothing if the subject is better left to the full engine.
    #[inline]
    pub(super) fn is_match(&self, mut subject: &[u8]) -> Option<bool> {
        if let Strategy::Skip(landmark) = &self.strategy
            && subject.len() >= SEARCH_PAYS_FROM
        {
            let Some(start) = landmark.earliest_start(subject) else { return Some(false) };
            // No match starts at the byte before, but an anchor may look at it.
            subject = &subject[start.saturating_sub(1)..];
            if subject.len() >= ENGINE_PAYS_FROM {
                return None;
            }
        }
        let verdict = match self.strategy {
            Strategy::Backward => self.table.backward(subject),
            _ => self.table.forward(subject),
        };
        let may_match_later = matches!(self.strategy, Strategy::FirstLine)
            && verdict == NO_MATCH
            && memchr(b'\n', subject).is_some();
        (verdict != NOT_ASCII && !may_match_later).then_some(verdict == MATCH)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.table.bytes()
    }

    /// Whether it can refuse a subject without reading all of it.
    pub(in crate::pattern) fn gives_up_early(&self) -> bool {
        self.is_anchored && !matches!(self.strategy, Strategy::FirstLine)
    }

    pub(in crate::pattern) fn takes_turns(&self) -> bool {
        self.table.has_pairs() && !matches!(self.strategy, Strategy::Backward)
    }

    /// Of the subjects in `chosen`, those that surely match and those that surely do not.
    pub(crate) fn match_in_turns(&self, subjects: &[&[u8]; 64], mut chosen: u64) -> (u64, u64) {
        if let Strategy::Skip(_) = self.strategy {
            chosen = those(chosen, |index| subjects[index].len() < SEARCH_PAYS_FROM);
        }
        let states = self.table.forward_in_turns(subjects, chosen);
        let [holds, fails] = [MATCH, NO_MATCH].map(|it| those(chosen, |index| states[index] == it));
        match self.strategy {
            Strategy::FirstLine => {
                (holds, those(fails, |index| memchr(b'\n', subjects[index]).is_none()))
            }
            _ => (holds, fails),
        }
    }
}

fn determinize(tree: &Hir, start: StartKind, reverse: bool) -> Option<dense::DFA<Vec<u32>>> {
    let nfa_config = thompson::Config::new()
        .utf8(false)
        .reverse(reverse)
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(BUILD_BYTES));
    let nfa = thompson::Compiler::new().configure(nfa_config).build_from_hir(tree).ok()?;
    let config = dense::Config::new()
        .start_kind(start)
        .accelerate(false)
        .dfa_size_limit(Some(BUILD_BYTES))
        .determinize_size_limit(Some(BUILD_BYTES));
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}

/// A tree that acts alike up to the first byte outside ASCII, and has no large classes.
fn narrowed(tree: &Hir) -> Hir {
    let mut subs = Vec::new();
    for sub in tree.kind().subs() {
        subs.push(narrowed(sub));
    }
    narrowed_node(tree, subs)
}

/// Apart from the recursion, to keep its frames small.
fn narrowed_node(node: &Hir, subs: Vec<Hir>) -> Hir {
    match node.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            // Foreign members leave 0x80 behind, or the DFA would give up before it met one.
            let byte = |character: char| u32::from(character).min(0x80) as u8;
            let ranges = class
                .iter()
                .map(|range| ClassBytesRange::new(byte(range.start()), byte(range.end())));
            Hir::class(Class::Bytes(ClassBytes::new(ranges)))
        }
        HirKind::Look(look) => Hir::look(match look {
            Look::WordUnicode => Look::WordAscii,
            Look::WordUnicodeNegate => Look::WordAsciiNegate,
            Look::WordStartUnicode => Look::WordStartAscii,
            Look::WordEndUnicode => Look::WordEndAscii,
            other => *other,
        }),
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(Hir::concat(subs))),
        HirKind::Alternation(_) => Hir::alternation(subs),
        HirKind::Concat(_) | HirKind::Capture(_) => Hir::concat(subs),
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(Class::Bytes(_)) => node.clone(),
    }
}
