//! Functions on text that several dialects share.
//!
//! Positions count characters, and a byte that is not UTF-8 counts as one character.

use memchr::memmem;

use super::{Arguments, Outcome};
use crate::bytecode::Tidy;
use crate::cell::Cell;
use crate::fold::Fold;
use crate::limits::Limits;
use crate::value::Value;

functions! {
    /// The text in upper case.
    pure UPPER(1) = |_, given, out| folded(Fold::Upper, given, out);
    /// The text in lower case.
    pure LOWER(1) = |_, given, out| folded(Fold::Lower, given, out);
    /// The text without the blanks at its ends.
    pure TRIM(1) = |_, given, out| tidied(Tidy::Trim, given, out);
    /// The trimmed text without one enclosing pair of double quotes.
    pure UNQUOTE(1) = |_, given, out| tidied(Tidy::Unquote, given, out);
    /// The text without a double quote at its start, and then without one at its end.
    pure WITHOUT_OUTER_QUOTES(1) = |_, given, out| match given.value(0) {
        Value::Text([b'"', inner @ .., b'"'] | [b'"', inner @ ..]) => out.give(inner),
        unquoted => out.give(unquoted),
    };
    /// The first, unless it has nothing but blanks, and then the second.
    pure OR_IF_BLANK(2) = |_, given, out| {
        out.give(given.value(usize::from(crate::number::trim_blanks(&given.text(0)).is_empty())))
    };
    /// The text without any blank.
    pure SQUEEZE(1) = |_, given, out| tidied(Tidy::Squeeze, given, out);
    /// The number of characters.
    pure LENGTH(1) = |_, given, out| out.give(length(&given.text(0)) as i64);
    /// Of `text, start[, count]`, that many characters from that offset. A negative start counts
    /// from the end, and a negative count drops that many from the end. Both are clamped.
    pure SUBSTRING(2, 3) = substring;
    /// Of `text, old, new`, the text with each `old` replaced, in one pass. An empty `old`
    /// changes nothing.
    pure REPLACE(3) = replace;
    /// Of `text, characters`, the text without any of those characters.
    pure STRIP(2) = strip;
    /// The value, but unset if it is empty.
    pure UNSET_IF_EMPTY(1) = |_, given, out| {
        out.give(Some(given.value(0)).filter(|value| *value != Value::Text(b"")))
    };
}

/// The function that tidies a computed value as `tidy` does a variable's.
pub fn tidier(tidy: Tidy) -> Option<&'static super::Function> {
    match tidy {
        Tidy::None => None,
        Tidy::Trim => Some(&TRIM),
        Tidy::Unquote => Some(&UNQUOTE),
        Tidy::Squeeze => Some(&SQUEEZE),
    }
}

/// Each character's bytes.
pub(crate) fn characters(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().split_inclusive(|_: char| true).map(str::as_bytes);
        valid.chain(chunk.invalid().chunks(1))
    })
}

pub(crate) fn length(text: &[u8]) -> usize {
    if text.is_ascii() { text.len() } else { characters(text).count() }
}

/// At most `count` characters from the character at `start`.
pub(crate) fn slice(text: &[u8], start: usize, count: usize) -> &[u8] {
    let is_ascii = text.is_ascii();
    let offset = |text: &[u8], characters_before: usize| match is_ascii {
        true => characters_before.min(text.len()),
        false => characters(text).take(characters_before).map(<[u8]>::len).sum(),
    };
    let rest = &text[offset(text, start)..];
    &rest[..offset(rest, count)]
}

fn folded(fold: Fold, given: Arguments, out: &mut Cell) -> Outcome {
    fold.write(&given.text(0), out.write());
    Ok(())
}

fn tidied(tidy: Tidy, given: Arguments, out: &mut Cell) -> Outcome {
    match given.value(0) {
        Value::Text(text) => tidy.write(text, out.write()),
        typed => out.set(typed),
    }
    Ok(())
}

fn substring(_: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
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

fn replace(limits: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let (text, old, new) = (given.text(0), given.text(1), given.text(2));
    let (out, mut done) = (out.write(), 0);
    for at in memmem::find_iter(&text, &*old).take_while(|_| !old.is_empty()) {
        limits.check_value(out.len() + (at - done) + new.len())?;
        out.extend_from_slice(&text[done..at]);
        out.extend_from_slice(&new);
        done = at + old.len();
    }
    out.extend_from_slice(&text[done..]);
    Ok(())
}

fn strip(_: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let (text, unwanted) = (given.text(0), given.text(1));
    let mut unwanted: smallvec::SmallVec<[&[u8]; 16]> = characters(&unwanted).collect();
    unwanted.sort_unstable();
    let kept = characters(&text).filter(|character| unwanted.binary_search(character).is_err());
    out.write().extend(kept.flatten());
    Ok(())
}
