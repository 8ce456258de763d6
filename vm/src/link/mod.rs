//! Linking: from bytecode to quick tests on typed operands, which rows, batches and scripts share.
//!
//! ```text
//! bytecode → draft (trace, merge, idioms) → assemble (operand, forms, quick, formula) → tables → plan
//! ```
//!
//! The interpreter defines what each instruction means. Linked code never fails and never asks the
//! host: there it gives no answer, and the interpreter runs those instructions.

mod assemble;
mod draft;
mod expression;
mod forms;
pub(crate) mod formula;
mod input;
mod listing;
mod op;
pub(crate) mod operand;
mod plan;
mod pool;
pub(crate) mod quick;
mod tables;
mod test;
mod workspace;

pub(crate) use draft::{Ask, Next};
pub(crate) use expression::{ExpressionId, Sort};
pub(crate) use input::Input;
pub(crate) use listing::{LinkedListing, Notation};
pub(crate) use op::{LinkedOp, Work};
pub(crate) use plan::Plan;
pub(crate) use pool::{Pool, Pooled, RuleStep};
pub(crate) use tables::TABLE_TESTS;
pub(crate) use test::{Comparison, Question, Test};
pub(crate) use workspace::{Aids, Workspace};
