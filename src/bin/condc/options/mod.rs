//! The groups of options that several subcommands take.

// Each uses only those above it.
pub mod limits;
mod vars_file;

mod compile;
mod variables;

mod saved;

mod condition;

mod source;

pub use condition::{ConditionOptions, Uncompiled};
pub use saved::SavedOption;
pub use source::{ScriptOptions, SourceOptions};
pub use variables::{VariableOptions, Variables, truths};
