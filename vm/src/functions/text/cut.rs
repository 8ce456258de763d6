//! Functions that give a part of a text, by position from 0.

use crate::error::Fault;
use crate::functions::Arguments;
use crate::value::characters::{length, offset, offset_from_end, slice};
use crate::value::number::trim_blanks;

functions! {
    /// Of `count, text`, the first characters. A negative count drops that many from the end.
    pure LEFT "strings.left" (2) = |_, given, out| out.give(left(&given.text(1), given.integer(0)?));
    /// Of `count, text`, the last characters. A negative count drops that many from the start.
    pure RIGHT "strings.right" (2) = |_, given, out| out.give(right(&given.text(1), given.integer(0)?));
    /// Of `start, count, text`, that many characters, or the rest if the count is empty. With a
    /// negative count, `start` counts back from the last character.
    pure MIDDLE "strings.middle" (3) = |_, given, out| {
        let start = natural(given, 0)?;
        let count = if trim_blanks(&given.text(1)).is_empty() { i64::MAX } else { given.integer(1)? };
        out.give(middle(&given.text(2), start, count))
    };
    /// Of `text, start[, count]`, that many characters from that offset. A negative start counts
    /// from the end, and a negative count drops that many from the end. Both are clamped.
    pure SUBSTRING "text.substring" (2, 3) = |_, given, out| {
        let start = given.integer(1)?;
        let count = if given.count() > 2 { given.integer(2)? } else { i64::MAX };
        out.give(substring(&given.text(0), start, count))
    };
    /// Of `text, prefix`, the text without that prefix, if it has it.
    pure WITHOUT_PREFIX "strings.without_prefix" (2) = |_, given, out| {
        let text = given.text(0);
        out.give(text.strip_prefix(&*given.text(1)).unwrap_or(&text))
    };
}

pub(super) fn natural(given: Arguments, index: usize) -> Result<usize, Fault> {
    let negative = |_| given.value(index).is_not("a number that is not negative");
    usize::try_from(given.integer(index)?).map_err(negative)
}

#[inline(always)]
fn size(count: i64) -> usize {
    usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX)
}

#[inline(always)]
pub(crate) fn left(text: &[u8], count: i64) -> &[u8] {
    &text[..if count < 0 { offset_from_end(text, size(count)) } else { offset(text, size(count)) }]
}

#[inline(always)]
pub(crate) fn right(text: &[u8], count: i64) -> &[u8] {
    &text[if count < 0 { offset(text, size(count)) } else { offset_from_end(text, size(count)) }..]
}

#[inline(always)]
pub(crate) fn middle(text: &[u8], start: usize, count: i64) -> &[u8] {
    let start =
        if count < 0 { length(text).checked_sub(start.saturating_add(1)) } else { Some(start) };
    start.map_or(&text[..0], |start| slice(text, start, size(count)))
}

#[inline(always)]
pub(crate) fn substring(text: &[u8], start: i64, count: i64) -> &[u8] {
    let rest = &text
        [if start < 0 { offset_from_end(text, size(start)) } else { offset(text, size(start)) }..];
    if count >= rest.len() as i64 { rest } else { left(rest, count) }
}
