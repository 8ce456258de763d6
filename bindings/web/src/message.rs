//! Errors and warnings, and their places as JavaScript counts them.

use std::ops::Range;

use condc::Error;
use condc::driver::failure::Failure;
use serde::Serialize;

#[derive(Serialize)]
pub struct Message {
    pub severity: Severity,
    /// Any lines after the first are laid out for a fixed width.
    pub text: String,
    pub help: Option<String>,
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// A part of the source, in UTF-16 code units.
#[derive(Clone, Copy, Serialize)]
pub struct Span {
    from: usize,
    to: usize,
}

impl Message {
    pub fn new(severity: Severity, text: String) -> Self {
        Self { severity, text, help: None, span: None }
    }

    pub fn of_failure(severity: Severity, failure: &Failure) -> Self {
        let (text, help) = failure.parts();
        Self { severity, text, help, span: None }
    }

    pub fn of_error(severity: Severity, error: &Error, places: &Places) -> Self {
        let (text, help) = (error.message().into(), error.help().map(Into::into));
        Self { severity, text, help, span: error.span().map(|bytes| places.span(bytes)) }
    }
}

/// Turns the compiler's byte offsets into the editor's.
pub struct Places {
    /// For each character beyond ASCII: where it ends, and how many more bytes than code units the
    /// source has up to there.
    surplus: Vec<(usize, usize)>,
    length: usize,
    /// The code units before the text that the compiler counts in.
    skipped: usize,
}

impl Places {
    /// `compiled` is the end of `source`.
    pub fn new(source: &str, compiled: &str) -> Self {
        let mut sum = 0;
        let wide = compiled.char_indices().filter(|(_, character)| !character.is_ascii());
        let surplus = wide.map(|(at, character)| {
            sum += character.len_utf8() - character.len_utf16();
            (at + character.len_utf8(), sum)
        });
        let skipped = source[..source.len() - compiled.len()].encode_utf16().count();
        Self { surplus: surplus.collect(), length: compiled.len(), skipped }
    }

    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span { from: self.offset(bytes.start), to: self.offset(bytes.end) }
    }

    fn offset(&self, byte: usize) -> usize {
        let byte = byte.min(self.length);
        let before = &self.surplus[..self.surplus.partition_point(|&(end, _)| end <= byte)];
        self.skipped + byte - before.last().map_or(0, |&(_, sum)| sum)
    }
}

/// A value or a cell, cut to a length that a page can show.
pub fn shortened(text: &str) -> String {
    const MOST_CHARACTERS: usize = 300;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
