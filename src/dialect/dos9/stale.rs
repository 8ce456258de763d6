//! Warns of a `%v%` that is read after its own line or block has changed `v`.

use std::mem;

use condc_vm::fault::Shown;
use foldhash::HashSet;

use super::Lowering;
use crate::ir::{Fault, Slot, Span};
use crate::lower::Builder;

/// What has certainly been changed on some way to this place of the line. It is kept only when
/// checking, and unlike `LineState` it errs towards silence.
#[derive(Default)]
pub struct Changes {
    slots: HashSet<Slot>,
    /// The same slots, the oldest first.
    order: Vec<Slot>,
    /// The early reads that were fresh, which a later round of a loop may find stale.
    reads: Vec<Read>,
    /// The branch being read has jumped away, so nothing after it sees its changes.
    has_left: bool,
    /// After ENDLOCAL, an early read is the usual way to carry a value out.
    is_deliberate: bool,
}

struct Read {
    slot: Slot,
    written: String,
    span: Span,
}

impl Changes {
    fn add(&mut self, slot: Slot) {
        if self.slots.insert(slot) {
            self.order.push(slot);
        }
    }

    pub fn extend(&mut self, slots: Vec<Slot>) {
        slots.into_iter().for_each(|slot| self.add(slot));
    }

    pub fn leave(&mut self) {
        self.has_left = true;
    }

    pub fn end_local(&mut self) {
        self.is_deliberate = true;
    }
}

impl Lowering {
    pub(super) fn note_change(&mut self, builder: &Builder, slot: Option<Slot>) {
        if let Some(slot) = slot.filter(|_| self.is_checking(builder)) {
            self.changes.add(slot);
        }
    }

    /// `written` is the reference, which stands somewhere in `span`.
    pub(super) fn note_early_read(
        &mut self,
        builder: &mut Builder,
        slot: Slot,
        written: &str,
        span: Span,
    ) {
        if !self.is_checking(builder) || self.changes.is_deliberate {
            return;
        }
        let read = Read { slot, written: written.to_owned(), span };
        match self.changes.slots.contains(&slot) {
            true => builder.warn(read.stale()),
            false => self.changes.reads.push(read),
        }
    }

    /// Lowers what may be skipped. Its changes are taken back and given, so that the caller can
    /// add them after the alternatives, which do not see them.
    pub(super) fn as_branch(&mut self, lower: impl FnOnce(&mut Self)) -> Vec<Slot> {
        let (start, had_left) = (self.changes.order.len(), mem::take(&mut self.changes.has_left));
        lower(self);
        let own = self.changes.order.split_off(start);
        for slot in &own {
            self.changes.slots.remove(slot);
        }
        if mem::replace(&mut self.changes.has_left, had_left) { Vec::new() } else { own }
    }

    /// Lowers a loop's body, in which a read also comes after the changes that are written below it.
    pub(super) fn as_rounds(
        &mut self,
        builder: &mut Builder,
        lower: impl FnOnce(&mut Self, &mut Builder),
    ) {
        let start = self.changes.reads.len();
        let own = self.as_branch(|this| lower(this, builder));
        self.changes.extend(own);
        let Changes { slots, reads, .. } = &mut self.changes;
        for read in reads.split_off(start) {
            if slots.contains(&read.slot) { builder.warn(read.stale()) } else { reads.push(read) }
        }
    }
}

impl Read {
    fn stale(&self) -> Fault {
        let message =
            format!("{} is expanded before this line or block changes it", Shown(&self.written));
        let late = format!("!{}!", &self.written[1..self.written.len() - 1]);
        Fault::syntax(message, self.span)
            .with_help(format!("write {} for the new value", Shown(late)))
    }
}
