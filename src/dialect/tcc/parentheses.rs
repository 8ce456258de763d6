//! Parentheses that open no group of the script's own: a FOR's list, and a group in the arguments
//! of a host's command.

use super::names;
use super::outline::Outline;
use super::syntax::Rule;
use crate::ir::{Fault, Span};

impl Outline<'_, '_, '_> {
    /// If a FOR's list starts at the end of this line, adds the lines up to its `)`.
    pub fn take_in_list(&mut self) -> Result<(), Fault> {
        let is_open = self.cursor.rest().trim_end().strip_suffix('(').is_some_and(|before| {
            let last = before.split_whitespace().next_back();
            last.is_some_and(|it| it.eq_ignore_ascii_case("in")) && !before.contains('(')
        });
        if is_open { self.closer(true).map(drop) } else { Ok(()) }
    }

    /// At a `(` in the host's command that starts at this offset, moves past the group that it opens.
    pub fn pass_group(&mut self, command: usize) -> Result<bool, Fault> {
        let before = &self.cursor.source[command..self.cursor.at];
        if !before.ends_with([' ', '\t', ')']) {
            return Ok(false);
        }
        let spans_lines = self.cursor.rest()[1..].trim().is_empty()
            && before.split_whitespace().next().is_some_and(names::runs_commands);
        let Some(index) = self.closer(spans_lines)? else { return Ok(false) };
        for _ in 0..=index {
            let (_, mark) = self.cursor.take_mark();
            if mark.as_rule() == Rule::redirection {
                self.reader.context.plain_redirections.insert(mark.as_str().as_ptr().addr());
            }
        }
        Ok(true)
    }

    /// Which of the marks ahead closes the first `(` among them.
    fn closer(&mut self, spans_lines: bool) -> Result<Option<usize>, Fault> {
        let (mut index, mut depth, line_end) = (0, 0, self.cursor.line_end);
        loop {
            match self.cursor.nth_mark(index) {
                Some(Rule::group_start) => depth += 1,
                Some(Rule::group_end) if depth <= 1 => return Ok(Some(index)),
                Some(Rule::group_end) => depth -= 1,
                Some(_) => {}
                None if !spans_lines => return Ok(None),
                None if self.cursor.is_finished() => {
                    let fault =
                        Fault::syntax("this `(` is never closed", Span::new(line_end, line_end));
                    self.reader.builder.error(fault.with_help("end it with `)`"));
                    return Ok(None);
                }
                None => {
                    let line = self.cursor.add_line();
                    self.add_marks(line)?;
                    continue;
                }
            }
            index += 1;
        }
    }
}
