//! The checks that all bytecode passes before it runs, whether fresh or loaded.
//!
//! After them no index in an instruction is out of range, the stack neither underflows nor
//! outgrows its known depth, control never runs off the end, and a condition always ends.

use super::op::{Field, Linkage, Op, Passing, Target};
use super::{Bytecode, Kind, Role, Slot};
use crate::error::{ErrorKind, Fault};

/// What the verifier learnt.
#[derive(Debug)]
pub(crate) struct Facts {
    /// The most values ever on the stack.
    pub stack_depth: usize,
    /// For each instruction that is reached, the values on the stack before it.
    pub depths: Box<[Option<u32>]>,
    /// Whether it changes variables or streams, and so cannot run on a borrowed row.
    pub has_state: bool,
}

pub(crate) fn verify(code: &Bytecode) -> Result<Facts, Fault> {
    let refuse = |why| Fault::new(ErrorKind::Bytecode, format!("the bytecode is invalid: {why}"));
    let at = |(pc, why): (usize, &str)| refuse(format!("instruction {pc} {why}"));
    if code.ops.is_empty() || code.places.len() != code.ops.len() {
        return Err(refuse("its instructions or their places are missing".to_owned()));
    }
    if code.labels.all().iter().any(|label| label.target.index() >= code.ops.len()) {
        return Err(refuse("a label lies past the end".to_owned()));
    }
    for (pc, &op) in code.ops.iter().enumerate() {
        check_operands(code, pc, op)
            .and_then(|()| check_op(code, pc, op))
            .map_err(|why| at((pc, why)))?;
    }
    let (depths, stack_depth) = stack_depths(code).map_err(at)?;
    let depths = depths.into_iter().map(|depth| depth.map(|it| it as u32)).collect();
    Ok(Facts { stack_depth, depths, has_state: has_state(code) })
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn check_operands(code: &Bytecode, pc: usize, mut op: Op) -> Result<(), &'static str> {
    let slot = |slot: Slot| require(slot.index() < code.variables.len(), "names no variable");
    let mut verdict = Ok(());
    op.operands(|_, operand| {
        verdict = verdict.and(match operand {
            Field::Target(target) if code.kind == Kind::Condition && target.index() <= pc => {
                Err("jumps backward in a condition")
            }
            Field::Target(target) => require(target.index() < code.ops.len(), "jumps outside"),
            Field::Constant(id) => require(id.index() < code.constants.len(), "has no constant"),
            Field::Predicate(id) => require(id.index() < code.predicates.len(), "has no test"),
            Field::Function(id) => require(id.index() < code.functions.len(), "has no function"),
            Field::Fault(id) => require(id.index() < code.faults.len(), "has no error"),
            Field::Slot(it) | Field::Linkage(Linkage { passing: Passing::Into(it), .. }) => {
                slot(*it)
            }
            Field::Read(read) => slot(read.slot),
            _ => Ok(()),
        });
    });
    verdict
}

fn check_op(code: &Bytecode, pc: usize, op: Op) -> Result<(), &'static str> {
    require(!op.falls_through() || pc + 1 < code.ops.len(), "runs off the end")?;
    match op {
        Op::Apply { function, count } => require(
            code.functions[function.index()].0.takes(count as usize),
            "gives its function the wrong number of values",
        ),
        Op::Table { count } => require(
            (1..=6).contains(&(count as usize)) && pc + (count as usize) < code.ops.len(),
            "makes a table of too few or too many tests",
        ),
        Op::JumpNamed | Op::Call { .. } | Op::CallNamed { .. } | Op::Return => {
            require(code.kind == Kind::Script, "belongs in a script, not in a condition")
        }
        _ => Ok(()),
    }
}

