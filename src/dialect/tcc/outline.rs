//! Cutting a script into commands. A pipe or a redirection is written after the commands that it
//! governs, so each line becomes a small tree before any of it is lowered.

use std::collections::VecDeque;

use condc_vm::fault::Shown;

use super::Reader;
use super::syntax::{Pair, Rule};
use crate::ir::{Fault, Span};
use crate::lower::syntax::next;

/// Commands, each with the mark before it: `&`, `&&` or `||`. The first has `&`.
pub type Line<'s> = Vec<(Rule, Command<'s>)>;

pub struct Command<'s> {
    pub shape: Shape<'s>,
    pub redirections: Vec<Pair<'s>>,
    pub span: Span,
}

/// A head is `None` where its error has been reported.
pub enum Shape<'s> {
    Empty,
    Label(Pair<'s>),
    /// A keyword and what follows it, or with no keyword the whole of a host's command.
    Simple(Option<Rule>, &'s str),
    /// IFF, ELSEIFF, ELSE or DO, with its head.
    Clause(Rule, Option<Pair<'s>>),
    /// What stands between TEXT and ENDTEXT.
    Text(&'s str),
    Group(Vec<Line<'s>>),
    /// Each stage, and whether its errors go down the pipe too.
    Pipe(Vec<(Command<'s>, bool)>),
    /// IF and each ELSE IF, and what follows the last ELSE.
    If(Vec<Headed<'s>>, Option<Box<Command<'s>>>),
    /// FOR, or DO in one line.
    Loop(Box<Headed<'s>>),
}

pub struct Headed<'s> {
    pub head: Option<Pair<'s>>,
    pub body: Command<'s>,
}

/// A place in a script.
pub struct Outline<'r, 'b, 's> {
    pub reader: &'r mut Reader<'b, 's>,
    at: usize,
    line_end: usize,
    next_line: usize,
    /// Those of this line from `at` on.
    marks: VecDeque<(Span, Pair<'s>)>,
    /// Where those of them start that are no parentheses.
    stops: VecDeque<usize>,
    open_groups: usize,
}

impl<'r, 'b, 's> Outline<'r, 'b, 's> {
    pub fn new(reader: &'r mut Reader<'b, 's>) -> Self {
        let (marks, stops) = Default::default();
        Self { reader, at: 0, line_end: 0, next_line: 0, marks, stops, open_groups: 0 }
    }

    pub fn is_finished(&self) -> bool {
        self.next_line >= self.source().len()
    }

    /// Reads the next line, with any groups that start in it. It fails only past a limit.
    pub fn line(&mut self) -> Result<Line<'s>, Fault> {
        let first = self.physical_line(self.next_line);
        let span = self.reader.locate(first);
        (self.at, self.line_end) = (span.start as usize, span.end as usize);
        self.next_line = self.line_end + 1;
        self.marks.clear();
        self.stops.clear();
        if let Some(whole) =
            self.reader.whole_line(first).filter(|it| it.as_rule() != Rule::end_text)
        {
            self.at = self.line_end;
            let shape = match whole.as_rule() {
                Rule::label => Shape::Label(whole),
                Rule::comment => Shape::Empty,
                other => Shape::Simple(Some(other), first),
            };
            return Ok(vec![(Rule::separator, Command { shape, redirections: Vec::new(), span })]);
        }
        while is_continued(self.up_to(self.line_end)) && !self.is_finished() {
            self.line_end = self.next_line + self.physical_line(self.next_line).len();
            self.next_line = self.line_end + 1;
        }
        let text = self.up_to(self.line_end);
        self.reader.check_nesting(text)?;
        for mark in
            self.reader.parse(Rule::marks, text)?.filter(|it| it.as_rule() != Rule::unmarked)
        {
            let span = self.reader.span(&mark);
            let is_stop = !matches!(mark.as_rule(), Rule::group_start | Rule::group_end);
            self.stops.extend(is_stop.then_some(span.start as usize));
            self.marks.push_back((span, mark));
        }
        self.chain()
    }

    /// Reads commands up to the end of the line, or of the group.
    fn chain(&mut self) -> Result<Line<'s>, Fault> {
        let (mut line, mut link) = (Line::new(), Rule::separator);
        loop {
            let command = self.pipeline()?;
            let is_clause = matches!(command.shape, Shape::Clause(..));
            let is_empty = matches!(command.shape, Shape::Empty) && command.span.range().is_empty();
            let following = self.mark();
            let is_conditional = |mark| matches!(mark, Rule::if_success | Rule::if_failure);
            if is_empty && (is_conditional(link) || following.is_some_and(is_conditional)) {
                self.missing("`&&` and `||` need a command on each side", command.span);
            }
            line.push((link, command));
            link = match following {
                Some(mark @ (Rule::separator | Rule::if_success | Rule::if_failure)) => {
                    self.take_mark();
                    mark
                }
                Some(Rule::group_end) if self.open_groups > 0 => return Ok(line),
                _ if self.at == self.line_end => return Ok(line),
                _ if is_clause => Rule::separator,
                _ => {
                    let rest = self.up_to(self.line_end);
                    let fault = Fault::syntax(
                        format!("unexpected {}", Shown(rest)),
                        self.reader.locate(rest),
                    );
                    self.reader.builder.error(fault.with_help(
                        "a `)` must close a group, and after it comes `&` or the end of the line",
                    ));
                    self.advance(self.line_end);
                    return Ok(line);
                }
            };
        }
    }

    fn pipeline(&mut self) -> Result<Command<'s>, Fault> {
        let (mut last, mut stages) = (self.command()?, Vec::new());
        let start = last.span;
        while let Some(mark @ (Rule::pipe | Rule::pipe_both)) = self.mark() {
            let (place, _) = self.take_mark();
            let following = self.command()?;
            if last.span.range().is_empty() || following.span.range().is_empty() {
                self.missing("`|` needs a command on each side", place);
            }
            stages.push((std::mem::replace(&mut last, following), mark == Rule::pipe_both));
        }
        if stages.is_empty() {
            return Ok(last);
        }
        let span = start.to(last.span);
        stages.push((last, false));
        Ok(Command { shape: Shape::Pipe(stages), redirections: Vec::new(), span })
    }

    fn command(&mut self) -> Result<Command<'s>, Fault> {
        let mut redirections = self.redirections();
        let start = self.at;
        let keyword = self.keyword()?;
        let shape = match keyword {
            Some(Rule::comment) => {
                self.advance(self.line_end);
                Shape::Empty
            }
            Some(Rule::group_start) => self.nested(Self::group)?,
            Some(Rule::if_word) => self.nested(Self::branches)?,
            Some(Rule::for_word) => {
                self.nested(|this| Ok(Shape::Loop(Box::new(this.headed(Rule::for_head, "FOR")?))))?
            }
            Some(Rule::do_word) => self.do_loop()?,
            Some(word @ (Rule::iff_word | Rule::elseiff_word)) => {
                Shape::Clause(word, self.head(Rule::iff_head))
            }
            Some(Rule::else_word) => Shape::Clause(Rule::else_word, None),
            _ => self.simple(keyword, &mut redirections),
        };
        let span = self.reader.locate(self.source()[start..self.at].trim_end());
        redirections.extend(self.redirections());
        Ok(Command { shape, redirections, span })
    }

    fn simple(&mut self, keyword: Option<Rule>, redirections: &mut Vec<Pair<'s>>) -> Shape<'s> {
        let (start, mut end, mut parentheses) = (self.at, self.at, 0);
        loop {
            let mark = self.marks.front().map(|(span, mark)| (span.start as usize, mark.as_rule()));
            let (limit, rule) = mark.unwrap_or((self.line_end, Rule::separator));
            // Redirections at the end are no part of the text. The grammar skips the others.
            if !self.up_to(limit).trim().is_empty() {
                end = limit;
            }
            self.advance(limit);
            match rule {
                Rule::redirection => {
                    redirections.push(self.take_mark().1);
                    continue;
                }
                Rule::group_start => parentheses += 1,
                Rule::group_end if parentheses > 0 => parentheses -= 1,
                Rule::group_end if self.open_groups == 0 && limit > start => {}
                _ => break,
            }
            end = self.take_mark().0.end as usize;
        }
        match (keyword, &self.source()[start..end]) {
            (Some(Rule::text_word), _) => self.text(start),
            (None, "") => Shape::Empty,
            (_, text) => Shape::Simple(keyword, text),
        }
    }

    fn text(&mut self, opened_at: usize) -> Shape<'s> {
        let start = self.next_line;
        while !self.is_finished() {
            let (end, line) = (self.next_line, self.physical_line(self.next_line));
            self.next_line += line.len() + 1;
            if self.reader.whole_line(line).is_some_and(|it| it.as_rule() == Rule::end_text) {
                return Shape::Text(&self.source()[start..end]);
            }
        }
        let span = Span::new(opened_at - "TEXT".len(), opened_at);
        let fault = Fault::syntax("this `TEXT` is never closed", span);
        self.reader.builder.error(fault.with_help("end it with `ENDTEXT`"));
        Shape::Text("")
    }

    /// Reads on from just after the `(`.
    fn group(&mut self) -> Result<Shape<'s>, Fault> {
        let opener = Span::new(self.at - 1, self.at);
        self.open_groups += 1;
        let mut lines = vec![self.chain()?];
        while self.mark() != Some(Rule::group_end) && !self.is_finished() {
            lines.push(self.line()?);
        }
        self.open_groups -= 1;
        if self.mark() == Some(Rule::group_end) {
            self.take_mark();
        } else {
            let fault = Fault::syntax("this `(` is never closed", opener);
            self.reader.builder.error(fault.with_help("end the group with `)`"));
        }
        Ok(Shape::Group(lines))
    }

    fn branches(&mut self) -> Result<Shape<'s>, Fault> {
        let mut arms = Vec::new();
        loop {
            let arm = self.headed(Rule::if_head, "IF")?;
            let takes_else = matches!(arm.body.shape, Shape::Group(_));
            arms.push(arm);
            if !(takes_else && self.eat(Rule::else_word)?) {
                return Ok(Shape::If(arms, None));
            }
            if !self.eat(Rule::if_word)? {
                return Ok(Shape::If(arms, Some(Box::new(self.body("ELSE")?))));
            }
        }
    }

    fn do_loop(&mut self) -> Result<Shape<'s>, Fault> {
        let head = self.head(Rule::do_head);
        if self.mark() != Some(Rule::group_start) {
            return Ok(Shape::Clause(Rule::do_word, head));
        }
        self.nested(|this| Ok(Shape::Loop(Box::new(Headed { head, body: this.body("DO")? }))))
    }

    fn headed(&mut self, rule: Rule, word: &str) -> Result<Headed<'s>, Fault> {
        let head = self.head(rule);
        let body = if head.is_some() { self.body(word)? } else { self.pipeline()? };
        Ok(Headed { head, body })
    }

    /// The command that `word` governs. If that is a group, the two are one level of nesting.
    fn body(&mut self, word: &str) -> Result<Command<'s>, Fault> {
        let shared = usize::from(self.mark() == Some(Rule::group_start));
        self.reader.context.depth -= shared;
        let body = self.pipeline();
        self.reader.context.depth += shared;
        if let Ok(Command { span, .. }) = &body
            && span.range().is_empty()
        {
            self.missing(&format!("`{word}` has no command"), *span);
        }
        body
    }

    /// After an error it goes on at the next command, or at a `(` that opens one.
    fn head(&mut self, rule: Rule) -> Option<Pair<'s>> {
        let text = self.up_to_stop();
        match self.reader.parse(rule, text) {
            Ok(mut pairs) => {
                let head = next(&mut pairs);
                self.advance(self.at + head.as_str().len());
                Some(head)
            }
            Err(fault) => {
                self.reader.builder.error(fault);
                let opener = text.rfind('(').filter(|&at| !text[at..].contains(')'));
                self.advance(self.at + opener.unwrap_or(text.len()));
                None
            }
        }
    }

    /// Moves past a command's first word, if it is a keyword.
    fn keyword(&mut self) -> Result<Option<Rule>, Fault> {
        let (end, keyword) = self.peek_keyword()?;
        self.advance(end);
        Ok(keyword)
    }

    fn eat(&mut self, wanted: Rule) -> Result<bool, Fault> {
        let is_next = self.peek_keyword()?.1 == Some(wanted);
        Ok(is_next && self.keyword()?.is_some())
    }

    fn peek_keyword(&self) -> Result<(usize, Option<Rule>), Fault> {
        let last = next(&mut self.reader.parse(Rule::command_start, self.up_to_stop())?.rev());
        Ok((self.at + last.as_span().end(), Some(last.as_rule()).filter(|&it| it != Rule::prefix)))
    }

    fn redirections(&mut self) -> Vec<Pair<'s>> {
        let mut found = Vec::new();
        while self.mark() == Some(Rule::redirection) {
            found.push(self.take_mark().1);
        }
        found
    }

    fn nested(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Shape<'s>, Fault>,
    ) -> Result<Shape<'s>, Fault> {
        self.reader.check_depth(1, Span::new(self.at - 1, self.at))?;
        self.reader.context.depth += 1;
        let shape = read(self);
        self.reader.context.depth -= 1;
        shape
    }

    fn missing(&mut self, message: &str, span: Span) {
        self.reader.builder.error(Fault::syntax(message, span).with_help("add the command"));
    }

    /// Skips blanks, and gives the mark that then follows.
    fn mark(&mut self) -> Option<Rule> {
        let mut rest = self.up_to(self.line_end).trim_start();
        while let Some(joined) = rest.strip_prefix("^\n") {
            rest = joined.trim_start();
        }
        self.advance(self.line_end - rest.len());
        let (span, mark) = self.marks.front()?;
        (span.start as usize == self.at).then(|| mark.as_rule())
    }

    fn take_mark(&mut self) -> (Span, Pair<'s>) {
        let mark = self.marks.pop_front().expect("the mark has been seen");
        self.advance(mark.0.end as usize);
        mark
    }

    fn advance(&mut self, to: usize) {
        self.at = to;
        self.marks.drain(..self.marks.iter().take_while(|it| (it.0.start as usize) < to).count());
        self.stops.drain(..self.stops.iter().take_while(|&&stop| stop < to).count());
    }

    fn source(&self) -> &'s str {
        self.reader.builder.source
    }

    fn up_to(&self, end: usize) -> &'s str {
        &self.source()[self.at..end]
    }

    fn up_to_stop(&self) -> &'s str {
        self.up_to(self.stops.front().copied().unwrap_or(self.line_end))
    }

    fn physical_line(&self, start: usize) -> &'s str {
        let rest = &self.source()[start..];
        &rest[..rest.find('\n').unwrap_or(rest.len())]
    }
}

/// Whether the text ends with an escape character that is not itself escaped.
fn is_continued(text: &str) -> bool {
    let carets = text.len() - text.trim_end_matches('^').len();
    carets % 2 == 1 || text.ends_with("%=")
}
