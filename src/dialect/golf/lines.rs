//! Trimming and joining lines, which Golf does before it looks for strings or comments.

use std::ops::Range;

use crate::ir::Span;

/// The joined text, and the way back from it to the source.
pub struct Lines<'s> {
    source: &'s str,
    text: String,
    /// Where each source line's part starts: in `text`, and in the source.
    starts: Vec<(usize, usize)>,
}

pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t'..='\r' | '\u{a0}')
}

impl<'s> Lines<'s> {
    pub fn new(source: &'s str) -> Self {
        let (mut text, mut starts) = (String::with_capacity(source.len() + 1), Vec::new());
        let mut offset = source.len() - source.trim_start_matches(is_blank).len();
        for line in source[offset..].split('\n') {
            let unindented = line.trim_start_matches(is_blank);
            starts.push((text.len(), offset + line.len() - unindented.len()));
            offset += line.len() + 1;
            let trimmed = unindented.trim_end_matches(is_blank);
            match trimmed.strip_suffix('\\') {
                Some(continued) => text.push_str(continued),
                None => text.extend([trimmed, "\n"]),
            }
        }
        text.truncate(text.trim_end_matches('\n').len());
        Self { source, text, starts }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn in_source(&self, range: Range<usize>) -> Span {
        let locate = |at: usize, part: usize| {
            let (in_text, in_source) = self.starts[part.saturating_sub(1)];
            (in_source + at - in_text).min(self.source.len())
        };
        // At a joint, a start belongs to the later line and an end to the earlier one.
        let start = locate(range.start, self.starts.partition_point(|it| it.0 <= range.start));
        let end = locate(range.end, self.starts.partition_point(|it| it.0 < range.end));
        Span::new(start, end.max(start))
    }
}
