//! Joining lines and dropping block comments, which comes before tokens are told apart.

use super::{Rule, parse};
use crate::ir::{Fault, Kind, Span};
use crate::lower::syntax::span;
use crate::lower::{Builder, Spliced};

pub(super) fn join(builder: &mut Builder) -> Spliced {
    let source = builder.source;
    let rule = match builder.kind {
        Kind::Script if source.contains("/*") => Some(Rule::joins_and_block_comments),
        _ => (source.contains('`') && source.contains('\n')).then_some(Rule::joins),
    };
    let pairs = rule.and_then(|rule| parse(rule, source).ok());
    let (mut lines, mut kept_from) = (Spliced::new(source), 0);
    for cut in pairs.into_iter().flat_map(|pairs| pairs.flatten()) {
        let stand_in = match cut.as_rule() {
            Rule::join => "",
            Rule::block_comment => " ",
            _ => continue,
        };
        let place = span(&cut).range();
        if cut.into_inner().next().is_some() {
            let opener = Span::new(place.start, place.start + 2);
            let fault = Fault::syntax("this comment is never closed", opener);
            builder.error(fault.with_help("end it with `*/`, or put the `/*` in quotes"));
        }
        lines.push(&source[kept_from..place.start], kept_from);
        lines.push(stand_in, place.start);
        kept_from = place.end;
    }
    lines.push(&source[kept_from..], kept_from);
    lines
}
