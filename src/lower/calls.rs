//! A batch file's CALL: of a label, or of another script.

use condc_vm::compare::Rule as Comparison;
use condc_vm::functions::{scripts, text};

use super::Builder;
use crate::ir::{Action, Condition, Kind, Linkage, Operand, Passing, Predicate, Relation};

/// What a CALL's first word names.
#[derive(Clone, Copy, PartialEq)]
pub enum Callee {
    /// It starts with a colon.
    Label,
    File,
}

impl Builder<'_> {
    /// Has `add` lower the call for what the word names, or for both if only its value tells.
    /// `first` is its first character, if that is written.
    pub fn by_callee(
        &mut self,
        word: &Operand,
        first: Option<char>,
        mut add: impl FnMut(&mut Self, Callee),
    ) {
        if first.is_some() || word.as_constant().is_some() || self.kind != Kind::Script {
            return add(self, if first == Some(':') { Callee::Label } else { Callee::File });
        }
        let bounds = [word.clone(), Operand::constant(0), Operand::constant(1)];
        let (first, colon) = (Operand::apply(&text::SUBSTRING, bounds), Operand::constant(":"));
        let end = self.label();
        self.when(Condition::compare(first, Relation::Equal, colon, Comparison::TEXT), |this| {
            add(this, Callee::Label);
            this.jump(end);
        });
        add(self, Callee::File);
        self.place(end);
    }

    /// Calls a label with a list of arguments from number 0 on. What `missing` adds runs instead if
    /// there is no such label.
    pub fn call_with_arguments(
        &mut self,
        name: Operand,
        arguments: Operand,
        missing: impl FnOnce(&mut Self),
    ) {
        let linkage = Linkage { fresh_locals: false, passing: Passing::Arguments };
        self.call(name, arguments, linkage, missing);
    }

    /// Applies `scripts::CALL`. What `ran` adds gets the script's status, and what `missing` adds
    /// runs if the host has no such script.
    pub fn call_script<T>(
        &mut self,
        context: &mut T,
        given: Vec<Operand>,
        ran: impl FnOnce(&mut T, &mut Self, Operand),
        missing: impl FnOnce(&mut T, &mut Self),
    ) {
        let status = self.keep("called", 0, Operand::apply(&scripts::CALL, given));
        let end = self.label();
        self.when(Condition::check(status.clone(), Predicate::Set), |this| {
            let must_end = Condition::holds(Operand::apply(&scripts::MUST_END, []));
            this.when(must_end, |this| this.add(Action::Exit(status.clone())));
            ran(context, this, status);
            this.jump(end);
        });
        missing(context, self);
        self.place(end);
    }

    /// Ends this script, and those that called it.
    pub fn exit_all(&mut self, status: Operand) {
        if self.kind == Kind::Script {
            self.perform(Operand::apply(&scripts::END_CALLERS, []));
        }
        self.add(Action::Exit(status));
    }
}
