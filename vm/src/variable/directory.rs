//! A program's variables, by slot, by name and by role.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::{Role, Slot, Variable};
use crate::value::Fold;

pub(crate) struct Directory {
    pub variables: Box<[Variable]>,
    /// How names are compared.
    pub names: Fold,
    /// By folded name, for the names that are computed at run time.
    pub(super) slots: HashMap<Vec<u8>, Slot>,
    /// The first temporary called `%name`, by that name folded.
    pub(super) bound: HashMap<Vec<u8>, Slot>,
    /// The slot and the number of each argument.
    pub(super) arguments: Box<[(Slot, usize)]>,
}

impl Directory {
    pub fn new(variables: &[Variable], names: Fold) -> Self {
        let (mut slots, mut bound, mut arguments) =
            (HashMap::default(), HashMap::default(), Vec::new());
        for (slot, variable) in (0..).map(Slot).zip(variables) {
            if variable.role() != Role::Temporary {
                slots.insert(names.to_vec(variable.name().as_bytes()), slot);
            } else if let Some(name) = variable.name().strip_prefix('%') {
                bound.entry(names.to_vec(name.as_bytes())).or_insert(slot);
            }
            if let Role::Argument(number) = variable.role() {
                arguments.push((slot, number as usize));
            }
        }
        Self { variables: variables.into(), names, slots, bound, arguments: arguments.into() }
    }

    /// The same for all spellings of one name.
    pub(super) fn key(&self, name: &[u8]) -> SmallVec<[u8; 64]> {
        if name.is_ascii() {
            name.iter().map(|&byte| self.names.ascii(byte)).collect()
        } else {
            self.names.to_vec(name).into()
        }
    }
}
