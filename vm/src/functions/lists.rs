//! Making lists of words. The instruction `append` joins two lists, and `next` walks one.

use super::{Arguments, MANY, Outcome};
use crate::cell::Cell;
use crate::limits::Limits;
use crate::list;

functions! {
    /// The list whose items are the values.
    pure OF(0, MANY) = of;
}

fn of(limits: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let items = out.write();
    given.values().try_for_each(|value| {
        list::push(items, &value.text());
        limits.check_value(items.len())
    })
}
