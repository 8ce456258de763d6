//! Patterns that need no automaton: literals, and literals between stars.

use memchr::memchr;

use super::case::{Case, SHORT_NEEDLE};
use super::{Anchor, Clues, Literal, Substring, Syntax};
use crate::value::Fold;
use crate::value::scan::is_ascii;

/// Whether `text` is a wildcard in which nothing but `*` is special.
///
/// An invalid byte rules that out, since compared bytewise it could match part of a character.
pub(super) fn has_only_stars(syntax: Syntax, text: &[u8]) -> bool {
    let has_no_other = match syntax {
        Syntax::Wildcard => !text.contains(&b'?'),
        Syntax::FileWildcard => {
            !text.iter().any(|byte| matches!(byte, b'?' | b'['))
                && !text.starts_with(b"::")
                && !text.ends_with(b".*")
        }
        Syntax::Substring | Syntax::Tre | Syntax::Oniguruma => false,
    };
    has_no_other && (text.is_ascii() || str::from_utf8(text).is_ok())
}

#[derive(Debug)]
pub(super) struct Plain {
    shape: Shape,
    /// Folded.
    text: Box<[u8]>,
    fold: Fold,
    route: Route,
}

#[derive(Debug)]
enum Shape {
    Everything,
    Whole,
    Start,
    End,
    /// Anchored in any one line.
    Line(Anchor),
    /// With the search for subjects where they lie, unless all need a folded copy.
    Anywhere(Option<Box<Substring>>),
    /// Anywhere before the subject's first NUL.
    BeforeNul(Option<Box<Substring>>),
    /// The literals before the first star, between stars, and after the last.
    Segments {
        head: Box<[u8]>,
        middle: Box<[Box<[u8]>]>,
        tail: Box<[u8]>,
    },
}

/// When a subject can be compared where it lies, and when it needs a folded copy.
#[derive(Clone, Copy, Debug)]
enum Route {
    Exact,
    Blind,
    BlindIfAscii,
    Folded,
}

impl Plain {
    pub(super) fn anchored(anchor: Anchor, text: &[u8], fold: Fold) -> Self {
        let text = fold.to_vec(text);
        let shape = match anchor {
            Anchor::Whole => Shape::Whole,
            _ if text.is_empty() => Shape::Everything,
            Anchor::Start => Shape::Start,
            Anchor::End => Shape::End,
            Anchor::Anywhere => Shape::Anywhere(Substring::new(&text, fold).map(Box::new)),
        };
        Self::new(shape, text, fold)
    }

    /// `text` has no line feed.
    pub(super) fn in_a_line(anchor: Anchor, text: &[u8], fold: Fold) -> Self {
        Self::new(Shape::Line(anchor), fold.to_vec(text), fold)
    }

    pub(super) fn substring(text: &[u8], fold: Fold) -> Self {
        match fold {
            Fold::None => Self::anchored(Anchor::Anywhere, text, fold),
            _ => {
                let text = fold.to_vec(before_nul(text));
                Self::new(Shape::BeforeNul(Substring::new(&text, fold).map(Box::new)), text, fold)
            }
        }
    }

    pub(super) fn stars(text: &[u8], fold: Fold) -> Self {
        let Some((head, middle, tail)) = split_at_stars(text) else {
            return Self::anchored(Anchor::Whole, text, fold);
        };
        match (head, &middle.collect::<Vec<_>>()[..], tail) {
            (_, [], []) => Self::anchored(Anchor::Start, head, fold),
            ([], [], _) => Self::anchored(Anchor::End, tail, fold),
            ([], [only], []) => Self::anchored(Anchor::Anywhere, only, fold),
            (_, middle, _) => {
                let folded = |segment: &[u8]| fold.to_vec(segment).into_boxed_slice();
                let middle = middle.iter().map(|segment| folded(segment)).collect();
                let shape = Shape::Segments { head: folded(head), middle, tail: folded(tail) };
                Self::new(shape, fold.to_vec(text), fold)
            }
        }
    }

