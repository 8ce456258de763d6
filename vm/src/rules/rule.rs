//! A rule at rest.

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(super) struct StoredRule {
    pub name: Box<str>,
    /// For each of its variables, that of the set.
    pub slots: Box<[u32]>,
    /// A saved program, which takes far less memory than a linked one.
    pub program: Box<[u8]>,
}
