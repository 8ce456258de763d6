//! The first runner, which also answers for the length of the row and the types in it.

use super::{Next, Runner, single, table};
use crate::bytecode::Bytecode;
use crate::interpret::Machine;
use crate::link::LinkedOp;
use crate::value::{Type, Value};

/// Checks what the first tests do not check in passing. Most conditions need none.
///
/// `T` holds for each variable a bit for each type that it refuses. An array's loop is unrolled.
struct Guard<T> {
    refused: T,
    first: Box<dyn Runner>,
}

#[inline(always)]
fn bit(ty: Option<Type>) -> u8 {
    [0, 1, 2, 4, 8][ty.map_or(0, |ty| ty as usize)]
}

impl<T: AsRef<[u8]> + Send + Sync> Runner for Guard<T> {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next {
        let refused = self.refused.as_ref();
        let Some(values) = row.get(..refused.len()) else { return Next::SURPRISE };
        let misfits = values.iter().zip(refused).map(|(value, refused)| bit(value.ty()) & refused);
        if misfits.fold(0, |any, misfit| any | misfit) != 0 {
            return Next::SURPRISE;
        }
        self.first.run(row, machine)
    }
}

/// For a condition that starts with something for the interpreter.
struct Begin;

impl Runner for Begin {
    fn run(&self, _: &[Value<'_>], _: &mut Machine) -> Next {
        Next(0)
    }
}

/// Checks only the length.
struct Count(usize, Box<dyn Runner>);

impl Runner for Count {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next {
        if row.len() < self.0 { Next::SURPRISE } else { self.1.run(row, machine) }
    }
}

pub(super) fn build(code: &Bytecode, steps: &[LinkedOp]) -> Box<dyn Runner> {
    let (first, demands) =
        match table::build(code, steps, 0).or_else(|| single::build(code, &steps[0])) {
            Some(first) => {
                (first, steps[table::covered(code, 0)].iter().flat_map(LinkedOp::demands).collect())
            }
            None => (Box::new(Begin) as Box<dyn Runner>, Vec::new()),
        };
    let types = code.variables.iter().map(|variable| variable.ty());
    if types.clone().enumerate().all(|(slot, ty)| ty.is_none() || demands.contains(&(slot, ty))) {
        let reads_the_last = demands.iter().any(|&(slot, _)| slot + 1 == types.len());
        return if reads_the_last { first } else { Box::new(Count(types.len(), first)) };
    }
    match *types.map(|ty| if ty.is_some() { !bit(ty) } else { 0 }).collect::<Vec<u8>>() {
        [a, b] => Box::new(Guard { refused: [a, b], first }),
        [a, b, c] => Box::new(Guard { refused: [a, b, c], first }),
        [a, b, c, d] => Box::new(Guard { refused: [a, b, c, d], first }),
        ref many => Box::new(Guard { refused: many.to_vec(), first }),
    }
}
