//! Finds the statements that add to the end of a variable, as `set v=%v%,x` does. They keep its
//! text where it is, or a loop of them would take quadratic time.

use crate::bytecode::{Bytecode, Facts, Op};
use crate::functions::{FunctionRef, lists, text};
use crate::value::number::is_blank;
use crate::value::{OwnedValue, Tidy, Value};

/// A shorter text is copied.
const LONG: usize = 64;

/// A statement of more instructions is not looked at.
const LONGEST_STATEMENT: usize = 1024;

/// The `load` that starts each such statement, in order, and whether the statement trims its result.
///
/// Such a `load` pushes only the end of the text. All that then happens to that value leaves its first
/// byte alone, so the `store` can put the result in the place of that end.
pub(crate) struct Appends(Box<[(usize, bool)]>);

impl Appends {
    pub fn new(code: &Bytecode, facts: &Facts) -> Self {
        let starts =
            (0..code.ops.len()).filter(|&pc| facts.has_state && facts.depths[pc] == Some(0));
        Self(starts.filter_map(|pc| Some((pc, statement(code, facts, pc)?))).collect())
    }

    fn trims(&self, pc: usize) -> Option<bool> {
        Some(self.0[self.0.binary_search_by_key(&pc, |it| it.0).ok()?].1)
    }

    pub fn starts_at(&self, pc: usize) -> bool {
        self.trims(pc).is_some()
    }

    /// If the `load` at `pc` is to push only the end of this value, where that starts.
    #[inline]
    pub(super) fn end_of(&self, pc: usize, value: &OwnedValue, tidy: Tidy) -> Option<usize> {
        let Value::Text(text) = value.value() else { return None };
        let trims = (text.len() > LONG).then(|| self.trims(pc))??;
        let end = text.iter().rposition(|&byte| !trims || !is_blank(byte))?;
        (tidy == Tidy::None || value.has_no_blank()).then_some(end)
    }
}

/// Whether it trims, if the instruction starts such a statement.
fn statement(code: &Bytecode, facts: &Facts, pc: usize) -> Option<bool> {
    let Op::Load { read } = code.ops[pc] else { return None };
    let first = match code.ops[pc + 1] {
        Op::Jump { to } if to.index() > pc => to.index(),
        _ => pc + 1,
    };
    let (mut appends, mut trims, mut furthest) = (false, false, first);
    for (at, &(mut op)) in code.ops.iter().enumerate().skip(first).take(LONGEST_STATEMENT) {
        let Some(depth) = facts.depths[at] else { continue };
        let takes_it = op.stack_effect().0 >= depth as usize;
        match op {
            Op::Store { slot } if takes_it => {
                let is_plain = matches!(read.tidy, Tidy::None | Tidy::Squeeze);
                return (appends && is_plain && slot == read.slot && furthest <= at)
                    .then_some(trims);
            }
            Op::Append => appends |= takes_it,
            Op::Apply { function, .. } => {
                let is = |other| takes_it && code.functions[function.index()] == FunctionRef(other);
                let keeps_its_start =
                    is(&lists::SPACED) || is(&text::TRIM_END) || is(&text::UNSET_IF_EMPTY);
                if takes_it && !keeps_its_start || code.functions[function.index()].0.is_action() {
                    return None;
                }
                (appends, trims) = (appends || is(&lists::SPACED), trims || is(&text::TRIM_END));
            }
            Op::Store { .. } | Op::Next { .. } | Op::Unwind { .. } => return None,
            _ if takes_it => return None,
            _ => op.targets(|to| {
                furthest = furthest.max(if to.index() > at { to.index() } else { usize::MAX })
            }),
        }
    }
    None
}
