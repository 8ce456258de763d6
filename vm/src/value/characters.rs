//! Counting and cutting by characters. A byte that is not UTF-8 counts as one character.

use super::scan::is_ascii;

/// The character that a text starts with, unless its first byte is not UTF-8.
#[inline]
pub(crate) fn first(text: &[u8]) -> Option<char> {
    match *text {
        [byte @ ..0x80, ..] => Some(char::from(byte)),
        [lead @ 0xC2..=0xDF, next @ 0x80..=0xBF, ..] => {
            char::from_u32(u32::from(lead & 0x1F) << 6 | u32::from(next & 0x3F))
        }
        _ => text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next(),
    }
}

/// Each character's bytes.
#[inline]
pub(crate) fn characters(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || text.split_off(..first(text).map_or(1, char::len_utf8)))
}

#[inline(always)]
pub(crate) fn length(text: &[u8]) -> usize {
    if is_ascii(text) { text.len() } else { foreign_length(text) }
}

#[inline(never)]
fn foreign_length(text: &[u8]) -> usize {
    characters(text).count()
}

/// The bytes that the first `count` characters take, or all.
#[inline(always)]
pub(crate) fn offset(text: &[u8], count: usize) -> usize {
    let count = count.min(text.len());
    if is_ascii(&text[..count]) { count } else { foreign_offset(text, count) }
}

#[inline(never)]
fn foreign_offset(text: &[u8], count: usize) -> usize {
    characters(text).take(count).map(<[u8]>::len).sum()
}

/// Where the last `count` characters start, or 0.
#[inline(always)]
pub(crate) fn offset_from_end(text: &[u8], count: usize) -> usize {
    let start = text.len().saturating_sub(count);
    match is_ascii(&text[start..]) {
        true => start,
        false => foreign_offset(text, foreign_length(text).saturating_sub(count)),
    }
}

/// At most `count` characters from the character at `start`.
#[inline(always)]
pub(crate) fn slice(text: &[u8], start: usize, count: usize) -> &[u8] {
    let rest = &text[offset(text, start)..];
    if count >= rest.len() { rest } else { &rest[..offset(rest, count)] }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_those_of_the_standard_library() {
        let alphabet = [b'a', 0x80, 0xA0, 0xBF, 0xC0, 0xC3, 0xE0, 0xE2, 0xED, 0xF0, 0xF4, 0xFF];
        for index in 0..alphabet.len().pow(4) {
            let text = [1, 12, 144, 1728].map(|place| alphabet[index / place % 12]);
            let expected = text.utf8_chunks().flat_map(|chunk| {
                let valid = chunk.valid().split_inclusive(|_: char| true).map(str::as_bytes);
                valid.chain(chunk.invalid().chunks(1))
            });
            assert!(characters(&text).eq(expected), "{text:?}");
        }
    }
}
