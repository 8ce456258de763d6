//! A source with parts cut out, such as the marks that join two lines.

use std::ops::Range;

use crate::ir::Span;

/// The text that is left, and the way back from it to the source.
pub struct Spliced {
    text: String,
    /// Where each part starts: in `text`, and in the source.
    starts: Vec<(usize, usize)>,
    source_length: usize,
}

impl Spliced {
    /// It starts empty.
    pub fn new(source: &str) -> Self {
        let source_length = source.len();
        Self { text: String::with_capacity(source_length), starts: Vec::new(), source_length }
    }

    /// Appends a part that stands for the source at this offset.
    pub fn push(&mut self, part: &str, offset: usize) {
        self.starts.push((self.text.len(), offset));
        self.text.push_str(part);
    }

    pub fn trim_line_ends(&mut self) {
        self.text.truncate(self.text.trim_end_matches('\n').len());
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn in_source(&self, range: Range<usize>) -> Span {
        let locate = |at: usize, part: usize| {
            let (in_text, in_source) = self.starts[part.saturating_sub(1)];
            (in_source + at - in_text).min(self.source_length)
        };
        // At a joint, a start belongs to the later part and an end to the earlier one.
        let start = locate(range.start, self.starts.partition_point(|it| it.0 <= range.start));
        let end = locate(range.end, self.starts.partition_point(|it| it.0 < range.end));
        Span::new(start, end.max(start))
    }
}
