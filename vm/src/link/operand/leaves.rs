//! The nodes that compute nothing: variables, constants, and values that were kept.

use std::borrow::Cow;

use super::context::{Frame, Memo, Rows, Sheet, Stored};
use super::node::{Lane, Node, Operand, fill};
use super::repr::{AsText, AsValue, Repr};
use crate::link::input::Input;
use crate::link::workspace::Room;
use crate::value::bitset::ones;
use crate::value::{Tidy, Value};

/// A variable, converted by `convert`.
pub(super) struct VariableNode<F> {
    pub input: Input,
    pub convert: F,
}

impl<R: Repr, F> Node<R> for VariableNode<F>
where
    F: for<'a> Fn(Value<'a>, &mut Room<'a>) -> Option<R::Of<'a>> + Send + Sync,
{
    fn get<'a>(&'a self, frame: &mut Frame<'a>) -> Option<R::Of<'a>> {
        let value = self.input.read(frame.variable(self.input.slot)?, &mut frame.room)?;
        (self.convert)(value, &mut frame.room)
    }

    fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, R> {
        let (Self { input, convert }, columns) = (self, sheet.columns);
        let unset = columns.unset(input.slot, rows);
        rows.iter_mut().zip(unset.iter().flatten()).for_each(|(word, unset)| *word &= !unset);
        let mut lane = sheet.filled_lane::<R>(Default::default());
        match columns.stored(input.slot) {
            Stored::Ints(ints) => {
                fill(&mut lane, rows, |row| convert(Value::Int(ints[row]), &mut sheet.room));
            }
            Stored::Texts => {
                let mut texts = sheet.empty_lane::<AsText>();
                columns.texts(input.slot, &mut texts);
                fill(&mut lane, rows, |row| {
                    let text = match input.tidy {
                        Tidy::None => texts[row],
                        tidy => sheet.room.tidy(tidy, texts[row])?,
                    };
                    convert(Value::Text(text), &mut sheet.room)
                });
                sheet.give_back::<AsText>(texts.into());
            }
            Stored::Floats(_) | Stored::Mixed => {
                let mut values = sheet.empty_lane::<AsValue>();
                columns.values(input.slot, &mut values);
                fill(&mut lane, rows, |row| {
                    convert(input.read(values[row], &mut sheet.room)?, &mut sheet.room)
                });
                sheet.give_back::<AsValue>(values.into());
            }
        }
        if let Some(unset) = unset
            && let Some(value) = input.if_unset.and_then(|it| convert(it, &mut sheet.room))
        {
            for (index, (word, unset)) in rows.iter_mut().zip(unset).enumerate() {
                ones(unset).for_each(|bit| lane[index * 64 + bit] = value);
                *word |= unset;
            }
        }
        Cow::Owned(lane)
    }
}

/// A variable as text. A column of plain text needs no loop but the one that cuts it into rows.
pub(super) struct TextNode {
    pub slot: usize,
    pub general: Operand<AsText>,
}

impl Node<AsText> for TextNode {
    fn get<'a>(&'a self, frame: &mut Frame<'a>) -> Option<&'a [u8]> {
        self.general.get(frame)
    }

    fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, AsText> {
        let columns = sheet.columns;
        if !matches!(columns.stored(self.slot), Stored::Texts)
            || columns.unset(self.slot, rows).is_some()
        {
            return self.general.lane(sheet, rows);
        }
        let mut texts = sheet.empty_lane::<AsText>();
        columns.texts(self.slot, &mut texts);
        Cow::Owned(texts)
    }
}

/// A constant. `number` is unknown if it is text, or if it has no value of this sort.
pub(super) struct ConstantNode {
    pub number: Memo<'static>,
    pub text: Box<[u8]>,
}

impl ConstantNode {
    #[inline]
    fn value<'a, R: Repr>(&'a self) -> Option<R::Of<'a>> {
        R::recall(self.number)
            .or_else(|| R::recall(Memo::Text(&self.text)))
            .or_else(|| R::recall(Memo::Any(Value::Text(&self.text))))
    }
}

impl<R: Repr> Node<R> for ConstantNode {
    fn get<'a>(&'a self, _: &mut Frame<'a>) -> Option<R::Of<'a>> {
        self.value::<R>()
    }

    fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, R> {
        let value = self.value::<R>();
        if value.is_none() {
            rows.fill(0);
        }
        Cow::Owned(sheet.filled_lane::<R>(value.unwrap_or_default()))
    }
}

/// An operand that several tests use. It is computed once for a row.
pub(super) struct SharedNode<R: Repr> {
    pub memo: usize,
    pub operand: Operand<R>,
}

impl<R: Repr> Node<R> for SharedNode<R> {
    fn get<'a>(&'a self, frame: &mut Frame<'a>) -> Option<R::Of<'a>> {
        if let Some(known) = frame.memos.as_ref().and_then(|memos| R::recall(memos[self.memo])) {
            return Some(known);
        }
        let value = self.operand.get(frame)?;
        if let Some(memos) = &mut frame.memos {
            memos[self.memo] = R::remember(value);
        }
        Some(value)
    }

    fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, R> {
        let (mut lane, mut known) = (sheet.filled_lane::<R>(Default::default()), *rows);
        let memos = sheet.memos(self.memo);
        fill(&mut lane, &mut known, |row| R::recall(memos[row]));
        let mut missing: Rows = std::array::from_fn(|word| rows[word] & !known[word]);
        if missing.iter().any(|&word| word != 0) {
            let computed = self.operand.lane(sheet, &mut missing);
            let memos = sheet.memos(self.memo);
            fill(&mut lane, &mut missing, |row| {
                memos[row] = R::remember(computed[row]);
                Some(computed[row])
            });
            sheet.give_back::<R>(computed);
        }
        *rows = std::array::from_fn(|word| known[word] | missing[word]);
        Cow::Owned(lane)
    }
}
