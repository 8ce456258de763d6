//! A place in a script, with the marks that lie ahead of it on its line.

use std::collections::VecDeque;

use super::syntax::{Pair, Rule};
use crate::ir::Span;

#[derive(Default)]
pub struct Cursor<'s> {
    pub source: &'s str,
    pub at: usize,
    pub line_end: usize,
    pub next_line: usize,
    /// Those of this line from `at` on.
    marks: VecDeque<(Span, Pair<'s>)>,
    /// Where those of them start that are no parentheses.
    stops: VecDeque<usize>,
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s str) -> Self {
        Self { source, ..Self::default() }
    }

    pub fn is_finished(&self) -> bool {
        self.next_line >= self.source.len()
    }

    /// Moves to the start of the next line, and gives that line.
    pub fn start_line(&mut self) -> &'s str {
        self.marks.clear();
        self.stops.clear();
        self.at = self.next_line;
        let line = self.pass_line();
        self.line_end = self.at + line.len();
        line
    }

    /// Adds to this line those that a final `^` joins to it.
    pub fn join_lines(&mut self) {
        while is_continued(self.rest()) && !self.is_finished() {
            self.add_line();
        }
    }

    /// Makes the next line a part of this one, and gives it.
    pub fn add_line(&mut self) -> &'s str {
        let line = self.pass_line();
        self.line_end = self.next_line - 1;
        line
    }

    pub fn nth_mark(&self, index: usize) -> Option<Rule> {
        self.marks.get(index).map(|(_, mark)| mark.as_rule())
    }

    /// Gives the line that would be read next, which then never is.
    pub fn pass_line(&mut self) -> &'s str {
        let rest = &self.source[self.next_line..];
        let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
        self.next_line += line.len() + 1;
        line
    }

    pub fn add_mark(&mut self, span: Span, mark: Pair<'s>) {
        let is_stop = !matches!(mark.as_rule(), Rule::group_start | Rule::group_end);
        self.stops.extend(is_stop.then_some(span.start as usize));
        self.marks.push_back((span, mark));
    }

    /// Where the next mark starts, and what it is. The end of the line counts as a separator.
    pub fn mark_ahead(&self) -> (usize, Rule) {
        let mark = self.marks.front().map(|(span, mark)| (span.start as usize, mark.as_rule()));
        mark.unwrap_or((self.line_end, Rule::separator))
    }

    pub fn mark_text(&self) -> &'s str {
        self.marks.front().map_or("", |(_, mark)| mark.as_str())
    }

    pub fn rest(&self) -> &'s str {
        self.up_to(self.line_end)
    }

    /// Takes those that follow at once.
    pub fn redirections(&mut self) -> Vec<Pair<'s>> {
        let mut found = Vec::new();
        while self.mark() == Some(Rule::redirection) {
            found.push(self.take_mark().1);
        }
        found
    }

    /// Skips blanks, and gives the mark that then follows.
    pub fn mark(&mut self) -> Option<Rule> {
        let mut rest = self.rest().trim_start();
        while let Some(joined) = rest.strip_prefix("^\n") {
            rest = joined.trim_start();
        }
        self.advance(self.line_end - rest.len());
        let (span, mark) = self.marks.front()?;
        (span.start as usize == self.at).then(|| mark.as_rule())
    }

    pub fn take_mark(&mut self) -> (Span, Pair<'s>) {
        let mark = self.marks.pop_front().expect("the mark has been seen");
        self.advance(mark.0.end as usize);
        mark
    }

    pub fn advance(&mut self, to: usize) {
        self.at = to;
        self.marks.drain(..self.marks.iter().take_while(|it| (it.0.start as usize) < to).count());
        self.stops.drain(..self.stops.iter().take_while(|&&stop| stop < to).count());
    }

    pub fn up_to(&self, end: usize) -> &'s str {
        &self.source[self.at..end]
    }

    pub fn up_to_stop(&self) -> &'s str {
        self.up_to(self.stops.front().copied().unwrap_or(self.line_end))
    }
}

/// Whether the text ends with an escape character that is not itself escaped.
fn is_continued(text: &str) -> bool {
    let carets = text.len() - text.trim_end_matches('^').len();
    carets % 2 == 1 || text.ends_with("%=")
}
