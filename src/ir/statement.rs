//! Statements, and a whole program's worth of them.

use std::sync::Arc;

use condc_vm::bytecode::{Kind, Labels, Linkage, Slot};
use condc_vm::fault::Span;
use condc_vm::fold::Fold;
use condc_vm::pattern::{CompiledPattern, Pattern};
use condc_vm::{Stage, Variable};
use foldhash::HashMap;

use super::{Condition, Operand};

/// A condition or a script. A plain condition is the one statement `Answer`.
#[derive(Clone, Debug)]
pub struct Unit {
    pub kind: Kind,
    pub statements: Vec<Statement>,
    pub variables: Vec<Variable>,
    /// How variables' names are compared.
    pub names: Fold,
    pub label_count: u32,
    pub named_labels: Labels<Label>,
    /// The written patterns, compiled when they were read so that a bad one is always reported.
    pub matchers: HashMap<Pattern, Arc<CompiledPattern>>,
    /// The written tests, once the unit explains itself.
    pub tests: Vec<Span>,
}

/// A place among the statements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// The label stands here.
    Place(Label),
    Jump(Label),
    JumpUnless(Condition, Label),
    Assign(Slot, Operand),
    /// Computes the operand for its effects.
    Perform(Operand),
    /// Moves the first item of a list into a variable. With none left it jumps.
    Next {
        list: Slot,
        item: Slot,
        done: Label,
    },
    /// Jumps to the label of this name, out of the `scopes` that are open here. Without such a
    /// label it goes on.
    Goto {
        name: Operand,
        scopes: u32,
    },
    /// Calls the label of this name, which returns to `resume`. Without such a label it goes on.
    Call {
        name: Operand,
        argument: Operand,
        linkage: Linkage,
        resume: Label,
    },
    /// Calls the label, with the items of the list as the arguments from 0 on.
    Enter {
        to: Label,
        arguments: Operand,
    },
    /// Returns from this many calls. With fewer pending it goes on.
    Return(Operand),
    /// What follows is a stage of a pipe, up to its `Exit`. See the instruction `fork`.
    Fork {
        stage: Stage,
        resume: Label,
        closed: Label,
    },
    /// Closes redirections and pipes until this many remain.
    Unwind(u32),
    /// Ends the script or the stage with this status.
    Exit(Operand),
    /// Ends a condition.
    Answer(Condition),
}

impl Action {
    pub fn operands(&mut self) -> Vec<&mut Operand> {
        match self {
            Action::Assign(_, it) | Action::Perform(it) | Action::Return(it) => vec![it],
            Action::Exit(it) | Action::Goto { name: it, .. } => vec![it],
            Action::Enter { arguments, .. } => vec![arguments],
            Action::Call { name, argument, .. } => vec![argument, name],
            _ => Vec::new(),
        }
    }

    /// Visits the outermost conditions.
    pub fn conditions(&mut self, visit: &mut dyn FnMut(&mut Condition)) {
        match self {
            Action::JumpUnless(condition, _) | Action::Answer(condition) => visit(condition),
            _ => self.operands().into_iter().for_each(|operand| operand.conditions(visit)),
        }
    }
}
