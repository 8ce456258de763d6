//! What the shared warnings need to know of this dialect, and of each test.

use condc_vm::number::Numbers;

use super::word::Word;
use super::{Pair, Reader, Rule};
use crate::lower::{BareText, Operator, QUOTED, Side, Spelling, VALUE, WrittenTest};

pub const SPELLING: Spelling = Spelling {
    sigils: ["$", ""],
    any_name: None,
    is_name_character: |it| it.is_ascii_alphanumeric(),
    bare_text: Some(BareText {
        quote: '\'',
        commas_separate: false,
        equal: "==",
        not_equal: "!=",
        less_equal: "<=",
        greater_equal: ">=",
        call: None,
        arithmetic: |_| {
            "write the formula as one word, with `+ - * / % ^` and round brackets".to_owned()
        },
        connectives: "join whole comparisons with `&&` or `||`, with a blank on each side",
        negation: "there is no NOT: use the opposite operator, such as `!=`, or `IFNOT`",
        grouping: "there is no grouping: remove them; comparisons are joined from the left",
        patterns: "write `=SI` for wildcards, or `=RSI` for a regex",
        branches: "write `IF … THEN`, `ELSE` and `END` on lines of their own",
    }),
};

impl Reader<'_, '_> {
    /// Each side is its token, its word, and whether that is computed as a formula.
    pub(super) fn note_test(&mut self, sides: [(&Pair, &Word, bool); 2], operator: Operator) {
        if self.builder.is_checking() {
            let [left, right] =
                sides.map(|(token, word, computes)| self.written(token, word, computes));
            let (right, numbers, quote) = (Some(right), Numbers::Hex, Some('\''));
            self.builder.note_test(WrittenTest { left, operator, right, numbers, quote });
        }
    }

    fn written(&self, token: &Pair, word: &Word, computes: bool) -> Side {
        let is_value =
            |piece: &Pair| matches!(piece.as_rule(), Rule::reference | Rule::substitution);
        let hidden = match (word.is_quoted, computes) {
            (true, _) => vec![(word.span, QUOTED)],
            (_, true) => vec![(word.span, VALUE)],
            _ => token
                .clone()
                .into_inner()
                .filter(is_value)
                .map(|it| (self.span(&it), VALUE))
                .collect(),
        };
        Side::new(self.builder.source, word.span, hidden, word.text().as_text())
    }
}
