//! The groups of options that several subcommands take.

mod program;
pub mod variables;

pub use program::{ConditionOptions, ScriptOptions};
pub use variables::{VariableOptions, Variables};
