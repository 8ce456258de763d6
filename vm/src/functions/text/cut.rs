//! Functions that give a part of a text, by position from 0.

use super::characters::{length, slice};
use crate::error::{Fault, Limits};
use crate::functions::{Arguments, Outcome};
use crate::value::OwnedValue;
use crate::value::number::trim_blanks;

functions! {
    /// Of `count, text`, the first characters. A negative count drops that many from the end.
    pure LEFT "strings.left" (2) = |_, given, out| {
        let text = given.text(1);
        out.give(slice(&text, 0, kept(given.integer(0)?, length(&text))))
    };
    /// Of `count, text`, the last characters. A negative count drops that many from the start.
    pure RIGHT "strings.right" (2) = |_, given, out| {
        let text = given.text(1);
        let total = length(&text);
        out.give(slice(&text, total - kept(given.integer(0)?, total), total))
    };
    /// Of `start, count, text`, that many characters, or the rest if the count is empty. With a
    /// negative count, `start` counts back from the last character.
    pure MIDDLE "strings.middle" (3) = middle;
    /// Of `text, start[, count]`, that many characters from that offset. A negative start counts
    /// from the end, and a negative count drops that many from the end. Both are clamped.
    pure SUBSTRING "text.substring" (2, 3) = substring;
    /// Of `text, prefix`, the text without that prefix, if it has it.
    pure WITHOUT_PREFIX "strings.without_prefix" (2) = |_, given, out| {
        let text = given.text(0);
        out.give(text.strip_prefix(&*given.text(1)).unwrap_or(&text))
    };
}

fn kept(count: i64, total: usize) -> usize {
    let magnitude = usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX).min(total);
    if count < 0 { total - magnitude } else { magnitude }
}

pub(super) fn natural(given: Arguments, index: usize) -> Result<usize, Fault> {
    let negative = |_| given.value(index).is_not("a number that is not negative");
    usize::try_from(given.integer(index)?).map_err(negative)
}

fn middle(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (offset, text) = (natural(given, 0)?, given.text(2));
    let count = if trim_blanks(&given.text(1)).is_empty() { i64::MAX } else { given.integer(1)? };
    let start = if count < 0 { length(&text).checked_sub(offset + 1) } else { Some(offset) };
    let count = usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX);
    out.give(start.map_or(&[][..], |start| slice(&text, start, count)))
}

fn substring(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let text = given.text(0);
    let total = length(&text) as i64;
    let start = match given.integer(1)? {
        from_end @ ..0 => total.saturating_add(from_end).max(0),
        start => start.min(total),
    };
    let count = match if given.count() > 2 { given.integer(2)? } else { total } {
        dropped @ ..0 => (total - start).saturating_add(dropped).max(0),
        count => count.min(total),
    };
    out.give(slice(&text, start as usize, count as usize))
}
