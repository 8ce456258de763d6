//! Linking: from bytecode to the quick tests that rows and batches share.

mod op;
pub(crate) mod quick;

pub(crate) use op::{LinkedOp, Probe};
