//! Functions that build a new text.

use memchr::memmem;

use super::cut::natural;
use super::trim::sorted_characters;
use crate::error::Limits;
use crate::functions::{Arguments, Outcome};
use crate::value::characters::characters;
use crate::value::number::{is_blank, trim_blanks};
use crate::value::{Fold, OwnedValue, Value};

functions! {
    /// The text in upper case.
    pure UPPER "text.upper" (1) = |_, given, out| folded(Fold::Upper, given, out);
    /// The text in lower case.
    pure LOWER "text.lower" (1) = |_, given, out| folded(Fold::Lower, given, out);
    /// Of `text, old, new`, the text with each `old` replaced, in one pass. An empty `old`
    /// changes nothing.
    pure REPLACE "text.replace" (3) = replace;
    /// Of `text, characters`, the text without any of those characters.
    pure STRIP "text.strip" (2) = strip;
    /// Of `text, count`, that many copies.
    pure REPEAT "strings.repeat" (2) = repeat;
    /// The characters' codes, with a space between them.
    pure CODES "strings.codes" (1) = codes;
    /// The characters with these codes, which blanks separate.
    pure FROM_CODES "strings.from_codes" (1) = from_codes;
}

fn folded(fold: Fold, given: Arguments, out: &mut OwnedValue) -> Outcome {
    fold.write(&given.text(0), out.write());
    Ok(())
}

fn replace(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (text, old, new) = (given.text(0), given.text(1), given.text(2));
    let found = memmem::find_iter(&text, &*old).take_while(|_| !old.is_empty());
    splice(&text, found, old.len(), &new, limits, out.write())
}

/// Appends the text with `new` in place of the `length` bytes at each of the places found.
#[inline]
pub(crate) fn splice(
    text: &[u8],
    found: impl Iterator<Item = usize>,
    length: usize,
    new: &[u8],
    limits: &Limits,
    out: &mut Vec<u8>,
) -> Outcome {
    let mut done = 0;
    for at in found {
        limits.check_value(out.len() + (at - done) + new.len())?;
        out.extend_from_slice(&text[done..at]);
        out.extend_from_slice(new);
        done = at + length;
    }
    out.extend_from_slice(&text[done..]);
    Ok(())
}

fn strip(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let (text, unwanted) = (given.text(0), given.text(1));
    let unwanted = sorted_characters(&unwanted);
    let kept = characters(&text).filter(|character| unwanted.binary_search(character).is_err());
    out.write().extend(kept.flatten());
    Ok(())
}

fn repeat(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let text = given.text(0);
    let size = text.len().saturating_mul(natural(given, 1)?);
    limits.check_value(size)?;
    out.write().extend(text.iter().cycle().take(size));
    Ok(())
}

fn codes(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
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

fn from_codes(_: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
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
