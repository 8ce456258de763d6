//! Statements inside an operand. A call or a pipe needs an empty stack, so the values that wait
//! there are put aside in temporaries.

use condc_vm::Variable;
use condc_vm::bytecode::Op;

use super::Emitter;
use crate::ir::{Action, IfUnset, Read, Role, Routine, Slot, Span};

impl Emitter {
    pub(super) fn routine(&mut self, Routine { statements, result }: Routine, span: Span) {
        let (first, count) = (self.shelved, self.depth);
        self.shelved += count;
        while self.shelves.len() < self.shelved {
            self.shelves.push(Slot(self.variables.len() as u32));
            self.variables.push(Variable::new("waiting".to_owned(), None, Role::Temporary));
        }
        let shelves = self.shelves[first..self.shelved].to_vec();
        shelves.iter().rev().for_each(|&slot| self.glue(Op::Store { slot }, span));
        // An operand may have been copied, and each copy needs labels of its own.
        for statement in &statements {
            if let Action::Place(label) = statement.action {
                self.targets[label.0 as usize] = self.label();
            }
        }
        statements.into_iter().for_each(|statement| self.statement(statement));
        for slot in shelves {
            self.glue(Op::Load { read: Read::new(slot, IfUnset::Empty) }, span);
        }
        self.shelved = first;
        self.operand(result, span);
    }
}
