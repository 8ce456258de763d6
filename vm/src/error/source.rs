//! Source text, and places in it.

use std::sync::OnceLock;

use super::fault::Span;

/// The text that a program was compiled from.
#[derive(Debug, Default)]
pub struct Source {
    pub name: Option<String>,
    pub text: String,
    /// Made for the first error that is shown, so that a thousand errors cost no more scans.
    line_starts: OnceLock<Box<[usize]>>,
}

/// The line on which a span starts, cut at the span's ends.
pub(crate) struct Line<'a> {
    pub number: usize,
    pub before: &'a str,
    pub marked: &'a str,
    pub after: &'a str,
}

impl Source {
    pub fn new(name: Option<String>, text: String) -> Self {
        Self { name, text, line_starts: OnceLock::new() }
    }

    /// Empty if the span does not fit the text.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    pub(crate) fn line(&self, span: Span) -> Line<'_> {
        let starts = self.line_starts.get_or_init(|| {
            let breaks = memchr::memchr_iter(b'\n', self.text.as_bytes());
            std::iter::once(0).chain(breaks.map(|at| at + 1)).collect()
        });
        let number = starts.partition_point(|&start| start <= span.start as usize);
        let first = starts[number - 1];
        let text = &self.text[first..starts.get(number).copied().unwrap_or(self.text.len())];
        let text = text.trim_end_matches(['\n', '\r']);
        let (before, rest) = split_near(text, span.start as usize - first);
        let (marked, after) = split_near(rest, span.range().len());
        Line { number, before, marked, after }
    }
}

fn split_near(text: &str, at: usize) -> (&str, &str) {
    (0..=at.min(text.len())).rev().find_map(|at| text.split_at_checked(at)).unwrap_or(("", text))
}

impl Line<'_> {
    /// In characters, from 1.
    pub fn column(&self) -> usize {
        self.before.chars().count() + 1
    }
}
