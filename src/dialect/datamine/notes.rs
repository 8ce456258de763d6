//! What the shared warnings need to know of this dialect, and of each test.

use condc_vm::fault::Shown;
use condc_vm::number::Numbers;

use super::condition::trimmed;
use super::{Pair, Reader, Rule};
use crate::ir::Operand;
use crate::lower::syntax::span;
use crate::lower::{BareText, Operator, QUOTED, Side, Spelling, VALUE, WrittenTest};

pub const SPELLING: Spelling = Spelling {
    sigils: ["$", "#"],
    any_name: None,
    is_name_character: |it| it.is_ascii_alphanumeric() || it == '_',
    bare_text: Some(BareText {
        quote: '\'',
        commas_separate: true,
        equal: "=",
        not_equal: "<>",
        less_equal: "<=",
        greater_equal: ">=",
        call: None,
        arithmetic: |formula| {
            format!("`+ - * /` are computed in braces: {}", Shown(format!("{{{formula}}}")))
        },
        connectives: "commas join tests that must all hold; there is no OR, so use one condition for each case",
        negation: "there is no NOT: use the opposite operator, such as `<>`, or `$a#=0`",
        grouping: "there is no grouping: remove them, or put text that has them in single quotes",
        patterns: "there are no patterns; `=` compares whole texts",
        branches: "write `!IF tests, THEN`, `!ELSE` and `!ENDIF` on lines of their own",
    }),
};

/// An operand as it was written, and what it became.
type Read<'p, 'a> = (&'p Pair<'a>, &'p Operand);

impl Reader<'_, '_> {
    pub(super) fn note_test(&mut self, left: Read, operator: Operator, right: Option<Read>) {
        if self.builder.is_checking() {
            let (left, right) = (self.written(left), right.map(|it| self.written(it)));
            let (numbers, quote) = (Numbers::Plain, Some('\''));
            self.builder.note_test(WrittenTest { left, operator, right, numbers, quote });
        }
    }

    fn written(&self, (pair, value): Read) -> Side {
        let hidden = pair.clone().into_inner().filter_map(|piece| match piece.as_rule() {
            Rule::reference | Rule::braces => Some((span(&piece), VALUE)),
            Rule::quoted => Some((span(&piece), QUOTED)),
            _ => None,
        });
        Side::new(self.builder.source, trimmed(pair), hidden, value.as_text())
    }
}