/// An instruction's index, and what is wrong there.
type Flaw = (usize, &'static str);

/// Follows every path, and demands one depth at each instruction. Also gives the greatest.
fn stack_depths(code: &Bytecode) -> Result<(Vec<Option<usize>>, usize), Flaw> {
    let mut depths: Vec<Option<usize>> = vec![None; code.ops.len()];
    let labels = code.labels.all().iter().map(|label| label.target);
    let mut pending: Vec<_> = labels.chain([Target(0)]).map(|start| (start.index(), 0)).collect();
    let mut deepest = 0;
    while let Some((pc, depth)) = pending.pop() {
        match depths[pc].replace(depth) {
            Some(known) if known == depth => continue,
            Some(_) => return Err((pc, "is reached with different stack depths")),
            None => {}
        }
        let mut op = code.ops[pc];
        let (pops, pushes) = op.stack_effect();
        let left = depth.checked_sub(pops).ok_or((pc, "pops an empty stack"))?;
        let leaves_frame = matches!(
            op,
            Op::JumpNamed | Op::Call { .. } | Op::CallNamed { .. } | Op::Return | Op::Fork { .. }
        );
        if leaves_frame && left != 0 {
            return Err((pc, "leaves values on the stack"));
        }
        op.targets(|target| pending.push((target.index(), left)));
        if op.falls_through() {
            pending.push((pc + 1, left + pushes));
        }
        deepest = deepest.max(left + pushes);
    }
    Ok((depths, deepest))
}

fn has_state(code: &Bytecode) -> bool {
    let changes_state = |op: &Op| {
        matches!(op, Op::Store { .. } | Op::Next { .. } | Op::Fork { .. } | Op::Unwind { .. })
    };
    code.kind == Kind::Script
        || code.ops.iter().any(changes_state)
        || code.functions.iter().any(|function| function.0.is_action())
        || code.variables.iter().any(|variable| variable.role() == Role::Temporary)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bytecode::{
        Constant, ConstantId, IfUnset, LabelRules, Labels, Place, PredicateId, Read,
    };
    use crate::value::Fold;

    const END: Op = Op::Answer { truth: true };
    const PUSH: Op = Op::Push { constant: ConstantId(0) };

    fn refusal(ops: &[Op]) -> Option<String> {
        let code = Bytecode {
            kind: Kind::Condition,
            ops: ops.to_vec(),
            places: vec![Place::default(); ops.len()],
            variables: Vec::new(),
            names: Fold::None,
            constants: vec![Constant::Unset],
            predicates: vec![super::super::Predicate::True],
            functions: vec![crate::functions::FunctionRef(&crate::functions::text::UPPER)],
            faults: Vec::new(),
            labels: Labels::new(LabelRules { fold: Fold::None, search_onward: false }, Vec::new()),
            tests: Vec::new(),
        };
        verify(&code).err().map(|fault| fault.message().to_owned())
    }

    #[test]
    fn each_kind_of_bad_code_is_refused() {
        let test =
            |yes, no| Op::Test { predicate: PredicateId(0), yes: Target(yes), no: Target(no) };
        assert_eq!(refusal(&[PUSH, test(2, 3), END, END]), None);
        for (ops, why) in [
            (&[][..], "are missing"),
            (&[PUSH], "runs off the end"),
            (&[Op::Jump { to: Target(0) }], "jumps backward"),
            (&[Op::Jump { to: Target(2) }, END], "jumps outside"),
            (&[Op::Push { constant: ConstantId(1) }, END], "has no constant"),
            (&[Op::Load { read: Read::new(Slot(0), IfUnset::Empty) }, END], "names no variable"),
            (&[PUSH, Op::Append, END], "pops an empty stack"),
            (&[PUSH, test(2, 3), PUSH, END], "different stack depths"),
            (&[Op::Apply { function: super::super::FunctionId(0), count: 0 }, END], "wrong number"),
            (&[Op::Table { count: 2 }, END], "too few or too many"),
            (&[PUSH, Op::Return, END], "belongs in a script"),
        ] {
            assert!(refusal(ops).is_some_and(|message| message.contains(why)), "{why}");
        }
    }
}
