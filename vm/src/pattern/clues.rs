//! Literals of which every match holds one. A whole column can be searched for them at once, and
//! only the rows that have one need the matcher.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::stand_in;
use crate::value::Fold;

/// Each costs a sweep over the text.
const MOST_LITERALS: usize = 8;

/// A byte with its case bit set, and that bit: 0x20 for a letter in either case, or else 0.
pub(crate) type Letter = (u8, u8);

#[derive(Clone, Debug)]
pub(crate) struct Clues {
    /// None is empty.
    pub literals: Vec<Vec<Letter>>,
    /// Whether a subject that holds one matches.
    pub suffice: bool,
    /// Whether a match may have a character outside ASCII in place of one of the letters.
    pub has_twins: bool,
    /// Whether a literal after a NUL does not count.
    pub ends_at_nul: bool,
    /// Whether the matcher refuses a long subject sooner than a search does.
    pub only_in_short_texts: bool,
}

impl Clues {
    fn of_letters(letters: Vec<Letter>, has_twins: bool) -> Self {
        let (ends_at_nul, only_in_short_texts) = (false, false);
        Self { literals: vec![letters], suffice: true, has_twins, ends_at_nul, only_in_short_texts }
    }

    /// From a literal that is folded already. Of an accented one, its longest ASCII part serves.
    pub(super) fn of_literal(text: &[u8], fold: Fold) -> Option<Self> {
        let parts = text.split(|byte| fold.is_unicode() && !byte.is_ascii());
        let part = parts.max_by_key(|part| part.len()).filter(|part| !part.is_empty())?;
        let letters = part.iter().map(|&byte| (byte | fold.case_bit(byte), fold.case_bit(byte)));
        let has_twins = part.iter().any(|&byte| fold.has_foreign_twin(byte));
        let suffice = part.len() == text.len();
        Some(Self { suffice, ..Self::of_letters(letters.collect(), has_twins) })
    }

    pub(super) fn of_tree(tree: &Hir) -> Option<Self> {
        match tree.kind() {
            // The subject is searched as it is, with no stand-ins.
            HirKind::Literal(literal) if !literal.0.contains(&stand_in::LEAD_BYTE) => {
                Self::of_literal(&literal.0, Fold::None)
            }
            HirKind::Class(Class::Unicode(class)) => {
                let members = class.iter().flat_map(|range| range.start()..=range.end());
                match *members.take(4).collect::<Vec<char>>() {
                    [capital @ 'A'..='Z', small, ref twins @ ..]
                        if small == capital.to_ascii_lowercase()
                            && matches!(twins, [] | ['İ' | 'ı' | 'ſ' | '\u{212A}']) =>
                    {
                        Some(Self::of_letters(vec![(small as u8, 0x20)], !twins.is_empty()))
                    }
                    _ => None,
                }
            }
            HirKind::Capture(capture) => Self::of_tree(&capture.sub),
            HirKind::Repetition(repetition) if repetition.min > 0 => {
                Self::of_tree(&repetition.sub).map(Self::only_needed)
            }
            HirKind::Alternation(branches) if branches.len() <= MOST_LITERALS => {
                let (first, others) = branches.split_first()?;
                let first = Self::of_tree(first)?;
                others.iter().try_fold(first, |all, branch| all.or(Self::of_tree(branch)?))
            }
            HirKind::Concat(pieces) => Self::of_sequence(pieces),
            _ => None,
        }
    }

    /// The best among the runs of pieces that are nothing but literals.
    fn of_sequence(pieces: &[Hir]) -> Option<Self> {
        let (mut ended, mut run) = (Vec::new(), None::<Self>);
        let mut is_whole = true;
        for piece in pieces {
            match (&mut run, Self::of_tree(piece)) {
                (Some(run), Some(next)) if run.can_take(&next) => run.take(&next),
                (_, next) => {
                    is_whole &= run.is_none() && next.is_some();
                    ended.extend(std::mem::replace(&mut run, next));
                }
            }
        }
        let best = ended.into_iter().chain(run).max_by_key(Self::rarity)?;
        Some(if is_whole { best } else { best.only_needed() })
    }

    fn can_take(&self, next: &Self) -> bool {
        self.suffice && next.suffice && self.literals.len() * next.literals.len() <= MOST_LITERALS
    }

    fn take(&mut self, next: &Self) {
        let count = self.literals.len();
        for _ in 1..next.literals.len() {
            self.literals.extend_from_within(..count);
        }
        for (index, literal) in self.literals.iter_mut().enumerate() {
            literal.extend(&next.literals[index / count]);
        }
        self.has_twins |= next.has_twins;
    }

    fn or(mut self, other: Self) -> Option<Self> {
        self.literals.extend(other.literals);
        self.suffice &= other.suffice;
        self.has_twins |= other.has_twins;
        (self.literals.len() <= MOST_LITERALS).then_some(self)
    }

    pub(super) fn only_needed(self) -> Self {
        Self { suffice: false, ..self }
    }

    /// Longer literals are rarer, up to a point, and fewer are cheaper.
    pub(super) fn rarity(&self) -> impl Ord + use<> {
        let shortest = self.literals.iter().map(Vec::len).min().unwrap_or(0);
        (shortest.min(4), std::cmp::Reverse(self.literals.len()), shortest)
    }
}
