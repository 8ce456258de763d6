//! What the fast paths, for rows and for batches, make of each instruction.

use std::collections::HashMap;

use crate::bytecode::{Bytecode, Op, Read, Target};
use crate::interpret::PreparedPredicate;
use crate::link::quick::{Pair, Quick, QuickNumbers};
use crate::value::{Type, Value};

/// `exits` are where a test leads when it is false and when it is true.
pub(crate) enum LinkedOp {
    Quick {
        probe: Box<Probe>,
        exits: [Target; 2],
    },
    /// A test of a variable that has no quick form, such as a regex.
    Direct {
        read: Read,
        check: PreparedPredicate,
        scratch: usize,
        exits: [Target; 2],
    },
    Interpret,
}

/// A quick test, with the slots that it reads.
#[derive(Clone, Debug)]
pub(crate) enum Probe {
    One(usize, Quick),
    Two([usize; 2], Pair),
}

impl LinkedOp {
    pub fn all(code: &Bytecode, checks: &[PreparedPredicate]) -> Box<[LinkedOp]> {
        // So that a large set is built once, however often it is tested.
        let mut known = HashMap::new();
        let step = |&op: &Op| match op {
            Op::TestVariable { read, predicate, yes, no } => {
                let check = &checks[predicate.index()];
                let quick = known.entry((predicate, read.tidy));
                match quick.or_insert_with(|| Quick::new(check, read.tidy)).clone() {
                    Some((quick, inverted)) => LinkedOp::Quick {
                        probe: Box::new(Probe::One(read.slot.index(), quick)),
                        exits: if inverted { [yes, no] } else { [no, yes] },
                    },
                    None => LinkedOp::Direct {
                        read,
                        check: check.clone(),
                        scratch: predicate.index(),
                        exits: [no, yes],
                    },
                }
            }
            Op::CompareVariables { left, relation, right, rule, yes, no } => {
                let slots = [left.slot.index(), right.slot.index()];
                let may_be_int =
                    |&slot: &usize| code.variables[slot].ty().is_none_or(|it| it == Type::Int);
                match QuickNumbers::new(rule.numbers) {
                    Some(numbers) if !numbers.is_typed() || slots.iter().all(may_be_int) => {
                        let probe = Box::new(Probe::Two(slots, Pair { relation, numbers }));
                        LinkedOp::Quick { probe, exits: [no, yes] }
                    }
                    _ => LinkedOp::Interpret,
                }
            }
            _ => LinkedOp::Interpret,
        };
        code.ops.iter().map(step).collect()
    }

    /// The slots that its runner reads, each with the one type that it takes there, if it is one.
    pub fn demands(&self) -> Vec<(usize, Option<Type>)> {
        match self {
            LinkedOp::Quick { probe, .. } => match &**probe {
                Probe::One(slot, quick) => vec![(*slot, quick.only_type())],
                Probe::Two(slots, pair) => {
                    slots.map(|slot| (slot, pair.numbers.only_type())).into()
                }
            },
            LinkedOp::Direct { read, check, .. } => {
                vec![(read.slot.index(), check.is_about_text().then_some(Type::Text))]
            }
            LinkedOp::Interpret => Vec::new(),
        }
    }
}

impl Probe {
    #[inline(always)]
    pub fn test(&self, row: &[Value<'_>]) -> Option<bool> {
        match self {
            Probe::One(slot, quick) => quick.test(row.get(*slot)?),
            Probe::Two([left, right], pair) => pair.test(row.get(*left)?, row.get(*right)?),
        }
    }
}
