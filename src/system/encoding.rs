//! The encodings that a redirection can ask for.

use std::borrow::Cow;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Encoding {
    /// The bytes as they are.
    #[default]
    Plain,
    Utf16,
    /// A character that it lacks becomes `?`.
    Latin1,
}

impl Encoding {
    /// What a file starts with.
    pub fn mark(self) -> &'static [u8] {
        if self == Encoding::Utf16 { b"\xff\xfe" } else { b"" }
    }

    /// A byte that is no part of UTF-8 stands for the character with its number.
    pub fn encode(self, text: &[u8]) -> Cow<'_, [u8]> {
        let characters = text.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().chain(chunk.invalid().iter().copied().map(char::from))
        });
        match self {
            Encoding::Plain => text.into(),
            Encoding::Utf16 => {
                characters.collect::<String>().encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Encoding::Latin1 => characters.map(|it| u8::try_from(it).unwrap_or(b'?')).collect(),
        }
    }
}
