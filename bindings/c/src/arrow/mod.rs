//! Borrowing a record batch through Arrow's C data interface.
//!
//! Arrow's own importer takes ownership, imports every column, and trusts what it is given. So it
//! gets only checked copies of the used columns' structs, with nothing to release.

mod batch;
mod column;
mod structs;
#[cfg(test)]
mod tests;

pub(crate) use self::batch::borrow_batch;
pub(crate) use self::structs::{ArrowArray, ArrowSchema};
