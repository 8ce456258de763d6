//! The groups of options that several subcommands take.

// Each uses only those above it.
pub mod limits;
mod rules_file;
mod vars_file;

mod compile;
mod variables;

mod saved;

mod condition;
mod rules;

mod source;

pub use compile::CompileOptions;
pub use condition::ConditionOptions;
pub use rules::RuleSource;
pub use saved::SavedOption;
pub use source::{Compiled, ScriptOptions, SourceOptions};
pub use variables::{VariableOptions, Variables, truths};
