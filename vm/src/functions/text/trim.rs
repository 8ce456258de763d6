//! Functions that remove blanks and quotes, or stand in for blank text.

use smallvec::SmallVec;

use crate::functions::{Arguments, Outcome};
use crate::value::characters::characters;
use crate::value::number::{is_blank, trim_blanks};
use crate::value::{OwnedValue, Tidy, Value};

functions! {
    /// The text without the blanks at its ends.
    pure TRIM "text.trim" (1) = |_, given, out| tidied(Tidy::Trim, given, out);
    /// The value without the blanks at its end. It is unset if nothing is left.
    pure TRIM_END "strings.trim_end" (1) = |_, given, out| out.give(trim_end(given.value(0)));
    /// Of `characters, text`, the text without any of those characters at its start.
    pure STRIP_START "strings.strip_start" (2) = |_, given, out| out.give(strip_start(&given.text(0), &given.text(1)));
    /// Of `characters, text`, the text without any of those characters at its end.
    pure STRIP_END "strings.strip_end" (2) = |_, given, out| out.give(strip_end(&given.text(0), &given.text(1)));
    /// The trimmed text without one enclosing pair of double quotes.
    pure UNQUOTE "text.unquote" (1) = |_, given, out| tidied(Tidy::Unquote, given, out);
    /// The text without one enclosing pair of double quotes. Blanks count.
    pure UNWRAP "strings.unwrap" (1) = |_, given, out| out.give(unwrap(&given.text(0)));
    /// The text without a double quote at its start, and then without one at its end.
    pure WITHOUT_OUTER_QUOTES "text.without_outer_quotes" (1) = |_, given, out| {
        out.give(without_outer_quotes(given.value(0)))
    };
    /// The text without any blank.
    pure SQUEEZE "text.squeeze" (1) = |_, given, out| tidied(Tidy::Squeeze, given, out);
    /// The first, unless it has nothing but blanks, and then the second.
    pure OR_IF_BLANK "text.or_if_blank" (2) = |_, given, out| {
        out.give(given.value(usize::from(trim_blanks(&given.text(0)).is_empty())))
    };
    /// Of `text, fallback`, the text, or the fallback if it is all blanks.
    pure UNLESS_BLANK "strings.unless_blank" (2) = |_, given, out| {
        out.give(given.value(usize::from(trim_blanks(&given.text(0)).is_empty())))
    };
    /// The value, but unset if it is empty.
    pure UNSET_IF_EMPTY "text.unset_if_empty" (1) = |_, given, out| {
        out.give(Some(given.value(0)).filter(|value| *value != Value::Text(b"")))
    };
}

/// The function that tidies a computed value as `tidy` does a variable's.
pub fn tidier(tidy: Tidy) -> Option<&'static crate::functions::Function> {
    match tidy {
        Tidy::None => None,
        Tidy::Trim => Some(&TRIM),
        Tidy::Unquote => Some(&UNQUOTE),
        Tidy::Squeeze => Some(&SQUEEZE),
    }
}

fn tidied(tidy: Tidy, given: Arguments, out: &mut OwnedValue) -> Outcome {
    match given.value(0) {
        Value::Text(text) => tidy.write(text, out.write()),
        typed => out.set(typed),
    }
    Ok(())
}

#[inline]
pub(crate) fn trim_end(value: Value<'_>) -> Value<'_> {
    let Value::Text(text) = value else { return value };
    text.iter().rposition(|&byte| !is_blank(byte)).map(|last| &text[..=last]).into()
}

#[inline]
pub(crate) fn strip_start<'a>(unwanted: &[u8], text: &'a [u8]) -> &'a [u8] {
    let unwanted = sorted_characters(unwanted);
    let stripped = characters(text).take_while(|it| unwanted.binary_search(it).is_ok());
    &text[stripped.map(<[u8]>::len).sum()..]
}

#[inline]
pub(crate) fn strip_end<'a>(unwanted: &[u8], text: &'a [u8]) -> &'a [u8] {
    let unwanted = sorted_characters(unwanted);
    let (_, end) = characters(text).fold((0, 0), |(start, end), it| {
        (start + it.len(), if unwanted.binary_search(&it).is_ok() { end } else { start + it.len() })
    });
    &text[..end]
}

/// For a binary search.
pub(super) fn sorted_characters(text: &[u8]) -> SmallVec<[&[u8]; 16]> {
    let mut all: SmallVec<_> = characters(text).collect();
    all.sort_unstable();
    all
}

#[inline]
pub(crate) fn unwrap(text: &[u8]) -> &[u8] {
    if let [b'"', inner @ .., b'"'] = text { inner } else { text }
}

#[inline]
pub(crate) fn without_outer_quotes(value: Value<'_>) -> Value<'_> {
    match value {
        Value::Text([b'"', inner @ .., b'"'] | [b'"', inner @ ..]) => Value::Text(inner),
        unquoted => unquoted,
    }
}
