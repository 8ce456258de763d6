//! Words and fields: the parts of a text between separators.
//!
//! Separators that are unset stand for space, tab and comma, and then a phrase in double quotes is
//! not cut. A selector is `n` from 0, `-n` from the end, a range `a-b`, or `a+n` for n more.

use std::ops::Range;

use smallvec::SmallVec;

use super::characters::characters;
use crate::functions::{Arguments, Outcome};
use crate::value::number::{split_sign, trim_blanks};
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

#[derive(Clone, Copy, PartialEq)]
enum Runs {
    Collapse,
    Count,
}

fn parts<'a>(
    text: &'a [u8],
    separators: Option<&'a [u8]>,
    runs: Runs,
) -> impl Iterator<Item = Range<usize>> {
    let is_usual = separators.is_none();
    let mut separators: SmallVec<[_; 8]> = characters(separators.unwrap_or(b" \t,")).collect();
    separators.sort_unstable();
    let (mut at, mut in_quotes) = (0, false);
    let cuts = characters(text).filter_map(move |character| {
        at += character.len();
        in_quotes ^= is_usual && character == b"\"";
        (!in_quotes && separators.binary_search(&character).is_ok())
            .then(|| at - character.len()..at)
    });
    let end = (!text.is_empty()).then_some(text.len()..text.len());
    cuts.chain(end)
        .scan(0, |start, cut| Some(std::mem::replace(start, cut.end)..cut.start))
        .skip_while(move |part| is_usual && part.is_empty())
        .filter(move |part| runs == Runs::Count || !part.is_empty())
}

fn count(runs: Runs, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (separators, text) = (given.text(0), given.text(1));
    let separators = (given.value(0) != Value::Unset).then_some(&*separators);
    out.give(parts(&text, separators, runs).count() as i64)
}

fn select(runs: Runs, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (separators, text) = (given.text(0), given.text(2));
    let separators = (given.value(0) != Value::Unset).then_some(&*separators);
    let parts = || parts(&text, separators, runs);
    let (first, last) = selection(&given.text(1), || parts().count() as i64)
        .ok_or_else(|| given.value(1).is_not("a number such as `2` or `-0`, or a range"))?;
    let chosen = parts().zip(0..=last).skip_while(|(_, number)| *number < first);
    let range = chosen.map(|(part, _)| part).reduce(|first, last| first.start..last.end);
    out.give(&text[range.unwrap_or_default()])
}

/// The numbers of the first and the last part that are wanted.
fn selection(selector: &[u8], total: impl Fn() -> i64) -> Option<(i64, i64)> {
    let number = |digits: &[u8]| str::from_utf8(digits).ok()?.parse::<u32>().ok().map(i64::from);
    let (from_end, selector) = split_sign(trim_blanks(selector));
    let digits = selector.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let first = number(&selector[..digits])?;
    let last = match &selector[digits..] {
        [] => first,
        [b'-', last @ ..] => number(last)?,
        [b'+', more @ ..] => first + number(more)?,
        _ => return None,
    };
    Some(if from_end { (total() - 1 - last, total() - 1 - first) } else { (first, last) })
}
