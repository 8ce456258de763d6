//! A script's layout: comments, sections and labels.

use std::borrow::Cow;

use super::{Pair, Reader, Rule, parse};
use crate::ir::{Fault, Span};
use crate::lower::Builder;
use crate::lower::syntax::span;

pub(super) fn read(builder: &mut Builder) {
    let text = without_block_comments(builder);
    match parse(Rule::script, &text) {
        Ok(lines) => Reader::new(&text, builder).first_macro(lines),
        Err(fault) => builder.error(fault),
    }
}

/// Blanks take their place, so that all else stays at its offset.
fn without_block_comments<'a>(builder: &mut Builder<'a>) -> Cow<'a, str> {
    let source = builder.source;
    if !source.contains("/*") {
        return source.into();
    }
    let mut text = String::with_capacity(source.len());
    for comment in parse(Rule::block_comments, source).into_iter().flatten() {
        let place = span(&comment).range();
        if comment.into_inner().next().is_some() {
            let opener = Span::new(place.start, place.start + 2);
            let fault = Fault::syntax("this comment is never closed", opener);
            builder.error(fault.with_help("end it with `*/`, or put the `/*` in quotes"));
        }
        text.push_str(&source[text.len()..place.start]);
        text.extend(place.map(|_| ' '));
    }
    text.push_str(&source[text.len()..]);
    text.into()
}

fn is_header(line: &Pair) -> bool {
    line.as_rule() == Rule::header
}

fn opens_macro(line: &Pair) -> bool {
    is_header(line) && line.clone().into_inner().next().is_some()
}

impl Reader<'_, '_> {
    fn first_macro<'t>(&mut self, mut lines: impl Iterator<Item = Pair<'t>> + Clone) {
        if let Some(header) = lines.clone().find(is_header)
            && !lines.any(|line| opens_macro(&line))
        {
            self.builder.span = self.span(&header);
            let fault = Fault::syntax("the script has no macro section", self.builder.span);
            return self.builder.defer_statement(fault.with_help("open one with `[Macro name]`"));
        }
        for line in lines.take_while(|line| !is_header(line)) {
            self.builder.span = self.span(&line);
            match line.as_rule() {
                Rule::label => self.builder.name_label(line.as_str(), false),
                Rule::statement => self.line(line),
                _ => {}
            }
        }
        self.builder.return_from_call();
    }
}
