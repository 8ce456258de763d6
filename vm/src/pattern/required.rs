//! The literals that a subject must hold if a pattern is to match it, for an index of many patterns.
//!
//! Both sides are written in one *plain spelling*, which is blind to case in every sense, and has
//! [`EDGE`] at both ends of the subject. So a prefix is a literal like any other.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::{Anchor, CompiledPattern, Literal, Pattern, Syntax, stand_in, syntax};
use crate::error::Limits;
use crate::value::Fold;
use crate::value::scan::is_ascii;

/// Being a line feed, it also serves `^` and `$` where those mean the ends of a line.
pub(crate) const EDGE: u8 = b'\n';

/// The most spellings that a part of a pattern is multiplied out to.
const MOST_SPELLINGS: usize = 16;

/// The most members of a class that count as spellings.
const MOST_MEMBERS: usize = 4;

pub(crate) enum Required {
    Literal(Vec<u8>),
    /// With no parts, it requires nothing.
    All(Vec<Required>),
    /// It has some.
    Any(Vec<Required>),
}

const NOTHING: Required = Required::All(Vec::new());

/// Appends the text in the plain spelling.
#[inline]
pub(crate) fn spell_plainly(text: &[u8], out: &mut Vec<u8>) {
    if is_ascii(text) {
        return out.extend(text.iter().map(u8::to_ascii_lowercase));
    }
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character.is_ascii() {
                true => out.push(character.to_ascii_lowercase() as u8),
                false => out.extend(plain(character).encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        out.extend(chunk.invalid());
    }
}

fn plain(character: char) -> char {
    Fold::Simple.character(Fold::Upper.character(Fold::Lower.character(character)))
}

impl Required {
    /// No subject that lacks them matches.
    pub fn of(pattern: &Pattern, matcher: &CompiledPattern, limits: &Limits) -> Self {
        let Pattern { style, text } = pattern;
        let part = match matcher.literal() {
            Some(Literal { anchor, text, .. }) => {
                let edge = |other| {
                    if [Anchor::Whole, other].contains(&anchor) {
                        Fragment::of(&[EDGE])
                    } else {
                        Fragment::of(&[])
                    }
                };
                Fragment::sequence([
                    edge(Anchor::Start),
                    Fragment::of_text(text),
                    edge(Anchor::End),
                ])
            }
            None if style.syntax == Syntax::Substring => {
                Fragment::of_text(text.split(|&byte| byte == 0).next().unwrap_or_default())
            }
            None => syntax::translate(*style, text, limits)
                .map_or(Fragment::Holds(NOTHING), |it| Fragment::of_tree(&it.outline())),
        };
        part.required()
    }
}

/// What is known of the texts that a part of a pattern matches.
enum Fragment {
    /// Each is one of these.
    Is(Vec<Vec<u8>>),
    Holds(Required),
}

impl Fragment {
    fn of(spelling: &[u8]) -> Self {
        Fragment::Is(vec![spelling.to_vec()])
    }

    /// An invalid byte may match a part of a character, and a line feed may be an edge as well.
    fn of_text(text: &[u8]) -> Self {
        if str::from_utf8(text).is_err() || text.contains(&stand_in::LEAD_BYTE) {
            return Fragment::Holds(NOTHING);
        }
        let mut spelling = Vec::new();
        spell_plainly(text, &mut spelling);
        match spelling.contains(&EDGE) {
            true => Fragment::Holds(Required::Literal(spelling)),
            false => Fragment::Is(vec![spelling]),
        }
    }

    fn of_tree(tree: &Hir) -> Self {
        match tree.kind() {
            HirKind::Look(Look::Start | Look::StartLF | Look::End | Look::EndLF) => {
                Fragment::of(&[EDGE])
            }
            HirKind::Empty | HirKind::Look(_) => Fragment::of(&[]),
            HirKind::Literal(literal) => Fragment::of_text(&literal.0),
            HirKind::Class(Class::Unicode(class)) => {
                let members = class.iter().flat_map(|range| range.start()..=range.end());
                let mut members: Vec<char> =
                    members.take(4 * MOST_MEMBERS + 1).map(plain).collect();
                let is_small = members.len() <= 4 * MOST_MEMBERS;
                members.sort_unstable();
                members.dedup();
                match is_small && members.len() <= MOST_MEMBERS {
                    true => Fragment::choice(
                        members.iter().map(|it| Fragment::of_text(it.to_string().as_bytes())),
                    ),
                    false => Fragment::Holds(NOTHING),
                }
            }
            HirKind::Class(Class::Bytes(_)) => Fragment::Holds(NOTHING),
            HirKind::Capture(capture) => Fragment::of_tree(&capture.sub),
            HirKind::Repetition(repeat) => match (repeat.min, repeat.max) {
                (0, Some(1)) => {
                    Fragment::choice([Fragment::of(&[]), Fragment::of_tree(&repeat.sub)])
                }
                (0, _) => Fragment::Holds(NOTHING),
                _ => Fragment::Holds(Fragment::of_tree(&repeat.sub).required()),
            },
            HirKind::Concat(pieces) => Fragment::sequence(pieces.iter().map(Fragment::of_tree)),
            HirKind::Alternation(branches) => {
                Fragment::choice(branches.iter().map(Fragment::of_tree))
            }
        }
    }

    fn choice(branches: impl IntoIterator<Item = Fragment>) -> Self {
        let (mut spellings, mut others) = (Vec::new(), Vec::new());
        for branch in branches {
            match branch {
                Fragment::Is(more) if spellings.len() + more.len() <= MOST_SPELLINGS => {
                    spellings.extend(more)
                }
                other => others.push(other.required()),
            }
        }
        if others.is_empty() {
            return Fragment::Is(spellings);
        }
        others.extend((!spellings.is_empty()).then(|| Fragment::Is(spellings).required()));
        Fragment::Holds(Required::Any(others))
    }

    fn sequence(pieces: impl IntoIterator<Item = Fragment>) -> Self {
        let (mut run, mut ended) = (vec![Vec::new()], Vec::new());
        for piece in pieces {
            match piece {
                Fragment::Is(next) if next.len() == 1 => {
                    run.iter_mut().for_each(|it| join(it, &next[0]))
                }
                Fragment::Is(next) if run.len() * next.len() <= MOST_SPELLINGS => {
                    let joined = |(mut head, tail): (Vec<u8>, &Vec<u8>)| {
                        join(&mut head, tail);
                        head
                    };
                    run = run
                        .iter()
                        .flat_map(|head| std::iter::repeat(head.clone()).zip(&next))
                        .map(joined)
                        .collect();
                }
                Fragment::Is(next) => {
                    ended.push(Fragment::Is(std::mem::replace(&mut run, next)).required())
                }
                Fragment::Holds(required) => {
                    ended.extend([
                        Fragment::Is(std::mem::replace(&mut run, vec![Vec::new()])).required(),
                        required,
                    ]);
                }
            }
        }
        if ended.is_empty() {
            return Fragment::Is(run);
        }
        ended.push(Fragment::Is(run).required());
        Fragment::Holds(Required::All(ended))
    }

    fn required(self) -> Required {
        let mut spellings = match self {
            Fragment::Is(spellings) if spellings.is_empty() => return NOTHING,
            Fragment::Is(spellings) if spellings.iter().any(|it| matches!(it[..], [] | [EDGE])) => {
                return NOTHING;
            }
            Fragment::Is(spellings) => spellings,
            Fragment::Holds(required) => return required,
        };
        // A subject that holds a longer one holds its parts too.
        spellings.sort_by_key(Vec::len);
        let mut kept: Vec<Vec<u8>> = Vec::new();
        for spelling in spellings {
            if kept.iter().all(|part| memchr::memmem::find(&spelling, part).is_none()) {
                kept.push(spelling);
            }
        }
        Required::Any(kept.into_iter().map(Required::Literal).collect())
    }
}

/// Two anchors at one place see the same edge.
fn join(head: &mut Vec<u8>, tail: &[u8]) {
    head.extend(tail.strip_prefix(&[EDGE]).filter(|_| head.ends_with(&[EDGE])).unwrap_or(tail));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_plain_spelling_is_blind_to_every_fold() {
        for character in '\0'..='\u{1FFFF}' {
            for fold in [Fold::AsciiLower, Fold::Lower, Fold::Upper, Fold::Simple] {
                assert_eq!(plain(fold.character(character)), plain(character), "{character:?}");
            }
            assert_eq!(plain(plain(character)), plain(character));
        }
    }
}
