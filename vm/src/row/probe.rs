//! A quick test together with the variables that it reads.

use std::collections::HashMap;

use crate::bytecode::{Bytecode, Op, PredicateId, Target, Tidy};
use crate::check::Check;
use crate::quick::{Pair, Quick, QuickNumbers};
use crate::value::{Type, Value};

#[derive(Clone, Debug)]
pub(crate) enum Probe {
    One(usize, Quick),
    Two([usize; 2], Pair),
}

/// The quick forms made so far, so that a large set is built once however often it is tested.
pub(super) type Known = HashMap<(PredicateId, Tidy), Option<(Quick, bool)>>;

impl Probe {
    /// The probe for an instruction, and where the instruction leads when the probe is false and
    /// when it is true.
    pub(super) fn new(
        op: Op,
        code: &Bytecode,
        checks: &[Check],
        known: &mut Known,
    ) -> Option<(Self, [Target; 2])> {
        match op {
            Op::TestVariable { read, predicate, yes, no } => {
                let build = || Quick::new(&checks[predicate.index()], read.tidy);
                let (quick, inverted) =
                    known.entry((predicate, read.tidy)).or_insert_with(build).clone()?;
                Some((
                    Probe::One(read.slot.index(), quick),
                    if inverted { [yes, no] } else { [no, yes] },
                ))
            }
            Op::CompareVariables { left, relation, right, rule, yes, no } => {
                let pair = Pair { relation, numbers: QuickNumbers::new(rule.numbers)? };
                let slots = [left.slot.index(), right.slot.index()];
                let is_no_int =
                    |&slot: &usize| code.variables[slot].ty().is_some_and(|it| it != Type::Int);
                let is_hopeless = pair.numbers.is_typed() && slots.iter().any(is_no_int);
                (!is_hopeless).then_some((Probe::Two(slots, pair), [no, yes]))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn test(&self, row: &[Value<'_>]) -> Option<bool> {
        match self {
            Probe::One(slot, quick) => quick.test(row.get(*slot)?),
            Probe::Two([left, right], pair) => pair.test([row.get(*left)?, row.get(*right)?]),
        }
    }

    /// Whether any value in this slot but one of this type is a surprise.
    pub(super) fn demands(&self, slot: usize, ty: Type) -> bool {
        match self {
            Probe::One(own, quick) => *own == slot && quick.only_type() == Some(ty),
            Probe::Two(own, pair) => own.contains(&slot) && pair.numbers.only_type() == Some(ty),
        }
    }
}
