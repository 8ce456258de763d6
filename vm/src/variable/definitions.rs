//! The functions and aliases that a script has defined.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::value::{Fold, OwnedValue};

#[derive(Clone, Default)]
pub(crate) struct Definition {
    pub text: Vec<u8>,
    /// Tells the program which of its compiled definitions this is.
    pub number: i64,
}

/// By kind, and then by name in upper case.
type ByKind = BTreeMap<Vec<u8>, BTreeMap<Vec<u8>, Definition>>;

#[derive(Clone, Default)]
pub(crate) struct Definitions {
    /// Shared with the saved ones until it changes.
    table: Option<Arc<ByKind>>,
    saved: Vec<Option<Arc<ByKind>>>,
    /// What the function that ended last has given.
    pub result: OwnedValue,
}

impl Definitions {
    pub fn get(&self, kind: &[u8], name: &[u8]) -> Option<&Definition> {
        self.table.as_ref()?.get(kind)?.get(&Fold::Upper.to_vec(name))
    }

    pub fn names(&self, kind: &[u8]) -> Vec<Vec<u8>> {
        self.table.iter().filter_map(|it| it.get(kind)).flat_map(|it| it.keys().cloned()).collect()
    }

    /// One without text removes the name.
    pub fn set(&mut self, kind: &[u8], name: &[u8], definition: Definition) {
        let table = Arc::make_mut(self.table.get_or_insert_default());
        let (named, name) = (table.entry(kind.to_vec()).or_default(), Fold::Upper.to_vec(name));
        match definition.text.is_empty() {
            true => named.remove(&name),
            false => named.insert(name, definition),
        };
    }

    pub(super) fn clear(&mut self) {
        self.table = None;
        self.saved.clear();
    }

    pub(super) fn save(&mut self) {
        self.saved.push(self.table.clone());
    }

    pub(super) fn restore(&mut self) {
        if let Some(table) = self.saved.pop() {
            self.table = table;
        }
    }
}
