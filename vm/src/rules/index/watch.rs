//! One subject: it is computed once for a row, and wakes rules by its value.

use super::agenda::Agenda;
use super::axis::Axis;
use super::lists::Lists;
use super::matrix::Sheaf;
use super::scan::Scanner;
use crate::link::Workspace;
use crate::link::operand::{Frame, Typed};
use crate::row::Runner;
use crate::value::Value;

pub struct Watch {
    pub source: Origin,
    pub gauges: Vec<Gauge>,
    pub scanner: Option<Scanner>,
    /// They run if it has no value, or that has no cell.
    pub dependents: Box<[u32]>,
    /// For the listing.
    pub name: String,
}

pub enum Origin {
    Value(Typed),
    Finite(Typed),
    Test(u32),
}

/// An axis, and what its cells do.
pub struct Gauge {
    pub axis: Axis,
    pub triggers: Option<Lists<u32>>,
    /// Its number.
    pub sheaf: Option<usize>,
}

/// What one thread notes of a row.
pub struct Notes {
    pub agenda: Agenda,
    /// The sheaves of the matrix in which the row has a cell, each with that cell's bits.
    pub(super) picked: Vec<(usize, usize)>,
    /// For each literal, the latest row that held it.
    pub(super) seen: Box<[u64]>,
    pub(super) row: u64,
    pub(super) buffer: Vec<u8>,
}

impl Watch {
    /// Gives nothing if the dependents must run.
    #[inline(always)]
    pub fn look(
        &self,
        row: &[Value<'_>],
        (tests, literal_triggers, sheaves): (&[Box<dyn Runner>], &Lists<u32>, &[Sheaf]),
        workspace: &mut Workspace,
        notes: &mut Notes,
    ) -> Option<()> {
        let Notes { agenda, picked, seen, row: number, buffer } = notes;
        let value = match &self.source {
            Origin::Value(operand) => operand.value(&mut Frame::new(row, &[], workspace))?,
            Origin::Finite(operand) => operand
                .value(&mut Frame::new(row, &[], workspace))
                .filter(|it| matches!(it, Value::Float(float) if float.is_finite()))?,
            Origin::Test(test) => Value::Bool(tests[*test as usize].run(row, workspace).answer()?),
        };
        for Gauge { axis, triggers, sheaf } in &self.gauges {
            let cell = axis.cell(value, buffer)?;
            triggers.iter().for_each(|it| agenda.wake(it.get(cell as usize)));
            picked.extend(sheaf.map(|it| (it, sheaves[it].row_of(cell))));
        }
        if let Some(scanner) = &self.scanner {
            scanner.scan(&value.text(), buffer, |literal| {
                if std::mem::replace(&mut seen[literal as usize], *number) != *number {
                    agenda.wake(literal_triggers.get(literal as usize));
                }
            });
        }
        Some(())
    }
}
