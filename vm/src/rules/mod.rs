//! Many conditions against one row.
//!
//! The rules' tests are linked into one pool, and an index says which rules a row can concern. Those
//! walk their steps. A rule whose linked code cannot tell gets a VM of its own, so its errors and its
//! questions to the host are those of `eval`.

mod index;
mod matches;
mod rule;
mod saved;

mod set;

mod builder;
mod listing;
mod matcher;
mod own_vms;

pub use builder::RuleSetBuilder;
pub use matcher::{Matcher, Reach};
pub use matches::Matches;
pub use saved::is_saved_set;
pub use set::RuleSet;
