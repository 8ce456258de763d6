//! The labels that a script names, and the rules for finding one.
//!
//! The compiler and the VM share the search, so a computed label behaves like a written one.

use serde::{Deserialize, Serialize};

use crate::error::{Fault, Shown, Span};
use crate::value::Fold;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LabelRules {
    pub fold: Fold,
    /// Of labels with one name, the next below the jump counts, not the file's first.
    pub search_onward: bool,
}

/// `T` says where the label is: a label of the IR, or an instruction.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NamedLabel<T> {
    pub name: Vec<u8>,
    pub target: T,
    /// Its offset in the source.
    pub offset: u32,
    /// The part of the source from which it may be reached, if not from everywhere.
    pub region: Option<Span>,
    /// How many redirections and pipes are open around it.
    pub scopes: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Labels<T> {
    rules: LabelRules,
    /// By folded name, then by offset.
    sorted: Vec<NamedLabel<T>>,
}

pub enum Lookup<'a, T> {
    Found(&'a NamedLabel<T>),
    /// It lies in a block that the jump is not in.
    Barred(Fault),
    Missing,
}

impl<T> Labels<T> {
    pub fn new(rules: LabelRules, mut labels: Vec<NamedLabel<T>>) -> Self {
        labels.sort_by(|a, b| rules.fold.compare(&a.name, &b.name).then(a.offset.cmp(&b.offset)));
        Self { rules, sorted: labels }
    }

    pub fn rules(&self) -> LabelRules {
        self.rules
    }

    pub fn all(&self) -> &[NamedLabel<T>] {
        &self.sorted
    }

    pub fn all_mut(&mut self) -> &mut [NamedLabel<T>] {
        &mut self.sorted
    }

    /// Whether `find` finds a label that lies in a block.
    pub fn is_in_block(&self, name: &[u8], from: Span) -> bool {
        matches!(self.find(name, from), Lookup::Found(label) if label.region.is_some())
    }

    /// Looks for `name` on behalf of the jump written at `from`.
    pub fn find(&self, name: &[u8], from: Span) -> Lookup<'_, T> {
        let first_after = |offset: Option<u32>| {
            let order = |label: &NamedLabel<T>| self.rules.fold.compare(&label.name, name);
            let index = self.sorted.partition_point(|label| {
                order(label).then(Some(label.offset).cmp(&offset)).is_le()
            });
            self.sorted.get(index).filter(|label| order(label).is_eq())
        };
        let onward = if self.rules.search_onward { first_after(Some(from.start)) } else { None };
        match onward.or_else(|| first_after(None)) {
            None => Lookup::Missing,
            Some(NamedLabel { region: Some(region), .. })
                if !(region.start..=region.end).contains(&from.start) =>
            {
                let message = format!("cannot jump into the block that holds {}", Shown(name));
                let help = "a label must be in the jump's own branch, or in one around it";
                Lookup::Barred(Fault::evaluation(message).with_help(help).at(from))
            }
            Some(label) => Lookup::Found(label),
        }
    }
}
