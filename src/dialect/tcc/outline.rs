//! Cutting a script into commands. A pipe or a redirection is written after the commands that it
//! governs, so each line becomes a small tree before any of it is lowered.

use condc_vm::fault::Shown;

use super::Reader;
use super::cursor::Cursor;
use super::formula::is_shift;
use super::shape::{Command, Headed, Line, Shape};
use super::syntax::{Pair, Rule};
use crate::ir::{Fault, Span};
use crate::lower::syntax::next;

/// Reads a script line by line.
pub struct Outline<'r, 'b, 's> {
    pub reader: &'r mut Reader<'b, 's>,
    pub cursor: Cursor<'s>,
    open_groups: usize,
}

impl<'r, 'b, 's> Outline<'r, 'b, 's> {
    pub fn new(reader: &'r mut Reader<'b, 's>) -> Self {
        Self { cursor: Cursor::new(reader.builder.source), reader, open_groups: 0 }
    }

    /// Reads the next line, with any groups that start in it. It fails only past a limit.
    pub fn line(&mut self) -> Result<Line<'s>, Fault> {
        let first = self.cursor.start_line();
        let span = self.reader.locate(first);
        if let Some(whole) =
            self.reader.whole_line(first).filter(|it| it.as_rule() != Rule::end_text)
        {
            self.cursor.advance(self.cursor.line_end);
            let shape = match whole.as_rule() {
                Rule::label => Shape::Label(whole),
                Rule::comment => Shape::Empty,
                other => Shape::Simple(Some(other), first),
            };
            return Ok(vec![(Rule::separator, Command { shape, redirections: Vec::new(), span })]);
        }
        self.cursor.join_lines();
        self.add_marks(self.cursor.rest())?;
        self.chain()
    }

    pub fn add_marks(&mut self, text: &'s str) -> Result<(), Fault> {
        self.reader.check_nesting(text)?;
        for mark in
            self.reader.parse(Rule::marks, text)?.filter(|it| it.as_rule() != Rule::unmarked)
        {
            self.cursor.add_mark(self.reader.span(&mark), mark);
        }
        Ok(())
    }

    /// Reads commands up to the end of the line, or of the group.
    fn chain(&mut self) -> Result<Line<'s>, Fault> {
        let (mut line, mut link) = (Line::new(), Rule::separator);
        loop {
            let command = self.pipeline()?;
            let is_clause = matches!(command.shape, Shape::Clause(..));
            let is_empty = matches!(command.shape, Shape::Empty) && command.is_missing();
            let following = self.cursor.mark();
            let is_conditional = |mark| matches!(mark, Rule::if_success | Rule::if_failure);
            if is_empty && (is_conditional(link) || following.is_some_and(is_conditional)) {
                self.missing("`&&` and `||` need a command on each side", command.span);
            }
            line.push((link, command));
            link = match following {
                Some(mark @ (Rule::separator | Rule::if_success | Rule::if_failure)) => {
                    self.cursor.take_mark();
                    mark
                }
                Some(Rule::group_end) if self.open_groups > 0 => return Ok(line),
                _ if self.cursor.at == self.cursor.line_end => return Ok(line),
                _ if is_clause => Rule::separator,
                _ => {
                    let rest = self.cursor.rest();
                    let fault = Fault::syntax(
                        format!("unexpected {}", Shown(rest)),
                        self.reader.locate(rest),
                    );
                    self.reader.builder.error(fault.with_help(
                        "a `)` must close a group, and after it comes `&` or the end of the line",
                    ));
                    self.cursor.advance(self.cursor.line_end);
                    return Ok(line);
                }
            };
        }
    }

    fn pipeline(&mut self) -> Result<Command<'s>, Fault> {
        let (mut last, mut stages) = (self.command()?, Vec::new());
        let start = last.span;
        while let Some(mark @ (Rule::pipe | Rule::pipe_both | Rule::pipe_errors)) =
            self.cursor.mark()
        {
            let (place, _) = self.cursor.take_mark();
            let following = self.command()?;
            if last.is_missing() || following.is_missing() {
                self.missing("`|` needs a command on each side", place);
            }
            stages.push((std::mem::replace(&mut last, following), mark));
        }
        if stages.is_empty() {
            return Ok(last);
        }
        let span = start.to(last.span);
        stages.push((last, Rule::pipe));
        Ok(Command { shape: Shape::Pipe(stages), redirections: Vec::new(), span })
    }

    fn command(&mut self) -> Result<Command<'s>, Fault> {
        let mut redirections = self.cursor.redirections();
        let start = self.cursor.at;
        let keyword = self.keyword()?;
        let shape = match keyword {
            Some(Rule::comment) => {
                self.cursor.advance(self.cursor.line_end);
                Shape::Empty
            }
            Some(Rule::group_start) => self.nested(Self::group)?,
            Some(Rule::if_word) => self.nested(Self::branches)?,
            Some(Rule::on_word) => self.nested(|this| {
                let head = this.head(Rule::on_head);
                Ok(Shape::Handler(Box::new(Headed { head, body: this.pipeline()? })))
            })?,
            Some(Rule::for_word) => {
                self.take_in_list()?;
                self.nested(|this| Ok(Shape::Loop(Box::new(this.headed(Rule::for_head, "FOR")?))))?
            }
            Some(Rule::do_word) => self.do_loop()?,
            Some(word @ (Rule::iff_word | Rule::elseiff_word)) => {
                Shape::Clause(word, self.head(Rule::iff_head))
            }
            Some(Rule::else_word) => Shape::Clause(Rule::else_word, None),
            _ => self.simple(keyword, &mut redirections)?,
        };
        let span = self.reader.locate(self.cursor.source[start..self.cursor.at].trim_end());
        redirections.extend(self.cursor.redirections());
        Ok(Command { shape, redirections, span })
    }

    fn simple(
        &mut self,
        keyword: Option<Rule>,
        redirections: &mut Vec<Pair<'s>>,
    ) -> Result<Shape<'s>, Fault> {
        let (start, mut end, mut parentheses) = (self.cursor.at, self.cursor.at, 0);
        loop {
            let (limit, rule) = self.cursor.mark_ahead();
            // Redirections at the end are no part of the text. The grammar skips the others.
            if !self.cursor.up_to(limit).trim().is_empty() {
                end = limit;
            }
            self.cursor.advance(limit);
            match rule {
                Rule::redirection
                    if keyword == Some(Rule::set_word)
                        && is_shift(&self.cursor.source[start..], self.cursor.mark_text()) => {}
                Rule::redirection => {
                    redirections.push(self.cursor.take_mark().1);
                    continue;
                }
                Rule::group_start if keyword.is_none() && self.pass_group(start)? => {
                    end = self.cursor.at;
                    continue;
                }
                Rule::group_start => parentheses += 1,
                Rule::group_end if parentheses > 0 => parentheses -= 1,
                Rule::group_end if self.open_groups == 0 && limit > start => {}
                _ => break,
            }
            end = self.cursor.take_mark().0.end as usize;
        }
        Ok(match (keyword, &self.cursor.source[start..end]) {
            (Some(Rule::text_word), _) => self.text(start),
            (None, "") => Shape::Empty,
            (_, text) => Shape::Simple(keyword, text),
        })
    }

    fn text(&mut self, opened_at: usize) -> Shape<'s> {
        let start = self.cursor.next_line;
        while !self.cursor.is_finished() {
            let (end, line) = (self.cursor.next_line, self.cursor.pass_line());
            if self.reader.whole_line(line).is_some_and(|it| it.as_rule() == Rule::end_text) {
                return Shape::Text(&self.cursor.source[start..end]);
            }
        }
        let span = Span::new(opened_at - "TEXT".len(), opened_at);
        let fault = Fault::syntax("this `TEXT` is never closed", span);
        self.reader.builder.error(fault.with_help("end it with `ENDTEXT`"));
        Shape::Text("")
    }

    /// Reads on from just after the `(`.
    fn group(&mut self) -> Result<Shape<'s>, Fault> {
        let opener = Span::new(self.cursor.at - 1, self.cursor.at);
        self.open_groups += 1;
        let mut lines = vec![self.chain()?];
        while self.cursor.mark() != Some(Rule::group_end) && !self.cursor.is_finished() {
            lines.push(self.line()?);
        }
        self.open_groups -= 1;
        if self.cursor.mark() == Some(Rule::group_end) {
            self.cursor.take_mark();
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
        if self.cursor.mark() != Some(Rule::group_start) {
            return Ok(Shape::Clause(Rule::do_word, head));
        }
        self.nested(|this| Ok(Shape::Loop(Box::new(Headed { head, body: this.body("DO")? }))))
    }

    fn headed(&mut self, rule: Rule, word: &str) -> Result<Headed<'s>, Fault> {
        let head = self.head(rule);
        let is_sound = head.as_ref().is_some_and(|head| !has_open_quote(head));
        let body = if is_sound { self.body(word)? } else { self.pipeline()? };
        Ok(Headed { head, body })
    }

    /// The command that `word` governs. If that is a group, the two are one level of nesting.
    fn body(&mut self, word: &str) -> Result<Command<'s>, Fault> {
        let shared = usize::from(self.cursor.mark() == Some(Rule::group_start));
        self.reader.context.depth -= shared;
        let body = self.pipeline();
        self.reader.context.depth += shared;
        if let Some(command) = body.as_ref().ok().filter(|it| it.is_missing()) {
            self.missing(&format!("`{word}` has no command"), command.span);
        }
        body
    }

    /// After an error it goes on at the next command, or at a `(` that opens one.
    fn head(&mut self, rule: Rule) -> Option<Pair<'s>> {
        // The parentheses of a list protect what is in it.
        let text =
            if rule == Rule::for_head { self.cursor.rest() } else { self.cursor.up_to_stop() };
        match self.reader.parse(rule, text) {
            Ok(mut pairs) => {
                let head = next(&mut pairs);
                self.cursor.advance(self.cursor.at + head.as_str().len());
                Some(head)
            }
            Err(fault) => {
                let opener = text.rfind('(').filter(|&at| !text[at..].contains(')'));
                self.cursor.advance(self.cursor.at + opener.unwrap_or(text.len()));
                let fault = self.blame_redirection(fault);
                self.reader.builder.error(fault);
                None
            }
        }
    }

    /// Where a head ends too early at a `<` or a `>`, that was most likely meant to compare.
    fn blame_redirection(&mut self, fault: Fault) -> Fault {
        let is_cut_short = fault.span().is_some_and(|span| span.start as usize == self.cursor.at);
        let Some(first) = self.cursor.redirections().into_iter().next().filter(|_| is_cut_short)
        else {
            return fault;
        };
        let sign = next(&mut first.into_inner());
        let message = format!("{} redirects, and compares nothing", Shown(sign.as_str()));
        Fault::syntax(message, self.reader.span(&sign)).with_help("write LT, LE, GT, GE or NE")
    }

    /// Moves past a command's first word, if it is a keyword.
    fn keyword(&mut self) -> Result<Option<Rule>, Fault> {
        let (end, keyword) = self.peek_keyword()?;
        self.cursor.advance(end);
        Ok(keyword)
    }

    fn eat(&mut self, wanted: Rule) -> Result<bool, Fault> {
        let is_next = self.peek_keyword()?.1 == Some(wanted);
        Ok(is_next && self.keyword()?.is_some())
    }

    fn peek_keyword(&self) -> Result<(usize, Option<Rule>), Fault> {
        let last =
            next(&mut self.reader.parse(Rule::command_start, self.cursor.up_to_stop())?.rev());
        Ok((
            self.cursor.at + last.as_span().end(),
            Some(last.as_rule()).filter(|&it| it != Rule::prefix),
        ))
    }

    fn nested(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Shape<'s>, Fault>,
    ) -> Result<Shape<'s>, Fault> {
        self.reader.check_depth(1, Span::new(self.cursor.at - 1, self.cursor.at))?;
        self.reader.context.depth += 1;
        let shape = read(self);
        self.reader.context.depth -= 1;
        shape
    }

    fn missing(&mut self, message: &str, span: Span) {
        self.reader.builder.error(Fault::syntax(message, span).with_help("add the command"));
    }
}

/// Such a quote takes in the rest of the line, and is reported with its operand.
fn has_open_quote(head: &Pair<'_>) -> bool {
    head.clone().into_inner().flatten().filter(|it| it.as_rule() == Rule::quote).count() % 2 == 1
}
