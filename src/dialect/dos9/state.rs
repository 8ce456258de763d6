//! The exit code, and the values that variables had when their line was read.
//!
//! `%v%` is expanded once for a whole line or block. It compiles to a plain read, unless something
//! on the line may run first and change `v`: then the line starts by copying `v` to a temporary.

use std::mem;

use foldhash::{HashMap, HashSet};

use super::{Lowering, STATUS};
use crate::ir::{Action, Fault, IfUnset, Kind, Operand, Slot, Span, Statement};
use crate::lower::Builder;

/// What is known of the line being lowered.
#[derive(Default)]
pub struct LineState {
    changed: HashSet<Slot>,
    all_changed: bool,
    copies: HashMap<Slot, Slot>,
    /// What must run before the line.
    prelude: Vec<Statement>,
}

impl Lowering {
    /// Lowers one line with all its blocks.
    pub(super) fn as_one_line(
        &mut self,
        builder: &mut Builder,
        lower: impl FnOnce(&mut Self, &mut Builder),
    ) {
        let start = builder.position();
        lower(self, builder);
        self.changes = Default::default();
        builder.insert(start, mem::take(&mut self.line).prelude);
    }

    pub(super) fn as_line_was_read(&mut self, builder: &mut Builder, value: Operand) -> Operand {
        let line = &self.line;
        // The host computes an internal variable anew for each reference.
        let slot = value.as_read().filter(|it| it.if_unset != IfUnset::AskHost).map(|it| it.slot);
        let has_changed = slot.map_or(!line.changed.is_empty(), |it| line.changed.contains(&it));
        if !has_changed && !line.all_changed {
            return value;
        }
        let copy = slot.and_then(|slot| line.copies.get(&slot).copied()).unwrap_or_else(|| {
            let copy = builder.scratch("expanded", self.line.prelude.len());
            self.line.copies.extend(slot.map(|slot| (slot, copy)));
            let action = Action::Assign(copy, value);
            self.line.prelude.push(Statement { action, span: builder.span });
            copy
        });
        Operand::read(copy, IfUnset::Empty)
    }

    pub(super) fn assign(&mut self, builder: &mut Builder, slot: Slot, value: Operand) {
        self.line.changed.insert(slot);
        builder.assign(slot, value);
    }

    /// From here on, any variable may differ from what it was at the start of the line.
    pub(super) fn change_all(&mut self) {
        self.line.all_changed = true;
    }

    /// The exit code where the source names it. Only then is it a variable of a chain.
    pub(super) fn named_status(
        &mut self,
        builder: &mut Builder,
        span: Span,
    ) -> Result<Operand, Fault> {
        let given = builder.read(STATUS, span)?;
        let Some(own) = self.status.filter(|_| builder.kind == Kind::Condition) else {
            return Ok(given);
        };
        if !mem::replace(&mut self.status_is_named, true) {
            self.line.prelude.insert(0, Statement { action: Action::Assign(own, given), span });
        }
        Ok(self.status())
    }

    pub(super) fn status(&self) -> Operand {
        self.status.map_or(Operand::constant(0), |slot| Operand::read(slot, IfUnset::Zero))
    }

    pub(super) fn set_status(&mut self, builder: &mut Builder, status: Operand) {
        if let Some(slot) = self.status {
            self.assign(builder, slot, status);
        }
    }

    pub(super) fn succeed(&mut self, builder: &mut Builder) {
        self.set_status(builder, Operand::constant(0));
    }
}
