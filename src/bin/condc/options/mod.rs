//! The groups of options that several subcommands take.

// Each uses only those above it.
mod rules_file;

mod compile;

mod saved;

mod condition;
mod rules;

mod source;

pub use compile::CompileOptions;
pub use condc::driver::variables::{VariableOptions, Variables};
pub use condition::ConditionOptions;
pub use rules::RuleSource;
pub use saved::SavedOption;
pub use source::{Compiled, ScriptOptions, SourceOptions};
