//! Widens a class to every character that folds like one of its members.

use std::sync::OnceLock;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::class;
use crate::value::Fold;

/// No later character has a case.
const LAST_CASED: char = '\u{1FFFF}';

/// The characters outside ASCII that fold into it.
const FOREIGN_TWINS: [char; 4] = ['İ', 'ı', 'ſ', '\u{212A}'];

/// The characters that a fold changes, as two lists of pairs, each sorted.
struct Changes {
    to_folded: Vec<(char, char)>,
    from_folded: Vec<(char, char)>,
}

impl Changes {
    /// ASCII has tables of its own, since the full ones take milliseconds to fill.
    fn of(fold: Fold, only_ascii: bool) -> &'static Self {
        static TABLES: [[OnceLock<Changes>; 2]; 5] = [const { [const { OnceLock::new() }; 2] }; 5];
        let only_ascii = only_ascii || !fold.is_unicode();
        TABLES[fold as usize][usize::from(only_ascii)].get_or_init(|| match only_ascii {
            true => Self::among(('A'..='z').chain(FOREIGN_TWINS), fold),
            false => Self::among('A'..=LAST_CASED, fold),
        })
    }

    fn among(characters: impl Iterator<Item = char>, fold: Fold) -> Self {
        let pairs = characters.map(|character| (character, fold.character(character)));
        let to_folded: Vec<_> = pairs.filter(|(character, folded)| character != folded).collect();
        let mut from_folded: Vec<_> = to_folded.iter().map(|&(from, to)| (to, from)).collect();
        from_folded.sort_unstable();
        Self { to_folded, from_folded }
    }
}

/// Returns how many characters it looked at, which is the measure of its work.
pub(super) fn widen(class: &mut ClassUnicode, fold: Fold) -> usize {
    let changes = Changes::of(fold, class.is_ascii());
    add_partners(class, &changes.to_folded) + add_partners(class, &changes.from_folded)
}

/// All the characters that fold like this one.
pub(super) fn variants(character: char, fold: Fold) -> ClassUnicode {
    let mut variants = class::single(character);
    widen(&mut variants, fold);
    variants
}

fn add_partners(class: &mut ClassUnicode, pairs: &[(char, char)]) -> usize {
    let partners = class.iter().flat_map(|range| {
        let first = pairs.partition_point(|&(member, _)| member < range.start());
        pairs[first..].iter().take_while(|(member, _)| *member <= range.end())
    });
    let partners: Vec<_> =
        partners.map(|&(_, partner)| ClassUnicodeRange::new(partner, partner)).collect();
    let count = partners.len();
    class.union(&ClassUnicode::new(partners));
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_miss_no_character() {
        for fold in [Fold::Lower, Fold::Upper, Fold::Simple] {
            for (character, folded) in Changes::among('\0'..=char::MAX, fold).to_folded {
                assert!(character <= LAST_CASED);
                assert_eq!(fold.character(folded), folded);
                assert_eq!(variants(character, fold), variants(folded, fold), "{character}");
            }
        }
    }

    #[test]
    fn simple_folding_is_that_of_unicode() {
        // The standard library may know a later version of Unicode than `regex-syntax`.
        let known = class::spelt(r"\p{Assigned}").unwrap();
        for character in known.iter().flat_map(|it| it.start()..=it.end().min(LAST_CASED)) {
            let (mut ours, mut theirs) =
                (variants(character, Fold::Simple), class::single(character));
            theirs.case_fold_simple();
            if ours != theirs {
                ours.difference(&theirs);
                assert!(!ours.ranges().is_empty(), "{character} lacks a variant");
                ours.intersect(&known);
                assert!(ours.ranges().is_empty(), "{character} has a variant too many");
            }
        }
    }
}
