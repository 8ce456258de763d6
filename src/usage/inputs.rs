//! Gives each spelling of a variable a slot of its own.

use condc_vm::{Type, Variable};
use smallvec::SmallVec;

use super::{Input, Spelling};
use crate::ir::{Read, Role, Slot};

pub struct Inputs {
    /// These two are by slot, and grow together.
    variables: Vec<Variable>,
    inputs: Vec<Input>,
    /// The slots of a variable's spellings. The first is its own.
    spellings: Vec<SmallVec<[Slot; 2]>>,
    assigned: Vec<bool>,
}

impl Inputs {
    pub fn new(variables: Vec<Variable>, assigned: impl Iterator<Item = Slot>) -> Self {
        let count = variables.len();
        let inputs = (0..count).map(|origin| Input { origin, ..Input::default() }).collect();
        let mut is_assigned = vec![false; count];
        assigned.for_each(|slot| is_assigned[slot.index()] = true);
        Self { variables, inputs, spellings: vec![SmallVec::new(); count], assigned: is_assigned }
    }

    pub fn variable(&self, slot: Slot) -> &Variable {
        &self.variables[slot.index()]
    }

    pub fn get(&mut self, slot: Slot) -> &mut Input {
        &mut self.inputs[slot.index()]
    }

    /// Points the read at the slot of this spelling.
    pub fn spell(&mut self, read: &mut Read, spelling: Spelling) {
        let origin = read.slot.index();
        let variable = &self.variables[origin];
        let has_one_form = matches!(variable.ty(), Some(Type::Int | Type::Float | Type::Bool))
            || variable.role() == Role::Temporary
            || self.assigned[origin];
        let slots = &mut self.spellings[origin];
        let is_fit = |slot: &&Slot| has_one_form || self.inputs[slot.index()].spelling == spelling;
        if let Some(&slot) = slots.iter().find(is_fit) {
            read.slot = slot;
            return;
        }
        if !slots.is_empty() {
            read.slot = Slot(self.variables.len() as u32);
            self.variables.push(variable.clone());
            self.inputs.push(Input { origin, ..Input::default() });
        }
        slots.push(read.slot);
        self.get(read.slot).spelling = spelling;
    }

    /// The variables, and the inputs as a row numbers them: without the compiler's own.
    pub fn finish(self) -> (Vec<Variable>, Vec<Input>) {
        let mut count = 0;
        let number = |variable: &Variable| {
            (variable.role() != Role::Temporary).then(|| {
                count += 1;
                count - 1
            })
        };
        let numbers: Vec<Option<usize>> = self.variables.iter().map(number).collect();
        let renumber = |(mut input, own): (Input, &Option<usize>)| {
            input.origin = own.and(numbers[input.origin])?;
            input.float_peers = input.float_peers.iter().filter_map(|&it| numbers[it]).collect();
            for bound in &mut input.bounds {
                bound.input = bound.input.and_then(|it| numbers[it]);
            }
            Some(input)
        };
        (self.variables, self.inputs.into_iter().zip(&numbers).filter_map(renumber).collect())
    }
}
