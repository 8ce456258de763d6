//! Words and fields: the parts of a text between separators.
//!
//! Separators that are unset stand for space, tab and comma, and then a phrase in double quotes is
//! not cut. A selector is `n` from 0, `-n` from the end, a range `a-b`, or `a+n` for n more.

use std::ops::Range;

use fearless_simd::prelude::*;
use smallvec::SmallVec;

use crate::functions::{Arguments, Outcome};
use crate::value::bitset::ones;
use crate::value::characters::characters;
use crate::value::number::{split_sign, trim_blanks};
use crate::value::scan::places;
use crate::value::{OwnedValue, Value, list};

functions! {
    /// Of `separators, selector, text`, those words. A run of separators counts as one.
    pure WORD "words.word" (3) = |_, given, out| select(Runs::Collapse, given, out);
    /// Of `separators, text`, the number of words.
    pure WORD_COUNT "words.word_count" (2) = |_, given, out| count(Runs::Collapse, given, out);
    /// Of `separators, selector, text`, those fields. Each separator counts, except that the
    /// usual ones are skipped at the start.
    pure FIELD "words.field" (3) = |_, given, out| select(Runs::Count, given, out);
    /// Of `separators, text`, the number of fields.
    pure FIELD_COUNT "words.field_count" (2) = |_, given, out| count(Runs::Count, given, out);
    /// The list of the text's characters.
    pure CHARACTERS "words.characters" (1) = |limits, given, out| {
        let items = out.write();
        characters(&given.text(0)).try_for_each(|character| {
            list::push(items, character);
            limits.check_value(items.len())
        })
    };
}

/// Whether a run of separators counts as one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Runs {
    Collapse,
    Count,
}

/// A way of cutting texts into parts.
pub(crate) struct Splitter {
    /// Sorted. Each is a character's bytes, the first highest.
    separators: SmallVec<[u32; 8]>,
    /// The same, perhaps repeated, if they are few and ASCII, so that vectors can find them.
    few: Option<[u8; 4]>,
    is_usual: bool,
    runs: Runs,
}

fn code(character: &[u8]) -> u32 {
    character.iter().fold(0, |code, &byte| code << 8 | u32::from(byte))
}

impl Splitter {
    pub fn new(separators: Value<'_>, runs: Runs) -> Self {
        let (is_usual, given) = (separators == Value::Unset, separators.text());
        let text = if is_usual { b" \t," } else { &*given };
        let mut separators: SmallVec<_> = characters(text).map(code).collect();
        separators.sort_unstable();
        let is_few = (1..=4).contains(&text.len()) && text.is_ascii();
        let few = is_few.then(|| std::array::from_fn(|index| text[index % text.len()]));
        Self { separators, few, is_usual, runs }
    }

    /// Visits the parts in order, until `visit` says that it has seen enough.
    #[inline(always)]
    fn each_part(&self, text: &[u8], mut visit: impl FnMut(Range<usize>) -> bool) {
        let (mut start, mut in_quotes) = (0, false);
        let mut skips_empty = self.is_usual || self.runs == Runs::Collapse;
        let mut cut = |at: Range<usize>| {
            let part = std::mem::replace(&mut start, at.end)..at.start;
            if skips_empty && part.is_empty() {
                return false;
            }
            skips_empty = self.runs == Runs::Collapse;
            visit(part)
        };
        match self.few {
            Some([a, b, c, d]) => {
                for first in (0..text.len()).step_by(64) {
                    let [separators, quotes] = places(&text[first..], |it| {
                        let is_separator =
                            it.simd_eq(a) | it.simd_eq(b) | it.simd_eq(c) | it.simd_eq(d);
                        [is_separator, it.simd_eq(b'"')]
                    });
                    let quotes = if self.is_usual { quotes } else { 0 };
                    for bit in ones(separators | quotes) {
                        let is_quote = quotes >> bit & 1 == 1;
                        in_quotes ^= is_quote;
                        if !in_quotes && !is_quote && cut(first + bit..first + bit + 1) {
                            return;
                        }
                    }
                }
            }
            None => {
                let mut end = 0;
                for character in characters(text) {
                    end += character.len();
                    let is_separator = self.separators.binary_search(&code(character)).is_ok();
                    if is_separator && cut(end - character.len()..end) {
                        return;
                    }
                }
            }
        }
        if !text.is_empty() {
            cut(text.len()..text.len());
        }
    }

    pub fn count(&self, text: &[u8]) -> i64 {
        let mut count = 0;
        self.each_part(text, |_| {
            count += 1;
            false
        });
        count
    }

    /// From the first part that is selected to the last, with what is between them.
    pub fn select<'a>(&self, text: &'a [u8], selector: Selector) -> &'a [u8] {
        let Selector { mut first, mut last, from_end } = selector;
        if from_end {
            let last_part = self.count(text) - 1;
            (first, last) = (last_part - last, last_part - first);
        }
        let (mut number, mut chosen) = (0, None::<Range<usize>>);
        self.each_part(text, |part| {
            if (first..=last).contains(&number) {
                chosen.get_or_insert(part.clone()).end = part.end;
            }
            number += 1;
            number > last
        });
        &text[chosen.unwrap_or_default()]
    }
}

/// The numbers of the first and the last part that are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Selector {
    first: i64,
    last: i64,
    from_end: bool,
}

impl Selector {
    pub fn parse(text: &[u8]) -> Option<Self> {
        let number =
            |digits: &[u8]| str::from_utf8(digits).ok()?.parse::<u32>().ok().map(i64::from);
        let (from_end, text) = split_sign(trim_blanks(text));
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let first = number(&text[..digits])?;
        let last = match &text[digits..] {
            [] => first,
            [b'-', last @ ..] => number(last)?,
            [b'+', more @ ..] => first + number(more)?,
            _ => return None,
        };
        Some(Self { first, last, from_end })
    }
}

fn count(runs: Runs, given: Arguments, out: &mut OwnedValue) -> Outcome {
    out.give(Splitter::new(given.value(0), runs).count(&given.text(1)))
}

fn select(runs: Runs, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let selector = Selector::parse(&given.text(1))
        .ok_or_else(|| given.value(1).is_not("a number such as `2` or `-0`, or a range"))?;
    out.give(Splitter::new(given.value(0), runs).select(&given.text(2), selector))
}
