//! Functions that pad a text or put it in quotes.

use crate::error::Limits;
use crate::functions::{Arguments, Outcome};
use crate::value::OwnedValue;
use crate::value::characters::{length, slice};
use crate::value::number::trim_blanks;

functions! {
    /// Of `[-][least][.most], text`, the text cut to the most characters and padded to the least:
    /// on the right after `-`, and with zeros if the least starts with 0.
    pure FIT "strings.fit" (2) = fit;
    /// The text in double quotes if it holds white space and is not in quotes yet.
    pure QUOTE "strings.quote" (1) = |_, given, out| {
        write_quoted(&given.text(0), out.write());
        Ok(())
    };
}

/// A format of the shape `[-][width][.precision]`.
#[derive(Clone, Copy)]
pub(crate) struct Padding {
    pub pads_right: bool,
    pub with_zeros: bool,
    pub width: usize,
    pub precision: Option<usize>,
}

impl Padding {
    pub fn parse(format: &[u8]) -> Option<Self> {
        let format = str::from_utf8(trim_blanks(format)).ok()?;
        let unsigned = format.strip_prefix('-').unwrap_or(format);
        let count = |digits: &str| if digits.is_empty() { Some(0) } else { digits.parse().ok() };
        let (width, precision) = match unsigned.split_once('.') {
            Some((width, precision)) => (width, Some(count(precision)?)),
            None => (unsigned, None),
        };
        let (pads_right, with_zeros) = (format.starts_with('-'), width.starts_with('0'));
        Some(Self { pads_right, with_zeros, width: count(width)?, precision })
    }

    /// Appends the text, with what it lacks of the width.
    pub fn pad(self, text: &[u8], limits: &Limits, out: &mut Vec<u8>) -> Outcome {
        let lacking = self.width.saturating_sub(length(text));
        limits.check_value(lacking.saturating_add(text.len()))?;
        let (before, after) = if self.pads_right { (0, lacking) } else { (lacking, 0) };
        let padding = if self.with_zeros { b'0' } else { b' ' };
        out.resize(out.len() + before, padding);
        out.extend_from_slice(text);
        out.resize(out.len() + after, padding);
        Ok(())
    }

    /// As `pad`, after cutting the text to the precision.
    pub fn fit(self, text: &[u8], limits: &Limits, out: &mut Vec<u8>) -> Outcome {
        self.pad(slice(text, 0, self.precision.unwrap_or(usize::MAX)), limits, out)
    }
}

fn fit(limits: &Limits, given: Arguments, out: &mut OwnedValue) -> Outcome {
    let field = Padding::parse(&given.text(0));
    let field = field.ok_or_else(|| given.value(0).is_not("a format such as `-8.20`"))?;
    field.fit(&given.text(1), limits, out.write())
}

#[inline]
pub(crate) fn needs_quotes(text: &[u8]) -> bool {
    let is_quoted = matches!(text, [b'"', inner @ .., b'"'] if !inner.contains(&b'"'));
    !is_quoted && text.iter().any(u8::is_ascii_whitespace)
}

pub(crate) fn write_quoted(text: &[u8], out: &mut Vec<u8>) {
    let quote = needs_quotes(text).then_some(b'"');
    out.extend(quote.iter().chain(text).chain(&quote));
}
