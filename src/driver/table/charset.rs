//! Turns the bytes of a cell into UTF-8.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::driver::encoding::{Named, decode_mixed};
use crate::driver::failure::{Failure, Outcome};

/// The characters of the text that cells are going to meet.
#[derive(Clone, Copy)]
pub struct Alphabet {
    /// It has letters beyond ASCII, with their accents composed, as cells must then have them.
    is_composed: bool,
    /// Otherwise Windows-1252 is no likely guess for text that it should match.
    is_western: bool,
}

impl Alphabet {
    pub fn of(text: &str) -> Self {
        let text = text.replace('\u{a0}', " ");
        let (_, _, has_foreign) = WINDOWS_1252.encode(&text);
        Self { is_composed: !text.is_ascii() && is_nfc(&text), is_western: !has_foreign }
    }
}

#[derive(Clone, Copy)]
pub struct Charset {
    /// Without one, each byte that is no part of UTF-8 is Windows-1252. So nothing depends on where
    /// in a file the first such byte comes.
    known: Option<Named>,
    alphabet: Alphabet,
}

impl Charset {
    pub fn new(known: Option<Named>, alphabet: Alphabet) -> Self {
        Self { known, alphabet }
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self.known {
            Some(encoding) => encoding.decode(bytes),
            None => str::from_utf8(bytes).map_or_else(|_| decode_mixed(bytes).into(), Cow::from),
        }
    }

    /// Whether the bytes are no UTF-8, and nobody has said what else they are.
    pub fn must_guess(self, bytes: &[u8]) -> bool {
        self.known.is_none() && str::from_utf8(bytes).is_err()
    }

    /// Decodes, unless that takes a guess which the condition speaks against.
    pub fn decode_safely(self, bytes: &[u8]) -> Outcome<Cow<'_, str>> {
        let text = self.decode(bytes);
        if self.known.is_none() && !self.alphabet.is_western && matches!(text, Cow::Owned(_)) {
            let message =
                "the row is not UTF-8, and windows-1252 lacks some of the condition's characters";
            return Err(Failure::new(message)
                .help("name the encoding, as in `--encoding windows-1251` or `--encoding gbk`"));
        }
        Ok(text)
    }

    /// The text as the condition would spell it, if that differs from `bytes`.
    pub fn respell(self, bytes: &[u8], is_decoded: bool) -> Outcome<Option<String>> {
        let text = match str::from_utf8(bytes) {
            Ok(text) if is_decoded => text.into(),
            Err(_) if self.known.is_some_and(Named::is_utf8) => return Ok(None),
            _ => self.decode_safely(bytes)?,
        };
        Ok(match text {
            _ if self.alphabet.is_composed && !is_nfc(&text) => Some(text.nfc().collect()),
            Cow::Owned(text) => Some(text),
            Cow::Borrowed(_) => None,
        })
    }
}
