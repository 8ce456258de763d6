//! Turning infix arithmetic, read token by token, into a postfix operand. Nothing recurses.

use condc_vm::Limits;
use condc_vm::functions::{Function, FunctionRef, float};

use super::syntax::Nesting;
use crate::ir::{Fault, Operand, Span, Step};

/// The functions that C's names stand for in every dialect that has them.
static COMMON: [(&str, &Function); 9] = [
    ("abs", &float::ABS),
    ("sqrt", &float::SQRT),
    ("exp", &float::EXP),
    ("sin", &float::SIN),
    ("cos", &float::COS),
    ("tan", &float::TAN),
    ("asin", &float::ASIN),
    ("acos", &float::ACOS),
    ("atan", &float::ATAN),
];

/// Looks a name up, in any case, among a dialect's `own` functions and then the common ones.
pub fn float_function(name: &str, own: &[(&str, &'static Function)]) -> Option<&'static Function> {
    own.iter().chain(&COMMON).find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
}

/// The grammar must see to it that values and binary operators take turns. Brackets are paired here.
pub struct Infix<'a> {
    steps: Vec<Step>,
    pending: Vec<Pending>,
    nesting: Nesting<'a>,
    /// For the functions that take one value more than they are written with.
    setting: Vec<Step>,
    /// For each open bracket, the arguments that it takes and those that it has begun.
    counts: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
enum Pending {
    Bracket(Option<&'static Function>, Span),
    Prefix(Option<&'static Function>),
    Binary(&'static Function, u8),
}

impl<'a> Infix<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        let (nesting, setting, counts) = (Nesting::new(limits), Vec::new(), Vec::new());
        Self { steps: Vec::new(), pending: Vec::new(), nesting, setting, counts }
    }

    /// It becomes the last value of each function that needs one more than it is written with.
    pub fn with_setting(self, setting: Operand) -> Self {
        Self { setting: setting.steps, ..self }
    }

    pub fn value(&mut self, value: Operand) {
        self.steps.extend(value.steps);
    }

    /// It binds tighter than any binary operator. With `None` it changes nothing.
    pub fn prefix(&mut self, function: Option<&'static Function>, span: Span) -> Result<(), Fault> {
        self.pending.push(Pending::Prefix(function));
        self.nesting.enter(span)
    }

    /// A higher `level` binds tighter, and each level runs from left to right.
    pub fn binary(&mut self, function: &'static Function, level: u8) {
        self.apply_from(level);
        self.pending.push(Pending::Binary(function, level));
    }

    /// Opens a group, or the argument of a function.
    pub fn open(&mut self, function: Option<&'static Function>, span: Span) -> Result<(), Fault> {
        self.pending.push(Pending::Bracket(function, span));
        self.counts.push((1, 1));
        self.nesting.enter(span)
    }

    /// Opens so many arguments of a function.
    pub fn open_list(
        &mut self,
        function: &'static Function,
        count: usize,
        span: Span,
    ) -> Result<(), Fault> {
        self.pending.push(Pending::Bracket(Some(function), span));
        self.counts.push((count, 1));
        self.nesting.enter(span)
    }

    pub fn wants_argument(&self) -> bool {
        self.counts.last().is_some_and(|(wanted, begun)| begun < wanted)
    }

    pub fn next_argument(&mut self, span: Span) -> Result<(), Fault> {
        self.apply_from(0);
        let lacking = self.counts.last_mut().filter(|(wanted, begun)| begun < wanted);
        lacking.map(|(_, begun)| *begun += 1).ok_or_else(|| {
            Fault::syntax("an operator is missing", span).with_help("write one such as `+` or `*`")
        })
    }

    pub fn close(&mut self, span: Span) -> Result<(), Fault> {
        self.apply_from(0);
        let Some(Pending::Bracket(function, opener)) = self.pending.pop() else {
            return Err(Fault::syntax("a `)` closes nothing", span).with_help("remove it"));
        };
        self.nesting.leave();
        let (wanted, given) = self.counts.pop().unwrap_or((1, 1));
        if given < wanted {
            let fault = Fault::syntax(format!("this function takes {wanted} numbers"), opener);
            return Err(fault.with_help("put blanks between them"));
        }
        self.apply(function, given);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Operand, Fault> {
        self.apply_from(0);
        match self.pending.last() {
            Some(&Pending::Bracket(_, span)) => {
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
            self.apply(function, count);
        }
    }

    fn apply(&mut self, function: Option<&'static Function>, count: usize) {
        let Some(function) = function else { return };
        let takes_setting = !function.takes(count);
        if takes_setting {
            self.steps.extend_from_slice(&self.setting);
        }
        let count = count + usize::from(takes_setting);
        self.steps.push(Step::Apply { function: FunctionRef(function), count, span: None });
    }
}
