//! The linked code while it can still be rewritten: tests on expressions, wired to each other.
//!
//! No draft fails or has an effect before it is sure of its answer. So whenever one cannot tell,
//! the interpreter starts again at the instruction that the draft came from, and a rewrite only has
//! to be right where it does answer. It must never drop an operand, though, since that might fail.

mod idioms;
mod merge;
mod rounding;
mod simplify;
mod sketch;
mod trace;

pub(crate) use sketch::{Ask, Next};
pub(super) use sketch::{Draft, Predicates, Sketch, Task};

use crate::error::Limits;
use crate::interpret::Executable;

/// Without `optimize`, every draft is one for the interpreter.
pub(super) fn sketch<'a>(program: &'a Executable, limits: &Limits, optimize: bool) -> Sketch<'a> {
    let mut sketch = Sketch::new(program, limits);
    trace::trace(&mut sketch, optimize);
    // The compiler has seen to the tests of plain variables.
    if sketch.computes() {
        let is_absorbed = merge::merge(&mut sketch);
        idioms::rewrite(&mut sketch, &is_absorbed);
    }
    sketch.reverse();
    sketch
}
