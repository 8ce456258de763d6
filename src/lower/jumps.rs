//! Labels, both the compiler's and those that a script names.

use condc_vm::ErrorKind;
use condc_vm::bytecode::{Labels, Lookup, NamedLabel};
use condc_vm::fault::Shown;
use condc_vm::functions::{commands, variables};

use super::Builder;
use crate::ir::{Action, Condition, Fault, Label, Linkage, Operand, Span};

#[derive(Default)]
pub(super) struct Jumps {
    /// Each with the branch that it may not be entered from outside.
    named: Vec<(NamedLabel<Label>, Option<usize>)>,
    /// Names that ought to be found, and where they are wanted.
    expected: Vec<(Vec<u8>, Span)>,
    /// The positions of the jumps to constant names that may not land in a block, with their errors.
    leaving: Vec<(usize, Fault)>,
}

impl Builder<'_> {
    /// A new label, to be placed once.
    pub fn label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.add(Action::Place(label));
    }

    pub fn jump(&mut self, to: Label) {
        self.add(Action::Jump(to));
    }

    pub fn jump_unless(&mut self, condition: Condition, to: Label) {
        self.add(Action::JumpUnless(condition, to));
    }

    /// What `body` adds runs only if the condition holds.
    pub fn when<T>(&mut self, condition: Condition, body: impl FnOnce(&mut Self) -> T) -> T {
        let after = self.label();
        self.jump_unless(condition, after);
        let result = body(self);
        self.place(after);
        result
    }

    /// Defines a label here. A `guarded` one cannot be reached from outside the innermost branch
    /// of the open blocks.
    pub fn name_label(&mut self, name: &str, guarded: bool) {
        let target = self.label();
        self.place(target);
        let (offset, scopes) = (self.span.start, self.scopes);
        let label = NamedLabel { name: name.into(), target, offset, region: None, scopes };
        self.jumps.named.push((label, self.blocks.current_branch().filter(|_| guarded)));
    }

    /// Warns at the end if `name` is constant and this statement cannot reach such a label.
    pub fn expect_label(&mut self, name: &Operand) {
        if let Some(name) = name.as_constant() {
            self.jumps.expected.push((name.value().text().to_vec(), self.span));
        }
    }

    /// Jumps to a named label. What is added next runs if there is none.
    pub fn goto(&mut self, name: Operand) {
        self.add(Action::Goto { name, scopes: self.scopes });
    }

    /// As `goto`, but it first ends every open block, so a label inside one is the error `inside`.
    /// Nothing may be inserted above it afterwards.
    pub fn goto_outside_blocks(&mut self, name: Operand, inside: Fault) {
        if name.as_constant().is_some() {
            self.jumps.leaving.push((self.position(), inside));
        } else {
            let from = Operand::constant(i64::from(self.span.start));
            let is_inside = Operand::apply(&variables::IS_LABEL_IN_BLOCK, [name.clone(), from]);
            self.when(Condition::holds(is_inside), |this| this.perform(Operand::fail(inside)));
        }
        self.goto(name);
    }

    /// Calls a named label. What `missing` adds runs instead if there is none.
    pub fn call(
        &mut self,
        name: Operand,
        argument: Operand,
        linkage: Linkage,
        missing: impl FnOnce(&mut Self),
    ) {
        let resume = self.label();
        self.add(Action::Call { name, argument, linkage, resume });
        missing(self);
        self.place(resume);
    }

    /// Returns from a call. What is added next runs if none is pending.
    pub fn return_from_call(&mut self) {
        self.add(Action::Return(Operand::constant(1)));
    }

    /// Stops the script, saying that it has no label of this name.
    pub fn fail_for_label(&mut self, name: Operand) {
        let message = Operand::constant("there is no label");
        self.perform(Operand::apply(&commands::RAISE, [message, name]));
    }

    /// Warns of a statement that steers control in its dialect, but is only the host's command here.
    /// `effect` completes "it does not …".
    pub fn warn_of_lost_control(&mut self, word: &str, effect: &str, span: Span) {
        let message = format!("{} only goes to the host, and does not {effect}", Shown(word));
        let fault = Fault::new(ErrorKind::Host, message).at(span);
        self.warn(fault.with_help("the script goes on with the next statement"));
    }

    pub(super) fn named_labels(&mut self) -> Labels<Label> {
        let Jumps { named, expected, leaving } = std::mem::take(&mut self.jumps);
        let with_region = |(label, branch): (NamedLabel<Label>, Option<usize>)| NamedLabel {
            region: branch.map(|branch| self.blocks.branch_span(branch)),
            ..label
        };
        let labels =
            Labels::new(self.front_end.labels, named.into_iter().map(with_region).collect());
        for (name, span) in expected {
            match labels.find(&name, span) {
                Lookup::Found(_) => {}
                Lookup::Barred(fault) => self.warn(fault),
                Lookup::Missing => {
                    self.warn(Fault::syntax(format!("there is no label {}", Shown(name)), span));
                }
            }
        }
        for (position, fault) in leaving {
            let jump = &mut self.statements[position];
            if let Action::Goto { name, .. } = &jump.action
                && let Some(name) = name.as_constant()
                && labels.is_in_block(&name.value().text(), jump.span)
            {
                jump.action = Action::Perform(Operand::fail(fault.clone()));
                self.warn(fault);
            }
        }
        labels
    }
}
