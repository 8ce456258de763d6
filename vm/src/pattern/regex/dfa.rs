//! Answers for ASCII text with a small DFA, run over as little of the subject as can be.

use memchr::memchr;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::prefilter::Prefilter;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind, Look};

use super::table::{MATCH, NO_MATCH, NOT_ASCII, Table};
use crate::pattern::{stand_in, syntax};

/// The bound on each stage of the build, which keeps it to about a millisecond.
const BUILD_BYTES: usize = 64 << 10;

/// From this length on, a vector search for a literal beats stepping the DFA.
const SEARCH_PAYS_FROM: usize = 24;

/// From this length on, the full engine is better at leaving false candidates behind.
const ENGINE_PAYS_FROM: usize = 256;

/// How many of a pattern's first pieces are tried as the start of a required literal.
const MOST_PIECES: usize = 8;

#[derive(Debug)]
pub(super) struct Dfa {
    table: Table,
    plan: Plan,
}

#[derive(Debug)]
enum Plan {
    /// Step from the subject's start.
    Forward,
    /// A match ends with the subject, so step back from there.
    Backward,
    /// A match starts a line. The table tries only the first, so that it can give up early.
    FirstLine,
    /// A match starts with one of these literals.
    SkipTo(Prefilter),
    /// A match holds one of these literals.
    Require(Prefilter),
}

impl Dfa {
    /// Gives nothing if the table would be large. `only_ascii` says that no other character can
    /// play a part in a match.
    pub(super) fn new(tree: &Hir, only_ascii: bool) -> Option<Self> {
        let properties = tree.properties();
        let anchored_plan = if properties.look_set_prefix().contains(Look::Start) {
            Some(Plan::Forward)
        } else if properties.look_set_suffix().contains(Look::End) {
            Some(Plan::Backward)
        } else {
            properties.look_set_prefix().contains(Look::StartLF).then_some(Plan::FirstLine)
        };
        let (kind, anchored) = match anchored_plan {
            Some(_) => (StartKind::Anchored, Anchored::Yes),
            None => (StartKind::Unanchored, Anchored::No),
        };
        let reverse = matches!(anchored_plan, Some(Plan::Backward));
        let source = determinize(&narrowed(tree), kind, reverse)?;
        let start = source.start_state(&start::Config::new().anchored(anchored)).ok()?;
        let table = Table::new(&source, start, only_ascii)?;
        Some(Self { table, plan: anchored_plan.unwrap_or_else(|| unanchored_plan(tree)) })
    }

    /// Gives nothing if the subject is better left to the full engine.
    #[inline]
    pub(super) fn is_match(&self, mut subject: &[u8]) -> Option<bool> {
        if let Plan::SkipTo(literals) | Plan::Require(literals) = &self.plan
            && subject.len() >= SEARCH_PAYS_FROM
        {
            let Some(found) = literals.find(subject, (0..subject.len()).into()) else {
                return Some(false);
            };
            if let Plan::SkipTo(_) = self.plan {
                // No match starts at the byte before, but an anchor may look at it.
                subject = &subject[found.start.saturating_sub(1)..];
            }
            if subject.len() >= ENGINE_PAYS_FROM {
                return None;
            }
        }
        let verdict = match self.plan {
            Plan::Backward => self.table.backward(subject),
            _ => self.table.forward(subject),
        };
        let may_match_later = matches!(self.plan, Plan::FirstLine)
            && verdict == NO_MATCH
            && memchr(b'\n', subject).is_some();
        (verdict != NOT_ASCII && !may_match_later).then_some(verdict == MATCH)
    }
}

fn unanchored_plan(tree: &Hir) -> Plan {
    if let Some(literals) = leading_literals(tree) {
        return Plan::SkipTo(literals);
    }
    let mut inner = syntax::pieces(tree).iter().skip(1).take(MOST_PIECES);
    inner.find_map(leading_literals).map_or(Plan::Forward, Plan::Require)
}

/// A fast search for the literals that a match of `tree` can start with.
fn leading_literals(tree: &Hir) -> Option<Prefilter> {
    let mut sequence = Extractor::new().extract(tree);
    sequence.make_inexact();
    sequence.optimize_for_prefix_by_preference();
    let literals = sequence.literals()?;
    // The subject is searched as it is, with no stand-ins.
    if literals.iter().any(|literal| literal.as_bytes().contains(&stand_in::LEAD_BYTE)) {
        return None;
    }
    Prefilter::new(MatchKind::LeftmostFirst, literals).filter(Prefilter::is_fast)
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
