//! Shrinks a pattern that repeats large classes, such as `\w{1,255}`.
//!
//! An automaton spells out a class in UTF-8 for each repeat. But a pattern tells few kinds of
//! character apart, so outside ASCII one of each kind can stand for all, in classes and subjects alike.

use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::pattern::stand_in;

/// Bounds the work of sorting the characters, and the size of a class afterwards.
const MOST_KINDS: usize = 128;

const FIRST_FOREIGN: char = '\u{80}';

#[derive(Debug)]
pub(super) struct Alphabet {
    /// In order, the start of each run of one kind, and the character that stands for that kind.
    runs: Vec<(char, char)>,
    /// ASCII, and the characters that stand for the kinds.
    letters: ClassUnicode,
}

fn span(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

impl Alphabet {
    /// Gives nothing if there is nothing to gain, or there are too many kinds.
    pub fn of(tree: &Hir) -> Option<Self> {
        let mut kinds = vec![span(FIRST_FOREIGN, char::MAX)];
        for set in foreign_sets(tree).filter(|sets| !sets.is_empty())? {
            let split = |mut inside: ClassUnicode| {
                let mut outside = inside.clone();
                inside.intersect(&set);
                outside.difference(&set);
                [inside, outside]
            };
            kinds =
                kinds.into_iter().flat_map(split).filter(|it| !it.ranges().is_empty()).collect();
            if kinds.len() > MOST_KINDS {
                return None;
            }
        }
        let (mut runs, mut letters) = (Vec::new(), span('\0', '\x7f'));
        for kind in &kinds {
            let letter = kind.ranges().first()?.start();
            letters.push(ClassUnicodeRange::new(letter, letter));
            runs.extend(kind.iter().map(|range| (range.start(), letter)));
        }
        runs.sort_unstable();
        Some(Self { runs, letters })
    }

    /// A tree that matches what [`write`](Self::write) makes of a subject.
    pub fn shrink(&self, tree: &Hir) -> Hir {
        let subs = tree.kind().subs().iter().map(|sub| self.shrink(sub)).collect();
        match tree.kind() {
            HirKind::Class(Class::Unicode(class)) => {
                let mut class = class.clone();
                class.intersect(&self.letters);
                Hir::class(Class::Unicode(class))
            }
            HirKind::Repetition(repetition) => Hir::repetition(repetition.with(Hir::concat(subs))),
            HirKind::Alternation(_) => Hir::alternation(subs),
            HirKind::Concat(_) => Hir::concat(subs),
            HirKind::Capture(Capture { index, .. }) => Hir::capture(Capture {
                index: *index,
                name: None,
                sub: Box::new(Hir::concat(subs)),
            }),
            _ => tree.clone(),
        }
    }

    pub fn write(&self, subject: &[u8], out: &mut Vec<u8>) {
        stand_in::write(subject, |piece| {
            for character in piece.chars() {
                let earlier = &self.runs[..self.runs.partition_point(|run| run.0 <= character)];
                let letter = earlier.last().map_or(character, |run| run.1);
                out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
            }
        });
    }
}

/// Each set of characters outside ASCII that the tree tells from the rest, unless they are too many.
fn foreign_sets(tree: &Hir) -> Option<Vec<ClassUnicode>> {
    let has_boundary = tree.properties().look_set().contains_word_unicode();
    let word = if has_boundary { Some(regex_syntax::parse(r"\w").ok()?) } else { None };
    let (mut sets, mut pending) = (Vec::new(), Vec::from_iter(word.iter().chain([tree])));
    while let Some(node) = pending.pop() {
        let found = match node.kind() {
            HirKind::Class(Class::Unicode(class)) => vec![class.clone()],
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().map(|it| span(it, it)).collect()
            }
            _ => Vec::new(),
        };
        for mut set in found {
            set.intersect(&span(FIRST_FOREIGN, char::MAX));
            if !set.ranges().is_empty() && !sets.contains(&set) {
                sets.push(set);
            }
            if sets.len() > MOST_KINDS {
                return None;
            }
        }
        pending.extend(node.kind().subs());
    }
    Some(sets)
}
