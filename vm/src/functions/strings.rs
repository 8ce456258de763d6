//! Taking text apart by position, searching it, and building it from character codes.
//!
//! Positions count characters from 0.

use memchr::memmem;
use smallvec::SmallVec;

use super::text::{characters, length, slice};
use super::{Arguments, MANY, Outcome};
use crate::cell::Cell;
use crate::fault::Fault;
use crate::fold::Fold;
use crate::limits::Limits;
use crate::number::{is_blank, trim_blanks};
use crate::value::Value;

functions! {
    /// Of `count, text`, the first characters. A negative count drops that many from the end.
    pure LEFT(2) = |_, given, out| {
        let text = given.text(1);
        out.give(slice(&text, 0, kept(given.integer(0)?, length(&text))))
    };
    /// Of `count, text`, the last characters. A negative count drops that many from the start.
    pure RIGHT(2) = |_, given, out| {
        let text = given.text(1);
        let total = length(&text);
        out.give(slice(&text, total - kept(given.integer(0)?, total), total))
    };
    /// Of `start, count, text`, that many characters, or the rest if the count is empty. With a
    /// negative count, `start` counts back from the last character.
    pure MIDDLE(3) = middle;
    /// Of `text, wanted[, n]`, the offset of the nth match whatever its case, or -1. A negative n
    /// counts from the right, and 0 gives the number of matches. Matches may overlap.
    pure INDEX(2, 3) = index;
    /// Of `wanted, text`, the number of occurrences.
    pure COUNT(2) = |_, given, out| {
        let (wanted, text) = (given.text(0), given.text(1));
        let found = memmem::find_iter(&text, &*wanted).take_while(|_| !wanted.is_empty());
        out.give(found.count() as i64)
    };
    /// Of `text, count`, that many copies.
    pure REPEAT(2) = repeat;
    /// The text without one enclosing pair of double quotes. Blanks count.
    pure UNWRAP(1) = |_, given, out| match &*given.text(0) {
        [b'"', inner @ .., b'"'] => out.give(inner),
        text => out.give(text),
    };
    /// The characters' codes, with a space between them.
    pure CODES(1) = codes;
    /// The characters with these codes, which blanks separate.
    pure FROM_CODES(1) = from_codes;
    /// 1 if the text is one or more digits, or else 0.
    pure IS_DIGITS(1) = |_, given, out| {
        let text = given.text(0);
        out.give(i64::from(!text.is_empty() && text.iter().all(u8::is_ascii_digit)))
    };
    /// Of `text, endings…`, the text if it has one of the endings in any case, or else unset.
    pure IF_ENDING(2, MANY) = |_, given, out| {
        let text = given.text(0);
        let ends_so = |ending: Value| {
            let ending = ending.text();
            text[text.len().saturating_sub(ending.len())..].eq_ignore_ascii_case(&ending)
        };
        out.give(given.values().skip(1).any(ends_so).then_some(&*text))
    };
    /// Of `text, prefix`, the text without that prefix, if it has it.
    pure WITHOUT_PREFIX(2) = |_, given, out| {
        let text = given.text(0);
        out.give(text.strip_prefix(&*given.text(1)).unwrap_or(&text))
    };
    /// The value without the blanks at its end. It is unset if nothing is left.
    pure TRIM_END(1) = |_, given, out| match given.value(0) {
        Value::Text(text) => {
            out.give(text.iter().rposition(|&byte| !is_blank(byte)).map(|last| &text[..=last]))
        }
        typed => out.give(typed),
    };
    /// Of `text, fallback`, the text, or the fallback if it is all blanks.
    pure UNLESS_BLANK(2) = |_, given, out| {
        out.give(given.value(usize::from(trim_blanks(&given.text(0)).is_empty())))
    };
}

fn kept(count: i64, total: usize) -> usize {
    let magnitude = usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX).min(total);
    if count < 0 { total - magnitude } else { magnitude }
}

fn natural(given: Arguments, index: usize) -> Result<usize, Fault> {
    let negative = |_| given.value(index).is_not("a number that is not negative");
    usize::try_from(given.integer(index)?).map_err(negative)
}

fn middle(_: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let (offset, text) = (natural(given, 0)?, given.text(2));
    let count = if trim_blanks(&given.text(1)).is_empty() { i64::MAX } else { given.integer(1)? };
    let start = if count < 0 { length(&text).checked_sub(offset + 1) } else { Some(offset) };
    let count = usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX);
    out.give(start.map_or(&[][..], |start| slice(&text, start, count)))
}

fn index(_: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let nth = if given.count() > 2 { given.integer(2)? } else { 1 };
    // The result's buffer holds both folded texts meanwhile.
    let folded = out.write();
    Fold::Upper.write(&given.text(0), folded);
    let boundary = folded.len();
    Fold::Upper.write(&given.text(1), folded);
    let (text, wanted) = folded.split_at(boundary);
    if wanted.is_empty() {
        return Err(Fault::evaluation("the text to look for is empty"));
    }
    let found = || overlapping_matches(text, wanted);
    let count = || found().count() as i64;
    let offset = |at: Option<usize>| at.map_or(-1, |at| length(&text[..at]) as i64);
    let result = match nth {
        0 => count(),
        _ => {
            let skipped = if nth < 0 { count() + nth } else { nth - 1 };
            offset(usize::try_from(skipped).ok().and_then(|skipped| found().nth(skipped)))
        }
    };
    out.give(result)
}

/// Knuth, Morris and Pratt's search: starting a substring search again after each match would be
/// quadratic. `wanted` is not empty.
fn overlapping_matches(text: &[u8], wanted: &[u8]) -> impl Iterator<Item = usize> {
    let advance = move |borders: &[usize], mut matched: usize, byte: u8| {
        while matched > 0 && wanted.get(matched) != Some(&byte) {
            matched = borders[matched - 1];
        }
        matched + usize::from(wanted[matched] == byte)
    };
    let mut borders: SmallVec<[usize; 32]> = smallvec::smallvec![0];
    for &byte in &wanted[1..] {
        borders.push(advance(&borders, borders[borders.len() - 1], byte));
    }
    let mut matched = 0;
    text.iter().enumerate().filter_map(move |(at, &byte)| {
        matched = advance(&borders, matched, byte);
        (matched == wanted.len()).then(|| at + 1 - matched)
    })
}

fn repeat(limits: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let text = given.text(0);
    let size = text.len().saturating_mul(natural(given, 1)?);
    limits.check_value(size)?;
    out.write().extend(text.iter().cycle().take(size));
    Ok(())
}

fn codes(limits: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let out = out.write();
    for character in characters(&given.text(0)) {
        let decoded = str::from_utf8(character).ok().and_then(|it| it.chars().next());
        let code = decoded.map_or(u32::from(character[0]), u32::from);
        out.extend((!out.is_empty()).then_some(b' '));
        out.extend_from_slice(itoa::Buffer::new().format(code).as_bytes());
        limits.check_value(out.len())?;
    }
    Ok(())
}

fn from_codes(_: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let (text, out) = (given.text(0), out.write());
    for code in trim_blanks(&text).split(|&byte| is_blank(byte)) {
        if code.is_empty() && !out.is_empty() {
            continue;
        }
        let code = Value::Text(code);
        let character = code.parse_integer().and_then(|it| char::from_u32(it.try_into().ok()?));
        let character = character.ok_or_else(|| code.is_not("a character code"))?;
        out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
    Ok(())
}
