//! Tidying the jumps of finished code.

use condc_vm::bytecode::{Bytecode, Op, Target};
use smallvec::SmallVec;

/// Aims each jump at the end of its chain of jumps.
pub(super) fn thread_jumps(code: &mut Bytecode) {
    // One sweep from the back settles every forward chain. A backward jump is a step of the budget,
    // so it stays a jump of its own and the count is the same with the optimizer off.
    let mut ends: Vec<Target> = (0..code.ops.len() as u32).map(Target).collect();
    for (pc, op) in code.ops.iter_mut().enumerate().rev() {
        op.targets(|target| {
            if target.index() > pc {
                *target = ends[target.index()];
            }
        });
        if let Op::Jump { to } = *op
            && to.index() > pc
        {
            ends[pc] = to;
        }
    }
}

/// Removes what cannot be reached, and jumps to the next instruction.
pub(super) fn drop_dead_code(code: &mut Bytecode) {
    let mut live = vec![false; code.ops.len()];
    let mut pending: SmallVec<[usize; 16]> =
        code.labels.all().iter().map(|it| it.target.index()).collect();
    pending.push(0);
    while let Some(pc) = pending.pop() {
        if !std::mem::replace(&mut live[pc], true) {
            code.ops[pc].targets(|target| pending.push(target.index()));
            pending.extend(code.ops[pc].falls_through().then_some(pc + 1));
        }
    }
    let mut next_live = code.ops.len();
    for pc in (0..code.ops.len()).rev() {
        live[pc] &= code.ops[pc] != Op::Jump { to: Target(next_live as u32) };
        if live[pc] {
            next_live = pc;
        }
    }
    if live.contains(&false) {
        keep(code, &live);
    }
}

/// A jump to an instruction that goes leads to the next one that stays.
fn keep(code: &mut Bytecode, live: &[bool]) {
    let (ops, places) = (std::mem::take(&mut code.ops), std::mem::take(&mut code.places));
    let mut moved = Vec::with_capacity(ops.len());
    for ((op, place), &is_live) in ops.into_iter().zip(places).zip(live) {
        moved.push(Target(code.ops.len() as u32));
        code.ops.extend(is_live.then_some(op));
        code.places.extend(is_live.then_some(place));
    }
    let follow = |target: &mut Target| *target = moved[target.index()];
    code.ops.iter_mut().for_each(|op| op.targets(follow));
    code.labels.all_mut().iter_mut().for_each(|label| follow(&mut label.target));
}
