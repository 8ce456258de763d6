//! A compiled program as plain data: instructions, and the pools that they refer to.

mod dot;
mod labels;
pub(crate) mod listing;
mod op;
mod predicate;
pub mod saved;
mod verify;

use serde::{Deserialize, Serialize};

pub(crate) use dot::Dot;
pub use labels::{LabelRules, Labels, Lookup, NamedLabel};
pub use listing::Listing;
pub(crate) use op::Field;
pub use op::{ConstantId, FaultId, FunctionId, Linkage, Op, Passing, PredicateId, Target};
pub use predicate::Predicate;
pub(crate) use verify::{Facts, verify};

use crate::error::{Fault, Span};
use crate::functions::FunctionRef;
use crate::value::Fold;
pub use crate::value::{Constant, Tidy};
pub use crate::variable::{IfUnset, Read, Role, Slot, Variable};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bytecode {
    pub kind: Kind,
    pub ops: Vec<Op>,
    /// One for each instruction; read only by errors and listings.
    pub places: Vec<Place>,
    pub variables: Vec<Variable>,
    /// How variables' names are compared.
    pub names: Fold,
    pub constants: Vec<Constant>,
    pub predicates: Vec<Predicate>,
    pub functions: Vec<FunctionRef>,
    pub faults: Vec<Fault>,
    /// Empty unless a label is looked for at run time.
    pub labels: Labels<Target>,
    /// The written tests, in a program that explains itself.
    pub tests: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// Gives true or false, and jumps only forward.
    Condition,
    /// Gives an exit status.
    Script,
}

/// Where an instruction came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// What an error marks.
    pub blamed: Span,
    /// What the listing shows: for merged tests, all of them.
    pub shown: Span,
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { blamed: span, shown: span }
    }
}
