//! Putting values that come with names into their slots.

use std::sync::Arc;

use foldhash::HashMap;
use smallvec::{SmallVec, smallvec};

use super::{Directory, Variable};
use crate::error::{ErrorKind, Fault, Shown};
use crate::value::Value;

/// A row of the usual width needs no allocation.
type PerSlot<T> = SmallVec<[T; 16]>;

/// How well a name fits a variable. The best one gives it its value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    None,
    WithoutMark,
    InOtherCase,
    Exact,
}

/// The variables that each name stands for.
pub(crate) struct Names {
    directory: Arc<Directory>,
    variables: Box<[Variable]>,
    /// By folded name, with the best fit first.
    slots: HashMap<Vec<u8>, SmallVec<[(usize, Likeness); 1]>>,
}

impl Names {
    pub fn new(variables: &[Variable], directory: &Arc<Directory>) -> Self {
        let inputs = || variables.iter().enumerate();
        let whole = inputs().map(|(slot, it)| (it.name(), slot, Likeness::InOtherCase));
        let marked = inputs().filter(|(_, it)| !["", it.name()].contains(&it.bare_name()));
        let bare = marked.map(|(slot, it)| (it.bare_name(), slot, Likeness::WithoutMark));
        let mut slots = HashMap::<_, SmallVec<_>>::default();
        for (name, slot, likeness) in whole.chain(bare) {
            slots
                .entry(directory.key(name.as_bytes()).to_vec())
                .or_default()
                .push((slot, likeness));
        }
        Self { directory: Arc::clone(directory), variables: variables.into(), slots }
    }

    fn fitting(&self, name: &str) -> &[(usize, Likeness)] {
        self.slots.get(&*self.directory.key(name.as_bytes())).map_or(&[], |it| it)
    }

    pub fn slot(&self, name: &str) -> Option<usize> {
        self.fitting(name).first().map(|&(slot, _)| slot)
    }

    /// A name that no variable has is ignored.
    pub fn row<'a>(
        &self,
        pairs: impl Iterator<Item = (impl AsRef<str>, impl Into<Value<'a>>)>,
        absent_is_unset: bool,
    ) -> Result<PerSlot<Value<'a>>, Fault> {
        let variables = &self.variables;
        let mut row: PerSlot<_> = smallvec![Value::Unset; variables.len()];
        // The best likeness so far, and whether two names have it.
        let mut best: PerSlot<_> = smallvec![(Likeness::None, false); variables.len()];
        for (name, value) in pairs {
            let (name, value) = (name.as_ref(), value.into());
            for &(slot, likeness) in self.fitting(name) {
                let likeness =
                    if name == variables[slot].name() { Likeness::Exact } else { likeness };
                if likeness >= best[slot].0 {
                    (row[slot], best[slot]) = (value, (likeness, likeness == best[slot].0));
                }
            }
        }
        for (variable, (likeness, is_tied)) in variables.iter().zip(best) {
            if is_tied {
                return Err(refusal("two values", variable, "give it under one name, and once"));
            }
            if likeness == Likeness::None && !absent_is_unset && !variable.has_default() {
                let help = "give it `Value::Unset`, or call `Vm::absent_is_unset`";
                return Err(refusal("no value", variable, help));
            }
        }
        Ok(row)
    }
}

fn refusal(what: &str, variable: &Variable, help: &str) -> Fault {
    let message = format!("the row has {what} for the variable {}", Shown(variable.name()));
    Fault::new(ErrorKind::Input, message).with_help(help)
}
