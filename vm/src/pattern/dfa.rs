//! A small DFA for ASCII text, stepped in a tight loop over one flat table.

use std::collections::HashMap;

use memchr::memchr;
use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind, Look};

/// The bound on each stage of the build, which keeps it to about a millisecond.
const BUILD_BYTES: usize = 64 << 10;

/// The offset of a row in the table, or one of the verdicts below, which lie past its end.
type State = u16;
const MATCH: State = State::MAX;
const NO_MATCH: State = State::MAX - 1;
const NOT_ASCII: State = State::MAX - 2;

/// The column for the end of the subject.
const END: usize = 0;

#[derive(Debug)]
pub(super) struct Dfa {
    /// The column for each byte.
    columns: [u8; 256],
    /// A row for each state. The first is the start.
    table: Box<[State]>,
    starts: Starts,
}

/// Where a match can begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Starts {
    Subject,
    /// The table tries only the first line, so that it can give up early.
    Lines,
    Anywhere,
}

impl Dfa {
    /// Gives nothing if the table would be large. `only_ascii` says that other characters can play
    /// no part in a match, so that the table may step over them.
    pub(super) fn new(tree: &Hir, only_ascii: bool) -> Option<Self> {
        let prefix = tree.properties().look_set_prefix();
        let (starts, kind, anchored) = if prefix.contains(Look::Start) {
            (Starts::Subject, StartKind::Anchored, Anchored::Yes)
        } else if prefix.contains(Look::StartLF) {
            (Starts::Lines, StartKind::Anchored, Anchored::Yes)
        } else {
            (Starts::Anywhere, StartKind::Unanchored, Anchored::No)
        };
        let source = determinize(&narrowed(tree), kind)?;
        let start = source.start_state(&start::Config::new().anchored(anchored)).ok()?;

        let class =
            |byte: u8| (only_ascii || byte.is_ascii()).then(|| source.byte_classes().get(byte));
        let mut samples: Vec<u8> = Vec::new();
        let mut columns = [0; 256];
        for byte in 0..=u8::MAX {
            if samples.last().is_none_or(|&sample| class(sample) != class(byte)) {
                samples.push(byte);
            }
            columns[usize::from(byte)] = u8::try_from(samples.len()).ok()?;
        }

        let width = samples.len() + 1;
        let mut states = vec![start];
        let mut rows = HashMap::from([(start, 0)]);
        let mut table = Vec::new();
        while let Some(&state) = states.get(table.len() / width) {
            let accepts = source.is_match_state(source.next_eoi_state(state));
            table.push(if accepts { MATCH } else { NO_MATCH });
            for &byte in &samples {
                let next = source.next_state(state, byte);
                table.push(if class(byte).is_none() {
                    NOT_ASCII
                } else if source.is_match_state(next) {
                    MATCH
                } else if source.is_dead_state(next) {
                    NO_MATCH
                } else {
                    *rows.entry(next).or_insert_with(|| {
                        states.push(next);
                        ((states.len() - 1) * width) as State
                    })
                });
            }
        }
        let fits = table.len() <= usize::from(NOT_ASCII);
        fits.then(|| Self { columns, table: table.into(), starts })
    }

    pub(super) fn is_anchored(&self) -> bool {
        self.starts != Starts::Anywhere
    }

    /// Gives nothing if the answer depends on a character outside ASCII, or on a later line.
    #[inline]
    pub(super) fn is_match(&self, subject: &[u8]) -> Option<bool> {
        let verdict = self.run(subject);
        let may_match_later =
            self.starts == Starts::Lines && verdict != MATCH && memchr(b'\n', subject).is_some();
        (verdict != NOT_ASCII && !may_match_later).then_some(verdict == MATCH)
    }

    #[inline]
    fn run(&self, subject: &[u8]) -> State {
        let mut state: State = 0;
        for &byte in subject {
            let column = usize::from(self.columns[usize::from(byte)]);
            // The bounds check doubles as the test for a verdict.
            match self.table.get(usize::from(state) + column) {
                Some(&next) => state = next,
                None => return state,
            }
        }
        self.table.get(usize::from(state) + END).copied().unwrap_or(state)
    }
}

fn determinize(tree: &Hir, start: StartKind) -> Option<dense::DFA<Vec<u32>>> {
    let nfa_config = thompson::Config::new()
        .utf8(false)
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
