//! Counting and cutting by characters. A byte that is not UTF-8 counts as one.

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
