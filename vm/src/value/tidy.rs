//! Removing blanks and quotes from a text.

use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};

use super::number::{is_blank, trim_blanks};
use super::scan::places;

/// What is removed from a text before it is used. Being part of the read, it fuses with a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[doc(hidden)]
pub enum Tidy {
    None,
    /// The blanks at its ends.
    Trim,
    /// The blanks at its ends, and then one enclosing pair of double quotes.
    Unquote,
    /// All blanks.
    Squeeze,
}

impl Tidy {
    /// The tidy text, if it is a part of `text`. Otherwise use [`Tidy::write`].
    #[inline(always)]
    pub fn within(self, text: &[u8]) -> Option<&[u8]> {
        match self {
            Tidy::None => Some(text),
            Tidy::Trim => Some(trim_blanks(text)),
            _ => self.within_any(text),
        }
    }

    #[inline(never)]
    fn within_any(self, text: &[u8]) -> Option<&[u8]> {
        match self {
            Tidy::None => Some(text),
            Tidy::Trim => Some(trim_blanks(text)),
            Tidy::Unquote => match trim_blanks(text) {
                [b'"', inner @ .., b'"'] => Some(inner),
                trimmed => Some(trimmed),
            },
            Tidy::Squeeze => Some(trim_blanks(text)).filter(|it| !has_blank(it)),
        }
    }

    /// Appends the tidy text.
    pub fn write(self, text: &[u8], out: &mut Vec<u8>) {
        match self.within(text) {
            Some(tidy) => out.extend_from_slice(tidy),
            None => out.extend(text.iter().filter(|&&byte| !is_blank(byte))),
        }
    }
}

fn has_blank(text: &[u8]) -> bool {
    text.chunks(64).any(|part| places(part, |it| [it.simd_eq(b' ') | it.simd_eq(b'\t')]) != [0])
}
