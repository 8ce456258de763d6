//! The first runner, which also answers for the length of the row and the types in it.

use super::{Next, Runner, Step, Unknown, single, table};
use crate::bytecode::Bytecode;
use crate::interpret::Machine;
use crate::value::{Type, Value};

/// What the first tests do not check in passing. Most conditions need none.
struct Guard {
    least_values: usize,
    types: Box<[(usize, Type)]>,
    first: Box<dyn Runner>,
}

impl Runner for Guard {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next {
        let fits = |&(slot, ty): &(usize, Type)| row.get(slot).is_some_and(|it| it.fits(ty));
        if row.len() < self.least_values || !self.types.iter().all(fits) {
            return Next::SURPRISE;
        }
        self.first.run(row, machine)
    }
}

pub(super) fn build(code: &Bytecode, steps: &[Step]) -> Box<dyn Runner> {
    let Some(first) = table::build(code, steps, 0).or_else(|| single::build(code, &steps[0]))
    else {
        return Box::new(Unknown);
    };
    let demands: Vec<_> = steps[table::covered(code, 0)].iter().flat_map(Step::demands).collect();
    let typed = code.variables.iter().enumerate().filter_map(|(slot, it)| Some((slot, it.ty()?)));
    let types: Box<[_]> =
        typed.filter(|&(slot, ty)| !demands.contains(&(slot, Some(ty)))).collect();
    let least_values = code.variables.len();
    if types.is_empty() && demands.iter().any(|&(slot, _)| slot + 1 == least_values) {
        return first;
    }
    Box::new(Guard { least_values, types, first })
}
