//! The threads that compile and run.

use std::thread;

use condc::Limits;

/// What one level of nesting may take of the stack, in a debug build.
const STACK_BYTES_A_LEVEL: usize = 32 << 10;

/// One with the stack that the limit on nesting needs. Only the part that is used takes memory.
pub fn thread(limits: Limits) -> thread::Builder {
    thread::Builder::new()
        .stack_size(limits.nesting.saturating_mul(STACK_BYTES_A_LEVEL).clamp(8 << 20, 1 << 30))
}
