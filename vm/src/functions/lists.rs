//! Making lists of words. The instruction `append` joins two lists, and `next` walks one.

use super::{Arguments, MANY, Outcome};
use crate::cell::Cell;
use crate::limits::Limits;
use crate::list;
use crate::value::Value;

functions! {
    /// The list whose items are the values.
    pure OF(0, MANY) = of;
    /// The values that are not empty, with a space between them.
    pure SPACED(0, MANY) = spaced;
}

fn of(limits: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let items = out.write();
    given.values().try_for_each(|value| {
        list::push(items, &value.text());
        limits.check_value(items.len())
    })
}

fn spaced(limits: &Limits, given: Arguments, out: &mut Cell) -> Outcome {
    let joined = out.write();
    given.values().map(Value::text).filter(|word| !word.is_empty()).try_for_each(|word| {
        joined.extend((!joined.is_empty()).then_some(b' '));
        joined.extend_from_slice(&word);
        limits.check_value(joined.len())
    })
}
