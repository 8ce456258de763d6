//! What the shared warnings need to know of this dialect, and of each test.

use condc_vm::number::Numbers;

use super::types::Typed;
use super::{Pair, Reader, Rule};
use crate::lower::{Operator, QUOTED, Side, Spelling, WrittenTest};

pub const SPELLING: Spelling = Spelling {
    sigils: ["", ""],
    any_name: None,
    is_name_character: |it| it.is_ascii_alphanumeric() || it == '_',
    bare_text: None,
};

impl Reader<'_, '_> {
    pub(super) fn note_test(&mut self, pairs: [Pair; 2], sides: &[Typed; 2], operator: &str) {
        if !self.builder.is_checking() {
            return;
        }
        let [left, right] = [0, 1].map(|index| self.written(&pairs[index], &sides[index]));
        let is_order = operator.starts_with("lesser") || operator.starts_with("greater");
        let operator = if is_order { Operator::Order } else { Operator::Equality };
        let (right, numbers, quote) = (Some(right), Numbers::Typed, Some('"'));
        self.builder.note_test(WrittenTest { left, operator, right, numbers, quote });
    }

    fn written(&self, pair: &Pair, side: &Typed) -> Side {
        let pieces = pair.clone().into_inner().flatten();
        let quoted = pieces.filter(|it| matches!(it.as_rule(), Rule::strings | Rule::character));
        let hidden = quoted.map(|it| (self.span(&it), QUOTED));
        Side::new(self.builder.source, self.span(pair), hidden, side.operand.as_text())
    }
}
