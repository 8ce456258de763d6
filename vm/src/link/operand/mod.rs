//! Typed operands: the values that tests ask about, computed for one row or for a block of columns.
//!
//! Numbers stay numbers, and a part of a text stays borrowed. No operand fails or has an effect.

mod builder;
mod calls;
mod context;
mod leaves;
mod node;
mod repr;

pub(super) use builder::{Builder, Form, folded};
pub(super) use calls::{binary, ternary, total, unary};
pub(crate) use context::{
    BlockColumns, Frame, MOST_SHARED, Memo, Pools, Rows, Sheet, Stored, WORDS, recycle,
};
pub(super) use node::Held;
pub(crate) use node::{Lane, Operand, Typed};
pub(crate) use repr::{AsFloat, AsFraction, AsInt, AsText, AsValue, Repr};
