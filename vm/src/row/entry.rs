//! The first runner, which also answers for the length of the row and the types in it.

use std::sync::Arc;

use smallvec::SmallVec;

use super::runner::{Runner, Unknown};
use super::{single, table, walk};
use crate::interpret::Executable;
use crate::link::{LinkedOp, Next, Plan, Test, Workspace};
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

fn refused_by(declared: Type) -> u8 {
    let given = [Type::Int, Type::Float, Type::Bool, Type::Text].into_iter();
    given.filter(|&ty| !declared.holds(ty)).map(|ty| bit(Some(ty))).sum()
}

impl<T: AsRef<[u8]> + Send + Sync> Runner for Guard<T> {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        let refused = self.refused.as_ref();
        let Some(values) = row.get(..refused.len()) else { return Next::SURPRISE };
        let misfits = values.iter().zip(refused).map(|(value, refused)| bit(value.ty()) & refused);
        if misfits.fold(0, |any, misfit| any | misfit) != 0 {
            return Next::SURPRISE;
        }
        self.first.run(row, workspace)
    }
}

/// For a condition that is constant, or starts with something for the interpreter.
struct Begin(Next);

impl Runner for Begin {
    fn run(&self, _: &[Value<'_>], _: &mut Workspace) -> Next {
        self.0
    }
}

/// Checks only the length.
struct Count(usize, Box<dyn Runner>);

impl Runner for Count {
    fn run(&self, row: &[Value<'_>], workspace: &mut Workspace) -> Next {
        if row.len() < self.0 { Next::SURPRISE } else { self.1.run(row, workspace) }
    }
}

/// The slots that a test reads, each with the type that its value has if the test answers.
fn demands(program: &Executable, op: &LinkedOp) -> impl Iterator<Item = (usize, Option<Type>)> {
    let proves = move |ty: Option<Type>| match op.test() {
        // Only a quick form does not look at the declared type, and an operand takes an integer for a float.
        Some(Test::Variable(_, question)) => {
            question.quick.as_ref().map_or(ty, |it| it.only_type())
        }
        Some(Test::Variables(_, comparison)) => match comparison.numbers {
            Some(pair) => pair.numbers.only_type().filter(|_| ty.is_some()),
            None => ty.filter(|&it| it == Type::Text),
        },
        Some(Test::Formula(quick, rest)) => {
            let is_typed = quick.formula.domain.is_typed && !matches!(**rest, Test::Formula(..));
            ty.filter(|&ty| ty == Type::Int && is_typed)
        }
        _ => ty.filter(|&ty| ty != Type::Float),
    };
    let slots = op.slots.iter().map(|slot| slot.index());
    slots.map(move |slot| (slot, proves(program.inputs[slot].ty())))
}

pub(super) fn build(
    program: &Executable,
    plan: &Arc<Plan>,
    singles: &[Arc<dyn Runner>],
) -> Box<dyn Runner> {
    let start = [plan.start()];
    let (first, covered): (Box<dyn Runner>, &[Next]) =
        match plan.ops.get(start[0].index()).filter(|op| op.test().is_some()) {
            None => (Box::new(Begin(start[0])), &[]),
            Some(_) if plan.shares_operands() => (walk::build(plan, start[0].index()), &start),
            Some(op) if !op.table.is_empty() => {
                (table::build((&plan.ops, singles), &op.table, Box::new(Unknown)), &op.table)
            }
            Some(op) if table::suits(op) => {
                (table::build((&plan.ops, singles), &start, Box::new(Unknown)), &start)
            }
            Some(op) => (single::build(op), &start),
        };
    let covered = covered.iter().map(|next| &plan.ops[next.index()]);
    let demands: SmallVec<[_; 8]> = covered.flat_map(|op| demands(program, op)).collect();
    let types = program.inputs.iter().map(|variable| variable.ty());
    if types.clone().enumerate().all(|(slot, ty)| ty.is_none() || demands.contains(&(slot, ty))) {
        let reads_the_last = demands.iter().any(|&(slot, _)| slot + 1 == types.len());
        return if reads_the_last { first } else { Box::new(Count(types.len(), first)) };
    }
    match *types.map(|ty| ty.map_or(0, refused_by)).collect::<Vec<u8>>() {
        [a, b] => Box::new(Guard { refused: [a, b], first }),
        [a, b, c] => Box::new(Guard { refused: [a, b, c], first }),
        [a, b, c, d] => Box::new(Guard { refused: [a, b, c, d], first }),
        ref many => Box::new(Guard { refused: many.to_vec(), first }),
    }
}
