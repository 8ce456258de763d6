//! The columns of one block, as operands read them.

use std::ops::Range;

use super::column::{Column, Data};
use super::texts::{Texts, with_texts};
use crate::link::operand::{BlockColumns, Rows, Stored};
use crate::value::Value;

pub(super) struct Window<'a> {
    pub columns: &'a [Column<'a>],
    pub rows: Range<usize>,
}

impl<'a> BlockColumns<'a> for Window<'a> {
    fn stored(&self, slot: usize) -> Stored<'a> {
        match self.columns[slot].data {
            Data::Ints(ints) => Stored::Ints(&ints[self.rows.clone()]),
            Data::Floats(floats) => Stored::Floats(&floats[self.rows.clone()]),
            Data::Texts(_) => Stored::Texts,
            _ => Stored::Mixed,
        }
    }

    fn texts(&self, slot: usize, out: &mut Vec<&'a [u8]>) {
        if let Data::Texts(column) = self.columns[slot].data {
            with_texts!(column, texts => texts.extend(self.rows.clone(), out));
        }
    }

    fn values(&self, slot: usize, out: &mut Vec<Value<'a>>) {
        match self.columns[slot].data {
            Data::Values(values) => out.extend_from_slice(&values[self.rows.clone()]),
            _ => out.extend(self.rows.clone().map(|row| self.columns[slot].value(row))),
        }
    }

    fn unset(&self, slot: usize, rows: &Rows) -> Option<Rows> {
        let validity = self.columns[slot].validity?;
        let unset: Rows =
            std::array::from_fn(|it| rows[it] & !validity.word(self.rows.start + it * 64));
        unset.iter().any(|&word| word != 0).then_some(unset)
    }
}
