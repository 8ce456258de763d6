//! The vector kernel for tests on integer arithmetic, such as `a+b greater-than 10`. The operand
//! stack holds 64 rows in each place.

use fearless_simd::{Simd, dispatch};
use smallvec::SmallVec;

use super::column::{Column, Data};
use super::mask::Bits;
use super::{Block, Kernels, Verdict, each_word, vector};
use crate::bytecode::{Constant, Op, Target};
use crate::functions::{FunctionRef, integer, typed};
use crate::interpret::{Executable, PreparedPredicate};
use crate::value::{Relation, Rule};

const DEEPEST: usize = 6;
const LONGEST: usize = 16;

#[derive(Clone, Copy)]
enum Term<'a> {
    Column(&'a [i64], Option<Bits<'a>>),
    Constant(i64),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// Steps that leave the two sides of a comparison.
pub(super) struct Formula<'a> {
    steps: SmallVec<[Term<'a>; 2 * LONGEST]>,
    relation: Relation,
    /// Where the comparison leads when it is false and when it is true.
    pub exits: [Target; 2],
}

impl<'a> Formula<'a> {
    /// The instructions from `pc` to their test, if they are short and all on columns of integers.
    pub fn new(program: &Executable, pc: usize, columns: &[Column<'a>]) -> Option<Self> {
        let operations = [
            (&integer::ADD, Term::Add),
            (&typed::SUM, Term::Add),
            (&integer::SUBTRACT, Term::Subtract),
            (&integer::MULTIPLY, Term::Multiply),
            (&integer::DIVIDE, Term::Divide),
            (&integer::REMAINDER, Term::Remainder),
        ];
        let (code, mut steps, mut depth) = (&program.code, SmallVec::new(), 0);
        for &op in code.ops[pc..].iter().take(LONGEST) {
            let step = match op {
                Op::Load { read } => match columns[read.slot.index()] {
                    Column { data: Data::Ints(ints), validity, .. } => Term::Column(ints, validity),
                    _ => return None,
                },
                Op::Push { constant } => match code.constants[constant.index()] {
                    Constant::Int(int) => Term::Constant(int),
                    _ => return None,
                },
                Op::Apply { function, count: count @ 2.. } => {
                    let function = code.functions[function.index()];
                    let step = operations.iter().find(|it| FunctionRef(it.0) == function)?.1;
                    // Only a sum takes more than two.
                    steps.extend((2..count).map(|_| step));
                    step
                }
                Op::Compare { relation, rule: Rule::TYPED, yes, no } if depth == 2 => {
                    return Some(Self { steps, relation, exits: [no, yes] });
                }
                Op::Test { predicate, yes, no } if depth == 1 => {
                    let PreparedPredicate::Compare(relation, side) =
                        &program.checks[predicate.index()]
                    else {
                        return None;
                    };
                    steps.push(Term::Constant(side.integer?));
                    return Some(Self { steps, relation: *relation, exits: [no, yes] });
                }
                _ => return None,
            };
            steps.push(step);
            let (pops, pushes) = op.stack_effect();
            depth = Some(depth + pushes - pops).filter(|&depth| depth <= DEEPEST)?;
        }
        None
    }

    pub fn test(&self, kernels: Kernels, block: &mut Block) {
        let mut stack = [[0; 64]; DEEPEST];
        dispatch!(kernels.0, simd => each_word!(block, |first, _rows| {
            self.word(simd, first, &mut stack).unwrap_or(Verdict::UNSURE)
        }));
    }

    /// Gives nothing for the last, partial word of a column.
    #[inline(always)]
    fn word<S: Simd>(
        &self,
        simd: S,
        first: usize,
        stack: &mut [[i64; 64]; DEEPEST],
    ) -> Option<Verdict> {
        let (mut depth, mut unsure) = (0, 0);
        for &step in &self.steps {
            match step {
                Term::Column(ints, validity) => {
                    stack[depth] = *ints[first..].first_chunk()?;
                    unsure |= validity.map_or(0, |bits| !bits.word(first));
                }
                Term::Constant(int) => stack[depth] = [int; 64],
                _ => {
                    depth -= 2;
                    let [left, right] = stack[depth..].first_chunk_mut()?;
                    unsure |= combine(step, left, right);
                }
            }
            depth += 1;
        }
        Some(Verdict { unsure, ..vector::integer_pairs(simd, &stack[0], self.relation, &stack[1]) })
    }
}

/// Leaves the results in `left`, and gives the rows that have none. The loops compile to vector
/// instructions where there are such.
#[inline(always)]
fn combine(step: Term, left: &mut [i64; 64], right: &[i64; 64]) -> u64 {
    let mut failed = 0;
    macro_rules! each {
        (|$a:ident, $b:ident| $result:expr) => {
            for (bit, (place, &$b)) in left.iter_mut().zip(right).enumerate() {
                let $a = *place;
                match $result {
                    Some(result) => *place = result,
                    None => failed |= 1 << bit,
                }
            }
        };
    }
    match step {
        Term::Add => each!(|a, b| Some(a.wrapping_add(b))),
        Term::Subtract => each!(|a, b| Some(a.wrapping_sub(b))),
        Term::Multiply => each!(|a, b| Some(a.wrapping_mul(b))),
        Term::Divide => each!(|a, b| a.checked_div(b)),
        Term::Remainder => each!(|a, b| a.checked_rem(b)),
        Term::Column(..) | Term::Constant(_) => {}
    }
    failed
}
