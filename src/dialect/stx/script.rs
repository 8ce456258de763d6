//! A script's layout: comments, sections and labels.

use std::borrow::Cow;

use super::{Pair, Reader, Rule, parse};
use crate::ir::{Fault, Span};
use crate::lower::Builder;
use crate::lower::syntax::span;

pub(super) fn read(builder: &mut Builder) {
    let text = without_block_comments(builder);
    let lines: Vec<Pair> = match parse(Rule::script, &text) {
        Ok(lines) => lines.collect(),
        Err(fault) => return builder.error(fault),
    };
    let Some(header) = lines.iter().find(|line| is_header(line)) else {
        return Reader::new(&text, builder).section(&lines);
    };
    let mut macros = lines.chunk_by(|_, next| !is_header(next)).filter(|it| opens_macro(&it[0]));
    let Some(first) = macros.next() else {
        let fault = Fault::syntax("the script has no macro section", span(header));
        return builder.defer_statement(fault.with_help("open one with `[Macro name]`"));
    };
    Reader::new(&text, builder).section(first);
    for later in macros {
        builder.only_check(|builder| Reader::new(&text, builder).section(later));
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
    fn section(&mut self, lines: &[Pair]) {
        for line in lines {
            self.builder.span = self.span(line);
            match line.as_rule() {
                Rule::label => self.builder.name_label(line.as_str(), false),
                Rule::statement => self.line(line.clone()),
                _ => {}
            }
        }
        self.builder.return_from_call();
    }
}
