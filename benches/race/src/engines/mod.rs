//! The engines. Each builds its inputs beforehand, in its own best form, and then counts the rows
//! for which the workload's condition holds.

mod arrow;
pub mod by_hand;
pub mod cel;
mod everyday;
mod lua;
mod lua_loop;
mod rhai;
mod wirefilter;

use condc::{Mask, Value, Vm};

use crate::timing::Pass;
use crate::workloads::{self, Cells, ROWS, Workload};

/// Gives nothing if the engine cannot express the workload.
type Enter = for<'a> fn(&'a Workload, &'a [Cells]) -> Option<Pass<'a>>;

pub const ENGINES: [(&str, Enter); 9] = [
    ("`eval`", rows),
    ("Rust by hand", |workload, table| {
        by_hand::enter(workload, table).or_else(|| everyday::enter(workload, table))
    }),
    ("wirefilter", wirefilter::enter),
    ("LuaJIT", lua::enter),
    ("A loop inside LuaJIT", lua_loop::enter),
    ("cel", cel::enter),
    ("rhai", rhai::enter),
    ("`eval_batch`", columns),
    ("Arrow kernels", arrow::enter),
];

/// Both engines that work by columns take this many rows at a time.
const BATCH: usize = 8192;

pub fn count_rows(vm: &mut Vm, values: &[Value], width: usize) -> usize {
    values.chunks_exact(width).map(|row| usize::from(vm.eval(row).unwrap())).sum()
}

fn rows<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    let (mut vm, values) = (Vm::new(&workload.compile()), workloads::values(table, ROWS));
    Some(Box::new(move || count_rows(&mut vm, &values, table.len())))
}

fn columns<'a>(workload: &'a Workload, table: &'a [Cells]) -> Option<Pass<'a>> {
    let (mut vm, mut mask) = (Vm::new(&workload.compile()), Mask::new());
    if let Ok(wanted) = std::env::var("KERNELS") {
        let found = condc::Kernels::available().into_iter().find(|(name, _)| *name == wanted);
        vm = vm.kernels(found.expect("this processor has no such kernels").1);
    }
    let batch = |first| table.iter().map(|cells| cells.column(first..first + BATCH)).collect();
    let batches: Vec<Vec<_>> = (0..ROWS).step_by(BATCH).map(batch).collect();
    let mut count =
        move |columns: &Vec<_>| vm.eval_batch(columns, &mut mask).map(|()| mask.count());
    Some(Box::new(move || batches.iter().map(|columns| count(columns).unwrap()).sum()))
}

/// A row's cells with their variables' names.
fn named_cells<'a>(
    workload: &'a Workload,
    table: &'a [Cells],
    row: usize,
) -> impl Iterator<Item = (&'a str, Cell<'a>)> {
    workload.variables.iter().zip(table).map(move |((name, _), cells)| {
        let cell = match cells {
            Cells::Ints(ints) => Cell::Int(ints[row]),
            Cells::Floats(floats) => Cell::Float(floats[row]),
            Cells::Bools(bools, _) => Cell::Bool(bools[row]),
            Cells::Texts(..) => cells.maybe_text(row).map_or(Cell::Unset, Cell::Text),
        };
        (*name, cell)
    })
}

enum Cell<'a> {
    Unset,
    Int(i64),
    Float(f64),
    Bool(bool),
    Text(&'a str),
}
