//! The groups of options that several subcommands take.

mod program;
mod saved;
pub mod variables;

pub use program::{ConditionOptions, ScriptOptions, SourceOptions, Uncompiled};
pub use saved::SavedOption;
pub use variables::{VariableOptions, Variables};
