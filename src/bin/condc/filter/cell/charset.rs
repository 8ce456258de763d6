//! Turns the bytes of a cell into the UTF-8 in which conditions are written.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::failure::{Failure, Outcome};
use crate::filter::condition::Alphabet;
use crate::text_file::decode_mixed;

#[derive(Clone, Copy)]
pub struct Charset {
    /// Without one, each byte that is no part of UTF-8 is Windows-1252. So nothing depends on where
    /// in a file the first such byte comes.
    known: Option<&'static Encoding>,
    alphabet: Alphabet,
}

impl Charset {
    pub fn new(known: Option<&'static Encoding>, alphabet: Alphabet) -> Self {
        Self { known, alphabet }
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self.known {
            Some(encoding) => encoding.decode_without_bom_handling(bytes).0,
            None => str::from_utf8(bytes).map_or_else(|_| decode_mixed(bytes).into(), Cow::from),
        }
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
            Err(_) if self.known == Some(UTF_8) => return Ok(None),
            _ => self.decode_safely(bytes)?,
        };
        Ok(match text {
            _ if self.alphabet.is_composed && !is_nfc(&text) => Some(text.nfc().collect()),
            Cow::Owned(text) => Some(text),
            Cow::Borrowed(_) => None,
        })
    }
}
