//! Automata read characters, so each byte that is not UTF-8 gets a private-use one as a stand-in.

use std::borrow::Cow;

/// The stand-in for 0x80. The others follow it, up to the last character of Unicode.
pub(super) const FIRST: char = '\u{10FF80}';

/// The first byte of every stand-in in UTF-8.
pub(super) const LEAD_BYTE: u8 = 0xF4;

/// The character that `byte` is when it stands alone.
pub(super) fn character(byte: u8) -> char {
    match byte.checked_sub(0x80) {
        None => char::from(byte),
        Some(offset) => char::from_u32(u32::from(FIRST) + u32::from(offset)).unwrap_or(FIRST),
    }
}

/// Passes on `text`, piece by piece, as valid UTF-8.
pub(super) fn write(text: &[u8], mut out: impl FnMut(&str)) {
    for chunk in text.utf8_chunks() {
        out(chunk.valid());
        for &byte in chunk.invalid() {
            out(character(byte).encode_utf8(&mut [0; 4]));
        }
    }
}

pub(super) fn decode(text: &[u8]) -> Cow<'_, str> {
    str::from_utf8(text).map(Cow::Borrowed).unwrap_or_else(|_| {
        let mut decoded = String::new();
        write(text, |piece| decoded.push_str(piece));
        Cow::Owned(decoded)
    })
}

/// The bytes that [`decode`] was given.
pub(super) fn restore(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match u32::from(character).checked_sub(u32::from(FIRST)) {
            Some(offset) => bytes.push(0x80 + offset as u8),
            None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes
}
