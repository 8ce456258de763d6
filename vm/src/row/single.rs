//! The runners of one test each.

use super::{Next, Runner};
use crate::bytecode::{Bytecode, Tidy};
use crate::interpret::{Machine, PreparedPredicate};
use crate::link::LinkedOp;
use crate::pattern::{Anchor, Literal, Substring};
use crate::value::{Fold, Value};

struct Single<F> {
    test: F,
    exits: [Next; 2],
}

impl<F: Fn(&[Value<'_>], &mut Machine) -> Option<bool> + Send + Sync> Runner for Single<F> {
    fn run(&self, row: &[Value<'_>], machine: &mut Machine) -> Next {
        (self.test)(row, machine).map_or(Next::SURPRISE, |holds| self.exits[usize::from(holds)])
    }
}

fn single(
    exits: [Next; 2],
    test: impl Fn(&[Value<'_>], &mut Machine) -> Option<bool> + Send + Sync + 'static,
) -> Box<dyn Runner> {
    Box::new(Single { test, exits })
}

#[inline(always)]
fn text<'a>(row: &[Value<'a>], slot: usize, tidy: Tidy) -> Option<&'a [u8]> {
    let Value::Text(text) = *row.get(slot)? else { return None };
    if tidy == Tidy::None { Some(text) } else { tidy.within(text) }
}

pub(super) fn build(code: &Bytecode, step: &LinkedOp) -> Option<Box<dyn Runner>> {
    let (read, check, scratch, exits) = match step {
        LinkedOp::Interpret => return None,
        LinkedOp::Direct { read, check, scratch, exits } => (read, check.clone(), *scratch, exits),
        LinkedOp::Quick { probe, exits } => {
            let probe = (**probe).clone();
            return Some(single(exits.map(|it| Next::at(code, it)), move |row, _| probe.test(row)));
        }
    };
    let (slot, tidy, exits) = (read.slot.index(), read.tidy, exits.map(|it| Next::at(code, it)));
    Some(match check {
        PreparedPredicate::Matches(matcher) => match matcher.literal() {
            Some(Literal { anchor: Anchor::Anywhere, fold: Fold::None, text: needle }) => {
                let substring = Substring::new(needle);
                single(exits, move |row, _| Some(substring.occurs_in(text(row, slot, tidy)?)))
            }
            _ => single(exits, move |row, machine| {
                Some(matcher.is_match(text(row, slot, tidy)?, machine.scratches.get_mut(scratch)?))
            }),
        },
        PreparedPredicate::Compare(relation, side) if check.is_about_text() => {
            single(exits, move |row, _| Some(side.test_text(text(row, slot, tidy)?, relation)))
        }
        _ => single(exits, move |row, machine| {
            check.try_test(*row.get(slot)?, tidy, machine.scratches.get_mut(scratch)?)
        }),
    })
}
