//! What all five dialects compile to, before it becomes bytecode.
//!
//! Whatever can be long is flat: an operand is in postfix order, a run of logical operators is one
//! list, and statements are a list with labels. Only true nesting, which is limited, recurses.

mod condition;
mod operand;
mod statement;
mod walk;

pub use condc_vm::bytecode::{
    Constant, IfUnset, Kind, Linkage, Passing, Predicate, Read, Role, Slot, Tidy,
};
pub use condc_vm::compare::{Relation, Rule};
pub use condc_vm::fault::{Fault, Span};
pub use condition::{Chain, Condition, Connective, Question, Test};
pub use operand::{Choice, Operand, Routine, Step};
pub use statement::{Action, Label, Statement, Unit};
pub use walk::Node;
