//! Temporaries that statements share, and values that are kept in them to be computed only once.

use std::mem;

use super::Builder;
use crate::ir::{IfUnset, Operand, Slot};

impl Builder<'_> {
    /// The same purpose and index give the same temporary.
    pub fn scratch(&mut self, purpose: &'static str, index: usize) -> Slot {
        self.find_scratch(purpose, index).unwrap_or_else(|| {
            let slot = self.temporary(purpose);
            self.scratch.insert((purpose, index), slot);
            slot
        })
    }

    pub fn find_scratch(&self, purpose: &'static str, index: usize) -> Option<Slot> {
        self.scratch.get(&(purpose, index)).copied()
    }

    /// Computes a value now, for use further on.
    pub fn keep(&mut self, purpose: &'static str, index: usize, value: Operand) -> Operand {
        if value.as_constant().is_some() {
            return value;
        }
        let slot = self.scratch(purpose, index);
        self.assign(slot, value);
        Operand::read(slot, IfUnset::Empty)
    }

    /// Replaces each value with a temporary that holds it.
    pub fn compute_now<'v>(&mut self, values: impl IntoIterator<Item = &'v mut Operand>) {
        for (index, value) in values.into_iter().enumerate() {
            let slot = self.scratch("computed", index);
            self.assign(slot, mem::replace(value, Operand::read(slot, IfUnset::Empty)));
        }
    }

    /// Computes now whatever may call the host, so that one statement can use the values twice.
    pub fn settle<'v>(&mut self, values: impl IntoIterator<Item = &'v mut Operand>) {
        self.compute_now(values.into_iter().filter_map(|it| (!it.is_repeatable()).then_some(it)));
    }
}
