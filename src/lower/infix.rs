//! Turning infix arithmetic, read token by token, into a postfix operand. Nothing recurses.

use condc_vm::Limits;
use condc_vm::functions::{Function, FunctionRef};

use super::syntax::Nesting;
use crate::ir::{Fault, Operand, Span, Step};

/// The grammar must see to it that values and binary operators take turns. Brackets are paired here.
pub struct Infix<'a> {
    steps: Vec<Step>,
    pending: Vec<Pending>,
    nesting: Nesting<'a>,
}

#[derive(Clone, Copy)]
enum Pending {
    Bracket(Span),
    Prefix(Option<&'static Function>),
    Binary(&'static Function, u8),
}

impl<'a> Infix<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self { steps: Vec::new(), pending: Vec::new(), nesting: Nesting::new(limits) }
    }

    pub fn value(&mut self, value: Operand) {
        self.steps.extend(value.steps);
    }

    /// A sign or a function's name, which binds tighter than any binary operator. With `None` it
    /// changes nothing.
    pub fn prefix(&mut self, function: Option<&'static Function>, span: Span) -> Result<(), Fault> {
        self.pending.push(Pending::Prefix(function));
        self.nesting.enter(span)
    }

    /// A higher `level` binds tighter, and each level runs from left to right.
    pub fn binary(&mut self, function: &'static Function, level: u8) {
        self.apply_from(level);
        self.pending.push(Pending::Binary(function, level));
    }

    pub fn open(&mut self, span: Span) -> Result<(), Fault> {
        self.pending.push(Pending::Bracket(span));
        self.nesting.enter(span)
    }

    pub fn close(&mut self, span: Span) -> Result<(), Fault> {
        self.apply_from(0);
        self.nesting.leave();
        let unopened = || Fault::syntax("this `)` closes nothing", span).with_help("remove it");
        self.pending.pop().map(drop).ok_or_else(unopened)
    }

    pub fn finish(mut self) -> Result<Operand, Fault> {
        self.apply_from(0);
        match self.pending.last() {
            Some(&Pending::Bracket(span)) => {
                Err(Fault::syntax("a `(` is never closed", span).with_help("add a `)`"))
            }
            _ => Ok(Operand { steps: self.steps }),
        }
    }

    /// Applies the operators in the innermost bracket that bind at least this tightly.
    fn apply_from(&mut self, lowest: u8) {
        loop {
            let (function, count) = match self.pending.last() {
                Some(&Pending::Binary(function, level)) if level >= lowest => (Some(function), 2),
                Some(&Pending::Prefix(function)) => {
                    self.nesting.leave();
                    (function, 1)
                }
                _ => return,
            };
            self.pending.pop();
            let step =
                |function| Step::Apply { function: FunctionRef(function), count, span: None };
            self.steps.extend(function.map(step));
        }
    }
}
