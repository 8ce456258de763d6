//! Notes which variables change, so that a call or a SETLOCAL costs in step with those, and not with
//! all that the script has.

use std::collections::BTreeMap;

use super::Role;
use crate::value::OwnedValue;

/// A variable that has no slot, with its name as it was first written.
pub(super) type Extra = (String, OwnedValue);

#[derive(Clone, Default)]
pub(super) struct Journal {
    marks: Vec<Mark>,
    /// It moves on whenever the next change of any variable may need a note.
    era: u64,
    /// The slots of the temporaries, and of the locals, that may be set.
    private: [Vec<usize>; 2],
    /// One for each pending SETLOCAL.
    saved: Vec<Saved>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    /// The era in which its latest change was noted.
    era: u64,
    /// The number of pending saves at that time. For a private variable, 1 while it is listed.
    level: usize,
}

/// What the variables that have changed since a SETLOCAL held then.
#[derive(Clone, Default)]
pub(super) struct Saved {
    /// Each with its slot and its level before.
    cells: Vec<(usize, usize, OwnedValue)>,
    pub extras: BTreeMap<Vec<u8>, Option<Extra>>,
}

impl Journal {
    pub fn restart(&mut self, slots: usize) {
        self.marks.clear();
        self.marks.resize(slots, Mark::default());
        self.era = 1;
        self.private.iter_mut().for_each(Vec::clear);
        self.saved.clear();
    }

    #[inline(always)]
    pub fn wants_note(&self, slot: usize) -> bool {
        self.marks[slot].era != self.era
    }

    /// The variable is about to change.
    #[inline(never)]
    pub fn note(&mut self, slot: usize, role: Role, value: &OwnedValue) {
        let (mark, level) = (&mut self.marks[slot], self.saved.len());
        mark.era = self.era;
        match (role, self.saved.last_mut()) {
            (Role::Temporary | Role::Local, _) if mark.level == 0 => {
                self.private[usize::from(role == Role::Local)].push(slot);
                mark.level = 1;
            }
            (Role::Global | Role::Internal, Some(saved)) if mark.level != level => {
                saved.cells.push((slot, mark.level, value.clone()));
                mark.level = level;
            }
            _ => {}
        }
    }

    pub fn private_count(&self, locals: bool) -> usize {
        self.private[..1 + usize::from(locals)].iter().map(Vec::len).sum()
    }

    /// Visits and forgets the temporaries that may be set, and perhaps the locals.
    pub fn take_private(&mut self, locals: bool, mut visit: impl FnMut(usize)) {
        for slot in self.private[..1 + usize::from(locals)].iter_mut().flat_map(|it| it.drain(..)) {
            self.marks[slot] = Mark::default();
            visit(slot);
        }
    }

    pub fn saved_count(&self) -> usize {
        self.saved.len()
    }

    pub fn latest(&mut self) -> Option<&mut Saved> {
        self.saved.last_mut()
    }

    pub fn save(&mut self) {
        self.saved.push(Saved::default());
        self.era += 1;
    }

    /// Undoes the changes to `cells` since the latest save, and gives the rest of that save.
    pub fn restore(&mut self, cells: &mut [OwnedValue]) -> Option<Saved> {
        let mut saved = self.saved.pop()?;
        for (slot, level, value) in saved.cells.drain(..) {
            (cells[slot], self.marks[slot].level) = (value, level);
        }
        self.era += 1;
        Some(saved)
    }
}
