//! Removing blanks and quotes from a text.

use serde::{Deserialize, Serialize};

use super::number::{is_blank, trim_blanks};

/// What is removed from a text before it is used. Being part of the read, it fuses with a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
    #[inline]
    pub fn within(self, text: &[u8]) -> Option<&[u8]> {
        match self {
            Tidy::None => Some(text),
            Tidy::Trim => Some(trim_blanks(text)),
            Tidy::Unquote => match trim_blanks(text) {
                [b'"', inner @ .., b'"'] => Some(inner),
                trimmed => Some(trimmed),
            },
            Tidy::Squeeze => (!text.iter().copied().any(is_blank)).then_some(text),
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