    fn new(shape: Shape, text: Vec<u8>, fold: Fold) -> Self {
        let longest_needle = match &shape {
            Shape::Everything | Shape::Whole | Shape::Start | Shape::End | Shape::Line(_) => 0,
            Shape::Anywhere(_) | Shape::BeforeNul(_) => text.len(),
            Shape::Segments { middle, .. } => {
                middle.iter().map(|part| part.len()).max().unwrap_or(0)
            }
        };
        let may_be_foreign = |&byte: &u8| !byte.is_ascii() || fold.has_foreign_twin(byte);
        let route = if fold == Fold::None {
            Route::Exact
        } else if longest_needle > SHORT_NEEDLE {
            Route::Folded
        } else if fold.is_unicode() && text.iter().any(may_be_foreign) {
            Route::BlindIfAscii
        } else {
            Route::Blind
        };
        Self { shape, text: text.into(), fold, route }
    }

    #[inline]
    pub(super) fn is_match(&self, subject: &[u8], buffer: &mut Vec<u8>) -> bool {
        match self.route {
            Route::Exact => self.fits(subject, Case::Exact),
            Route::Blind => self.fits(subject, Case::Blind),
            Route::BlindIfAscii if is_ascii(subject) => self.fits(subject, Case::Blind),
            Route::BlindIfAscii | Route::Folded => self.fits_folded(subject, buffer),
        }
    }

    #[inline(never)]
    fn fits_folded(&self, subject: &[u8], buffer: &mut Vec<u8>) -> bool {
        self.fits(fold_into(buffer, self.fold, subject), Case::Exact)
    }

    #[inline]
    fn fits(&self, subject: &[u8], case: Case) -> bool {
        match &self.shape {
            Shape::Everything => true,
            Shape::Whole => case.equal(subject, &self.text),
            Shape::Start => case.strip_prefix(subject, &self.text).is_some(),
            Shape::End => case.strip_suffix(subject, &self.text).is_some(),
            Shape::Line(anchor) => self.fits_a_line(*anchor, subject, case),
            Shape::Anywhere(Some(substring)) => substring.occurs_in(subject),
            Shape::Anywhere(None) => case.find(subject, &self.text).is_some(),
            Shape::BeforeNul(Some(substring)) => is_before_nul(subject, substring.find(subject)),
            Shape::BeforeNul(None) => is_before_nul(subject, case.find(subject, &self.text)),
            Shape::Segments { head, middle, tail } => {
                fits_segments(subject, (head, middle.iter().map(|part| &**part), tail), case)
            }
        }
    }

    /// Most subjects are one line, so the line at the anchor is tried before any is looked for.
    fn fits_a_line(&self, anchor: Anchor, subject: &[u8], case: Case) -> bool {
        let fits = |line: &[u8]| match anchor {
            Anchor::Whole => case.equal(line, &self.text),
            Anchor::Start => case.strip_prefix(line, &self.text).is_some(),
            Anchor::End => case.strip_suffix(line, &self.text).is_some(),
            Anchor::Anywhere => case.find(line, &self.text).is_some(),
        };
        fits(subject)
            || (memchr(b'\n', subject).is_some() && subject.split(|&it| it == b'\n').any(fits))
    }

    pub(super) fn takes_anything(&self) -> bool {
        matches!(self.shape, Shape::Everything)
    }

    pub(super) fn literal(&self) -> Option<Literal<'_>> {
        let anchor = match self.shape {
            Shape::Whole => Anchor::Whole,
            Shape::Start | Shape::Everything => Anchor::Start,
            Shape::End => Anchor::End,
            Shape::Anywhere(_) => Anchor::Anywhere,
            Shape::Line(_) | Shape::BeforeNul(_) | Shape::Segments { .. } => return None,
        };
        Some(Literal { anchor, fold: self.fold, text: &self.text })
    }

    pub(super) fn clues(&self) -> Option<Clues> {
        let of = |text| Clues::of_literal(text, self.fold);
        match &self.shape {
            Shape::Anywhere(_) => of(&self.text),
            Shape::Line(_) => of(&self.text).map(Clues::only_needed),
            Shape::BeforeNul(_) => Some(Clues { ends_at_nul: true, ..of(&self.text)? }),
            Shape::Segments { head, middle, tail } => {
                let segments = middle.iter().chain([head, tail]).filter_map(|it| of(it));
                segments.max_by_key(Clues::rarity).map(Clues::only_needed)
            }
            Shape::Everything | Shape::Whole | Shape::Start | Shape::End => None,
        }
    }

    pub(super) fn method(&self) -> &'static str {
        match self.shape {
            Shape::Everything => "anything",
            Shape::Whole => "whole",
            Shape::Start => "prefix",
            Shape::End => "suffix",
            Shape::Line(_) => "line",
            Shape::Anywhere(_) | Shape::BeforeNul(_) => "substring",
            Shape::Segments { .. } => "segments",
        }
    }
}

