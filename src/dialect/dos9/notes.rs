//! What the shared warnings need to know of this dialect, and the warnings that are its own.

use condc_vm::fault::Shown;
use condc_vm::number::Numbers;

use super::pieces::{self, Piece};
use super::syntax::{self, Pair, Rule, is_blank};
use super::tree::{Line, Unit};
use super::{Lowering, shifted};
use crate::ir::{Fault, Operand, Span};
use crate::lower::syntax::span;
use crate::lower::{
    BareText, Builder, Operator, QUOTED, Side, Spelling, VALUE, WrittenCommand, WrittenTest,
};

pub const SPELLING: Spelling = Spelling {
    sigils: ["%", "%"],
    any_name: None,
    is_name_character: |it| !matches!(it, '%' | '!' | ':' | '^'),
    bare_text: Some(BareText {
        quote: '"',
        commas_separate: true,
        equal: "==",
        not_equal: "NEQ",
        less_equal: "LEQ",
        greater_equal: "GEQ",
        call: None,
        arithmetic: |formula| {
            format!(
                "a test computes nothing: use {} first, in a script",
                Shown(format!("SET /A n={formula}"))
            )
        },
        connectives: "join whole tests in brackets: `[ a EQU b AND c EQU d ]`, or the same with OR",
        negation: "write `NOT`, with a blank after it",
        grouping: "tests are grouped by `[` and `]`, with a blank on each side",
        patterns: "there are no patterns; `==` compares whole texts",
        branches: "put the first branch in parentheses, and ELSE on the line of its `)`: `IF c (a) ELSE (b)`",
    }),
};

impl Lowering {
    /// Lines that are read anew have been checked the first time, a quoted command is not the
    /// source, and a payload is no batch file.
    pub(super) fn is_checking(&self, builder: &Builder) -> bool {
        builder.is_checking()
            && self.rereadings == 0
            && self.quoted.is_none()
            && !self.payload.has_begun
    }

    /// Each side is its word, and what that became.
    pub(super) fn note_test(
        &self,
        builder: &mut Builder,
        sides: [(&Pair, &Operand); 2],
        operator: Operator,
        numbers: Numbers,
    ) {
        if self.is_checking(builder) {
            // Only `a==b`, which is one word, keeps its quotes.
            let quote = (sides[0].0.as_rule() == Rule::word || sides[1].0.as_rule() == Rule::word)
                .then_some('"');
            let [left, right] = sides.map(|(word, value)| self.written(builder, word, value));
            builder.note_test(WrittenTest { left, operator, right: Some(right), numbers, quote });
        }
    }

    fn written(&self, builder: &Builder, word: &Pair, value: &Operand) -> Side {
        let (text, place) = (word.as_str(), self.span(word));
        let parts = syntax::prefix(Rule::text, text).into_iter().flat_map(Pair::into_inner);
        let values = parts.filter_map(|part| match part.as_rule() {
            Rule::reference | Rule::argument => Some(span(&part)),
            Rule::doubled_percent => {
                let after = &text[part.as_span().end()..];
                let letter = self.loops.iter().find(|it| after.starts_with(it.name))?.name;
                Some(Span::new(part.as_span().start(), part.as_span().end() + letter.len_utf8()))
            }
            _ => None,
        });
        let quoted =
            text.find('"').zip(text.rfind('"')).map(|(first, last)| Span::new(first, last + 1));
        let mut hidden: Vec<_> =
            values.map(|it| (it, VALUE)).chain(quoted.map(|it| (it, QUOTED))).collect();
        hidden.sort_by_key(|(part, _)| part.start);
        let hidden =
            hidden.into_iter().map(|(part, mark)| (shifted(part, place.range().start), mark));
        Side::new(builder.source, place, hidden, value.as_text())
    }

    /// An argument or a FOR variable may well hold a name, so only any other is warned of.
    pub(super) fn warn_of_defined_value(&self, builder: &mut Builder, word: &Pair) {
        if !self.is_checking(builder) {
            return;
        }
        let text = word.as_str().trim_matches('"');
        let name = ['%', '!'].into_iter().find_map(|it| text.strip_prefix(it)?.strip_suffix(it));
        let is_plain = |name: &&str| {
            name.starts_with(|it: char| !it.is_ascii_digit() && it != '~')
                && name.chars().all(SPELLING.is_name_character)
        };
        if let Some(name) = name.filter(is_plain) {
            builder.warn_of_defined_value(name, self.span(word));
        }
    }

    /// For a SET without quotes. Several leading blanks, or one before a variable, are padding.
    pub(super) fn warn_of_blanks_in_set(
        &self,
        builder: &mut Builder,
        name: &[Piece],
        value: &[Piece],
    ) {
        if !self.is_checking(builder) {
            return;
        }
        let is_written_blank = |piece: &Piece| matches!(*piece, Piece::Written(it) if is_blank(it));
        let after = &builder.source[builder.span.range().end..];
        let is_followed = after.starts_with(['&', '|', ')']);
        let (is_spaced, has_text) =
            (name.last().is_some_and(is_written_blank), !pieces::trim(value).is_empty());
        let is_padding = |rest: &[Piece]| rest[0].is_blank() || pieces::written(rest).is_none();
        let end = match value {
            [first, rest @ ..]
                if is_written_blank(first) && has_text && (is_spaced || !is_padding(rest)) =>
            {
                "starts"
            }
            [.., last] if is_written_blank(last) && (has_text || is_followed) => "ends",
            _ => return,
        };
        let name = pieces::written(pieces::trim(name)).unwrap_or_else(|| "name".to_owned());
        let fault =
            Fault::syntax(format!("the value of this SET {end} with a blank"), builder.span);
        builder.warn(fault.with_help(format!(
            "quotes show where it starts and ends: {}",
            Shown(format!("SET \"{name}=value\""))
        )));
    }

    pub(super) fn note_guarded(&self, builder: &mut Builder, body: &Line) {
        let span = match (body.first().and_then(|link| link.stages.first()), body.get(1)) {
            (Some(Unit::Command(command)), _) => self.span(command),
            (Some(Unit::Empty), Some(link)) => {
                link.operator.as_ref().map(|it| self.span(it)).unwrap_or_default()
            }
            _ => return,
        };
        if self.is_checking(builder) {
            builder.note_command(WrittenCommand::Guarded(span));
        }
    }

    pub(super) fn note_chain(&self, builder: &mut Builder, line: &Line) {
        if !self.is_checking(builder) || line.len() < 2 {
            return;
        }
        let links = line.iter().filter_map(|link| {
            let command = match &link.stages[..] {
                [Unit::Command(command)] => self.span(command),
                _ => Span::default(),
            };
            Some((self.span(link.operator.as_ref()?), command))
        });
        builder.note_command(WrittenCommand::Chain(links.collect()));
    }
}
