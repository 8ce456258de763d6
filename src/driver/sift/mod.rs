//! Runs a condition or a set of rules over the rows of a table, one block at a time.
//!
//! Data flows one way. The [`Job`] says which columns it wants, and [`table`](super::table) binds them
//! and cuts an input into blocks. A [`Sieve`] reads a block, has the watch look at its cells, and a
//! judge pick its rows. [`Remarks`] gathers what the blocks have shown.

// Each uses only those above it.
mod options;
mod watch;

mod job;

mod collector;
mod remarks;

mod by_condition;
mod by_rules;

mod sieve;

pub use self::collector::{SHOWN_ERRORS, Sifted};
pub use self::job::{Engine, Job, Labelling};
pub use self::options::{BindOptions, Selection};
pub use self::remarks::Remarks;
pub use self::sieve::{Sieve, Verdict};