/// Matches plain patterns straight from their text, for those that change from row to row.
#[derive(Debug, Default)]
pub(super) struct Unprepared {
    pattern: Vec<u8>,
    subject: Vec<u8>,
}

impl Unprepared {
    pub(super) fn substring(&mut self, pattern: &[u8], fold: Fold, subject: &[u8]) -> bool {
        if fold == Fold::None {
            return Case::Exact.find(subject, pattern).is_some();
        }
        let (pattern, subject, case) = self.comparable(before_nul(pattern), fold, subject);
        is_before_nul(subject, case.find(subject, pattern))
    }

    pub(super) fn stars(&mut self, pattern: &[u8], fold: Fold, subject: &[u8]) -> bool {
        let (pattern, subject, case) = self.comparable(pattern, fold, subject);
        match split_at_stars(pattern) {
            Some(segments) => fits_segments(subject, segments, case),
            None => case.equal(subject, pattern),
        }
    }

    /// The pattern and the subject, as folded copies if they cannot be compared where they lie.
    fn comparable<'a>(
        &'a mut self,
        pattern: &'a [u8],
        fold: Fold,
        subject: &'a [u8],
    ) -> (&'a [u8], &'a [u8], Case) {
        let folds_as_ascii = || !fold.is_unicode() || (is_ascii(pattern) && is_ascii(subject));
        if fold == Fold::None {
            (pattern, subject, Case::Exact)
        } else if pattern.len() <= SHORT_NEEDLE && folds_as_ascii() {
            (pattern, subject, Case::Blind)
        } else {
            let pattern = fold_into(&mut self.pattern, fold, pattern);
            (pattern, fold_into(&mut self.subject, fold, subject), Case::Exact)
        }
    }
}

fn fold_into<'a>(buffer: &'a mut Vec<u8>, fold: Fold, text: &[u8]) -> &'a [u8] {
    buffer.clear();
    fold.write(text, buffer);
    buffer
}

fn before_nul(text: &[u8]) -> &[u8] {
    &text[..memchr(0, text).unwrap_or(text.len())]
}

fn is_before_nul(subject: &[u8], found: Option<usize>) -> bool {
    found.is_some_and(|at| memchr(0, &subject[..at]).is_none())
}

/// The head, the middle segments that are not empty, and the tail; nothing if there is no star.
fn split_at_stars(text: &[u8]) -> Option<(&[u8], impl Iterator<Item = &[u8]>, &[u8])> {
    let mut segments = text.split(|&byte| byte == b'*');
    let (head, tail) = (segments.next()?, segments.next_back()?);
    Some((head, segments.filter(|segment| !segment.is_empty()), tail))
}

/// The first place for a segment leaves the most room for the rest, so nothing is tried twice.
fn fits_segments<'a>(
    subject: &[u8],
    (head, mut middle, tail): (&[u8], impl Iterator<Item = &'a [u8]>, &[u8]),
    case: Case,
) -> bool {
    let skip_past = |rest, segment: &[u8]| {
        let rest: &[u8] = rest;
        case.find(rest, segment).map(|at| &rest[at + segment.len()..])
    };
    case.strip_prefix(subject, head)
        .and_then(|rest| case.strip_suffix(rest, tail))
        .and_then(|rest| middle.try_fold(rest, skip_past))
        .is_some()
}
