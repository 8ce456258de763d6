//! A script's layout: sections and labels.

use super::{Pair, Reader, Rule, lines, parse};
use crate::ir::Fault;
use crate::lower::Builder;
use crate::lower::syntax::span;

pub(super) fn read(builder: &mut Builder) {
    let text = lines::join(builder);
    let lines: Vec<Pair> = match parse(Rule::script, text.text()) {
        Ok(lines) => lines.collect(),
        Err(fault) => return builder.error(fault),
    };
    let Some(header) = lines.iter().find(|line| is_header(line)) else {
        return Reader::new(&text, builder).section(&lines);
    };
    let mut macros = lines.chunk_by(|_, next| !is_header(next)).filter(|it| opens_macro(&it[0]));
    let Some(first) = macros.next() else {
        let fault =
            Fault::syntax("the script has no macro section", text.in_source(span(header).range()));
        return builder.defer_statement(fault.with_help("open one with `[Macro name]`"));
    };
    let headers = lines.iter().filter(|line| is_header(line));
    let parts = headers.flat_map(|header| header.clone().into_inner().flatten());
    let names = parts.filter(|it| it.as_rule() == Rule::macro_name);
    let names = names.map(|name| name.as_str().to_lowercase()).collect();
    let read = |builder: &mut Builder, section| {
        Reader { macros: Some(&names), ..Reader::new(&text, builder) }.section(section);
    };
    read(builder, first);
    for later in macros {
        builder.only_check(|builder| read(builder, later));
    }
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
