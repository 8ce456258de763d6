//! Internal variables that the system's host does not compute.

use condc_vm::fault::Shown;
use foldhash::HashSet;

use super::names::Names;
use super::warning;
use crate::ir::{Action, Fault, Slot, Span, Unit};

/// A script may use such a name for a variable of its own, and a table for a column.
pub fn find(reads: &[(Slot, Span)], unit: &Unit, names: &Names) -> Vec<Fault> {
    let assigned = unit.statements.iter().filter_map(|it| match it.action {
        Action::Assign(slot, _) | Action::Next { item: slot, .. } => Some(slot),
        _ => None,
    });
    let mut settled: HashSet<Slot> = assigned.collect();
    let first_reads = reads.iter().filter(|(slot, _)| settled.insert(*slot));
    let named = first_reads.map(|&(slot, span)| (unit.variables[slot.index()].name(), span));
    let warn = |(name, span)| {
        let message = format!("the internal variable {} is empty here", Shown(name));
        warning(message, span, "condc does not compute it: give it a value, or a host that does")
    };
    named.filter(|(name, _)| names.get(name).is_none()).map(warn).collect()
}
