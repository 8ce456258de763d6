//! The variables of a script, or of a condition that changes them.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use super::journal::{Extra, Journal};
use super::{Definitions, Directory, Role, Slot};
use crate::value::{OwnedValue, Value};

#[derive(Clone)]
pub(crate) struct Variables {
    directory: Arc<Directory>,
    /// One for each slot; none while a borrowed row serves.
    cells: Vec<OwnedValue>,
    /// Those that have no slot, since their names were computed; by folded name.
    extras: Extras,
    parameters: Parameters,
    definitions: Definitions,
    journal: Journal,
}

type Extras = BTreeMap<Vec<u8>, Extra>;

/// The arguments of a script or a call, from number 0 on.
#[derive(Clone, Default)]
pub(crate) struct Parameters {
    pub words: Vec<Vec<u8>>,
    /// How far they have been shifted to the left.
    pub shift: usize,
}

impl Parameters {
    pub fn new(words: Vec<Vec<u8>>) -> Self {
        Self { words, shift: 0 }
    }

    /// Those from `number` on, as they stand after shifting.
    pub fn from(&self, number: usize) -> &[Vec<u8>] {
        self.words.get(number.saturating_add(self.shift)..).unwrap_or_default()
    }
}

impl Variables {
    pub fn new(directory: &Arc<Directory>, has_state: bool) -> Self {
        let cells = if has_state { directory.variables.len() } else { 0 };
        Self {
            directory: Arc::clone(directory),
            cells: vec![OwnedValue::default(); cells],
            extras: Extras::new(),
            parameters: Parameters::default(),
            definitions: Definitions::default(),
            journal: Journal::default(),
        }
    }

    pub fn directory(&self) -> &Directory {
        &self.directory
    }

