//! Literals that every match holds, which a vector search finds faster than any automaton.

use regex_automata::MatchKind;
use regex_automata::util::prefilter::Prefilter;
use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::pattern::{stand_in, syntax};

/// How many of a pattern's first pieces are tried as the landmark.
const MOST_PIECES: usize = 8;

#[derive(Debug)]
pub(super) struct Landmark {
    literals: Prefilter,
    /// The bytes that a match may have before its landmark.
    leads_up: [bool; 256],
}

impl Landmark {
    pub(super) fn of(tree: &Hir) -> Option<Self> {
        let pieces = syntax::pieces(tree);
        (0..pieces.len().min(MOST_PIECES)).find_map(|index| {
            let (before, rest) = pieces.split_at(index);
            // One literal is found faster than its many continuations.
            let alone =
                matches!(rest[0].kind(), HirKind::Literal(_)).then(|| leading_literals(&rest[0]));
            let literals =
                alone.flatten().or_else(|| leading_literals(&Hir::concat(rest.to_vec())))?;
            Some(Self { literals, leads_up: bytes_in(before) })
        })
    }

    /// No match starts before this offset. Nothing means that there is no match at all.
    #[inline]
    pub(super) fn earliest_start(&self, subject: &[u8]) -> Option<usize> {
        let found = self.literals.find(subject, (0..subject.len()).into())?;
        let barrier =
            subject[..found.start].iter().rposition(|&byte| !self.leads_up[usize::from(byte)]);
        Some(barrier.map_or(0, |at| at + 1))
    }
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

/// At least the bytes that `nodes` can match.
fn bytes_in(nodes: &[Hir]) -> [bool; 256] {
    let mut bytes = [false; 256];
    let mut pending: Vec<&Hir> = nodes.iter().collect();
    while let Some(node) = pending.pop() {
        match node.kind() {
            HirKind::Literal(literal) => {
                literal.0.iter().for_each(|&byte| bytes[usize::from(byte)] = true)
            }
            HirKind::Class(Class::Unicode(class)) => {
                let index = |character: char| (character as usize).min(0x80);
                class
                    .iter()
                    .for_each(|range| bytes[index(range.start())..=index(range.end())].fill(true));
            }
            other => pending.extend(other.subs()),
        }
    }
    // One foreign character stands for them all, invalid bytes included.
    let has_foreign = bytes[0x80..].contains(&true);
    bytes[0x80..].fill(has_foreign);
    bytes
}
