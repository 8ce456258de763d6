//! Statements and operands.

use condc_vm::bytecode::{ConstantId, FaultId, FunctionId, Lookup, Op, Target};

use super::Emitter;
use crate::ir::{
    Action, Choice, Constant, Fault, Label, Linkage, Operand, Passing, Span, Statement, Step,
};

impl Emitter {
    fn target(&self, label: Label) -> Target {
        self.targets[label.0 as usize]
    }

    pub(super) fn statement(&mut self, Statement { action, span }: Statement) {
        match action {
            Action::Place(label) => self.place(self.target(label)),
            Action::Jump(label) => self.op(Op::Jump { to: self.target(label) }, span),
            Action::JumpUnless(condition, label) => {
                let onward = self.label();
                self.condition(condition, onward, self.target(label), span);
                self.place(onward);
            }
            Action::Assign(slot, value) => self.consume(value, Op::Store { slot }, span),
            Action::Perform(operand) => self.consume(operand, Op::Pop, span),
            Action::Next { list, item, done } => {
                self.op(Op::Next { list, done: self.target(done) }, span);
                self.glue(Op::Store { slot: item }, span);
            }
            Action::Goto { name, scopes } => self.goto(name, scopes, span),
            Action::Call { name, argument, linkage, resume } => {
                self.operand(argument, span);
                self.call(name, linkage, self.target(resume), span);
            }
            Action::Enter { to, arguments } => {
                let linkage = Linkage { fresh_locals: false, passing: Passing::Arguments };
                let resume = self.label();
                self.consume(arguments, Op::Call { to: self.target(to), linkage, resume }, span);
                self.place(resume);
            }
            Action::Return(levels) => self.consume(levels, Op::Return, span),
            Action::Fork { stage, resume, closed } => {
                self.op(
                    Op::Fork { stage, resume: self.target(resume), closed: self.target(closed) },
                    span,
                );
            }
            Action::Unwind(keep) => self.glue(Op::Unwind { keep }, span),
            Action::Exit(status) => self.consume(status, Op::Exit, span),
            Action::Answer(condition) => {
                let (yes, no) = (self.label(), self.label());
                self.condition(condition, yes, no, span);
                for (label, truth) in [(yes, true), (no, false)] {
                    self.place(label);
                    self.glue(Op::Answer { truth }, span);
                }
            }
        }
    }

    fn consume(&mut self, operand: Operand, op: Op, span: Span) {
        self.operand(operand, span);
        self.op(op, span);
    }

    fn goto(&mut self, name: Operand, open_scopes: u32, span: Span) {
        let Some(written) = name.as_constant() else {
            return self.consume(name, Op::JumpNamed, span);
        };
        if let Some((to, keep)) = self.find_label(written, span) {
            if keep < open_scopes {
                self.glue(Op::Unwind { keep }, span);
            }
            self.op(Op::Jump { to }, span);
        }
    }

    /// The argument is on the stack.
    fn call(&mut self, name: Operand, linkage: Linkage, resume: Target, span: Span) {
        let Some(written) = name.as_constant() else {
            return self.consume(name, Op::CallNamed { linkage, resume }, span);
        };
        let found = self.find_label(written, span);
        self.op(found.map_or(Op::Pop, |(to, _)| Op::Call { to, linkage, resume }), span);
    }

    /// The label and the scopes open there. For one that is out of reach, emits the error.
    fn find_label(&mut self, name: &Constant, span: Span) -> Option<(Target, u32)> {
        match self.named_labels.find(&name.value().text(), span) {
            Lookup::Found(label) => return Some((self.target(label.target), label.scopes)),
            Lookup::Barred(fault) => self.fail(fault, span),
            Lookup::Missing => {}
        }
        None
    }

    /// `span` is what an error marks, unless a step has a span of its own.
    pub(super) fn operand(&mut self, operand: Operand, span: Span) {
        for step in operand.steps {
            match step {
                Step::Constant(constant) => self.push(constant, span),
                Step::Read(read) => self.op(Op::Load { read }, span),
                Step::Append => self.op(Op::Append, span),
                Step::Apply { function, count, span: own } => {
                    let function = FunctionId(self.functions.number(function));
                    self.op(Op::Apply { function, count: count as u32 }, own.unwrap_or(span));
                }
                Step::Choose(choice) => self.choice(*choice, span),
                Step::Run(routine) => self.routine(*routine, span),
                Step::Fail(fault) => {
                    self.fail(fault, span);
                    // It stands for a value.
                    self.depth += 1;
                }
            }
        }
    }

    fn choice(&mut self, Choice { condition, then, otherwise }: Choice, span: Span) {
        let (yes, no, end) = (self.label(), self.label(), self.label());
        self.condition(condition, yes, no, span);
        self.place(yes);
        self.operand(then, span);
        self.glue(Op::Jump { to: end }, span);
        self.place(no);
        self.depth -= 1;
        self.operand(otherwise, span);
        self.place(end);
    }

    pub(super) fn push(&mut self, constant: Constant, span: Span) {
        let constant = ConstantId(self.constants.number(constant));
        self.op(Op::Push { constant }, span);
    }

    fn fail(&mut self, fault: Fault, span: Span) {
        let span = fault.span().unwrap_or(span);
        let fault = FaultId(self.faults.number(fault));
        self.op(Op::Fail { fault }, span);
    }
}
