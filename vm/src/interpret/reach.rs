//! The variables that a subroutine can touch. A caller with many locals then hides only those, so
//! that calls times variables is no square.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::bytecode::{Bytecode, Field, Linkage, Op, Passing, Slot, Target};
use crate::functions::{FunctionRef, commands};

/// Hiding so few is cheaper than asking which.
const FEW: usize = 32;

/// A search visits at most so many instructions for each variable that it might spare.
const EFFORT: usize = 64;

/// Sorted.
pub(super) type Touched = Arc<[Slot]>;

/// Where a subroutine starts, and the variable that takes its argument.
type Callee = (Target, Option<Slot>);

#[derive(Default)]
pub(super) struct Reaches(HashMap<Callee, Option<Touched>>);

impl Reaches {
    /// Gives nothing unless the subroutine touches fewer variables than `count`.
    pub fn below(&mut self, count: usize, code: &Bytecode, callee: Callee) -> Option<Touched> {
        if count <= FEW {
            return None;
        }
        let reach = self.0.entry(callee).or_insert_with(|| search(code, callee, EFFORT * count));
        reach.clone().filter(|reach| reach.len() < count)
    }
}

/// Gives nothing if it finds a label or a variable by name, or lets the host see the variables.
fn search(code: &Bytecode, (start, argument): Callee, most: usize) -> Option<Touched> {
    let (mut pending, mut seen, mut slots) =
        (vec![start], HashSet::default(), Vec::from_iter(argument));
    while let Some(place) = pending.pop() {
        if !seen.insert(place) {
            continue;
        }
        let mut op = code.ops[place.index()];
        let is_known = match op {
            Op::JumpNamed | Op::CallNamed { .. } => false,
            Op::Apply { function, .. } => {
                let function = code.functions[function.index()];
                let printing = [&commands::PRINT, &commands::COMPLAIN].map(FunctionRef);
                function.0.is_pure() || printing.contains(&function)
            }
            _ => true,
        };
        if !is_known || seen.len() > most {
            return None;
        }
        op.operands(|_, field| match field {
            Field::Target(target) => pending.push(*target),
            Field::Slot(slot) | Field::Linkage(Linkage { passing: Passing::Into(slot), .. }) => {
                slots.push(*slot)
            }
            Field::Read(read) => slots.push(read.slot),
            _ => {}
        });
        pending.extend(op.falls_through().then_some(Target(place.0 + 1)));
    }
    slots.sort_unstable();
    slots.dedup();
    Some(slots.into())
}