    pub fn start_condition(&mut self, row: &[Value<'_>]) {
        self.extras.clear();
        self.definitions.clear();
        self.journal.restart(self.cells.len());
        let mut values = row.iter().copied();
        for (slot, (cell, variable)) in
            self.cells.iter_mut().zip(&self.directory.variables).enumerate()
        {
            cell.set(if variable.role() == Role::Temporary { None } else { values.next() });
            if variable.role() == Role::Local {
                self.journal.note(slot, Role::Local, cell);
            }
        }
    }

    /// `words` are the arguments from number 0 on, and `outside` gives each variable's first value.
    pub fn start_script<E>(
        &mut self,
        words: Vec<Vec<u8>>,
        mut outside: impl FnMut(&str) -> Result<Option<Vec<u8>>, E>,
    ) -> Result<(), E> {
        self.start_condition(&[]);
        for (cell, variable) in self.cells.iter_mut().zip(&self.directory.variables) {
            if !matches!(variable.role(), Role::Temporary | Role::Argument(_)) {
                cell.set(outside(variable.name())?.as_deref());
            }
        }
        self.replace_parameters(Parameters::new(words));
        Ok(())
    }

    /// `row` is empty if the program has state, and otherwise covers every slot.
    #[inline(always)]
    pub fn get<'a>(&'a self, row: &[Value<'a>], slot: Slot) -> Value<'a> {
        row.get(slot.index()).copied().unwrap_or_else(|| self.cells[slot.index()].value())
    }

    /// The variable's cell, if the program has state and it holds a number or a boolean.
    #[inline(always)]
    pub fn typed_cell(&self, slot: Slot) -> Option<&OwnedValue> {
        self.cells.get(slot.index()).filter(|cell| cell.is_typed())
    }

    #[inline(always)]
    pub fn cells(&self) -> &[OwnedValue] {
        &self.cells
    }

    /// For changing the variable.
    #[inline(always)]
    pub fn cell(&mut self, slot: Slot) -> &mut OwnedValue {
        let cell = &mut self.cells[slot.index()];
        if self.journal.wants_note(slot.index()) {
            self.journal.note(slot.index(), self.directory.variables[slot.index()].role(), cell);
        }
        cell
    }

    /// The slot and role of the variable with this name.
    pub fn find(&self, name: &[u8]) -> Option<(Slot, Role)> {
        let slot = *self.directory.slots.get(&*self.directory.key(name))?;
        Some((slot, self.directory.variables[slot.index()].role()))
    }

    /// The value under a computed name. `None` says that only the host can know.
    pub fn named<'a>(&'a self, row: &[Value<'a>], name: &[u8]) -> Option<Value<'a>> {
        match self.find(name) {
            Some((slot, _)) if slot.index() < row.len().max(self.cells.len()) => {
                Some(self.get(row, slot))
            }
            _ => self.extras.get(&*self.directory.key(name)).map(|(_, cell)| cell.value()),
        }
    }

    /// The value of the temporary called `%name`, if it is set.
    pub fn bound(&self, name: &[u8]) -> Option<Value<'_>> {
        let slot = self.directory.bound.get(&*self.directory.key(name))?;
        Some(self.cells.get(slot.index())?.value()).filter(|value| *value != Value::Unset)
    }

    pub fn set_named(&mut self, name: &[u8], value: Value<'_>) {
        match self.find(name) {
            Some((_, Role::Status | Role::Argument(_))) => {}
            Some((slot, _)) => self.cell(slot).set(value),
            None => {
                let key = self.directory.key(name).to_vec();
                if let Some(saved) = self.journal.latest() {
                    saved
                        .extras
                        .entry(key.clone())
                        .or_insert_with(|| self.extras.get(&key).cloned());
                }
                let spelt = || (String::from_utf8_lossy(name).into_owned(), OwnedValue::default());
                self.extras.entry(key).or_insert_with(spelt).1.set(value);
            }
        }
    }

    /// Unsets all that a command may see.
    pub fn clear_exported(&mut self) {
        let names: Vec<String> = self.exported().map(|(name, _)| name.to_owned()).collect();
        names.iter().for_each(|name| self.set_named(name.as_bytes(), Value::Unset));
    }

    /// What a command may see, unset variables included.
    pub fn exported(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        let slots = self.directory.variables.iter().zip(&self.cells);
        let slots = slots.filter(|(it, _)| matches!(it.role(), Role::Global | Role::Local));
        let extras = self.extras.values().map(|(name, cell)| (name.as_str(), cell.value()));
        slots.map(|(variable, cell)| (variable.name(), cell.value())).chain(extras)
    }

    /// Takes over the values of another script: its caller, or one that it has called.
    pub fn adopt(&mut self, other: &Variables) {
        for (variable, cell) in other.directory.variables.iter().zip(&other.cells) {
            let name = variable.name().as_bytes();
            match (variable.role(), self.find(name)) {
                // A colon marks what a dialect keeps for one script alone.
                (Role::Status, Some((slot, Role::Status))) if !name.starts_with(b":") => {
                    self.cell(slot).copy(cell);
                }
                (Role::Internal, None) if cell.value() == Value::Unset => {}
                (Role::Global | Role::Internal, _) => self.set_named(name, cell.value()),
                _ => {}
            }
        }
        for (name, cell) in other.extras.values() {
            self.set_named(name.as_bytes(), cell.value());
        }
    }

    pub fn definitions(&self) -> &Definitions {
        &self.definitions
    }

    pub fn definitions_mut(&mut self) -> &mut Definitions {
        &mut self.definitions
    }

    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    pub fn change_parameters(&mut self, change: impl FnOnce(&mut Parameters)) {
        let mut parameters = mem::take(&mut self.parameters);
        change(&mut parameters);
        self.replace_parameters(parameters);
    }

    /// Gives back the old ones. Their slots follow, so that a test on `%1` is fused like any other.
    pub fn replace_parameters(&mut self, parameters: Parameters) -> Parameters {
        for &(slot, number) in &self.directory.arguments {
            self.cells[slot.index()].set(parameters.from(number).first().map(Vec::as_slice));
        }
        mem::replace(&mut self.parameters, parameters)
    }

    /// At most so many temporaries, and perhaps locals, are set.
    pub fn private_count(&self, locals: bool) -> usize {
        self.journal.private_count(locals)
    }

    /// Unsets the temporaries, and perhaps the locals, handing each value that was set to `keep`.
    pub fn clear_private(
        &mut self,
        locals: bool,
        among: Option<&[Slot]>,
        mut keep: impl FnMut(usize, OwnedValue),
    ) {
        let clear = |slot: usize| {
            if !matches!(self.cells[slot].value(), Value::Unset) {
                keep(slot, mem::take(&mut self.cells[slot]));
            }
        };
        let Some(slots) = among else { return self.journal.take_private(locals, clear) };
        let is_private = |&slot: &usize| match self.directory.variables[slot].role() {
            Role::Local => locals,
            role => role == Role::Temporary,
        };
        slots.iter().map(|slot| slot.index()).filter(is_private).for_each(clear);
    }

    /// `kept` is sorted.
    pub fn clear_locals_but(&mut self, kept: &[Slot]) {
        for ((cell, variable), slot) in
            self.cells.iter_mut().zip(&self.directory.variables).zip(0..)
        {
            if variable.role() == Role::Local && kept.binary_search(&Slot(slot)).is_err() {
                cell.set(Value::Unset);
            }
        }
    }

    pub fn put_back(&mut self, cells: impl Iterator<Item = (usize, OwnedValue)>) {
        cells.for_each(|(slot, cell)| *self.cell(Slot(slot as u32)) = cell);
    }

    pub fn saved_count(&self) -> usize {
        self.journal.saved_count()
    }

    pub fn save(&mut self) {
        self.journal.save();
        self.definitions.save();
    }

    /// Undoes all changes to the environment since the latest `save`, if there is one.
    pub fn restore(&mut self) -> bool {
        let Some(saved) = self.journal.restore(&mut self.cells) else { return false };
        self.definitions.restore();
        for (key, before) in saved.extras {
            match before {
                Some(extra) => self.extras.insert(key, extra),
                None => self.extras.remove(&key),
            };
        }
        true
    }
}
