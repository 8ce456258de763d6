//! Computing a value.

use condc_vm::bytecode::{Constant, IfUnset, Read, Slot, Tidy};
use condc_vm::fault::{Fault, Span};
use condc_vm::functions::{Function, FunctionRef, text};
use condc_vm::{Limits, Value};
use smallvec::SmallVec;

use super::{Condition, Node, Statement};

/// Steps in postfix order that leave one value.
#[derive(Clone, Debug, PartialEq)]
pub struct Operand {
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Constant(Constant),
    Read(Read),
    /// Joins the texts of the two latest values.
    Append,
    /// Without a span, an error marks the test or statement around it.
    Apply {
        function: FunctionRef,
        count: usize,
        span: Option<Span>,
    },
    Choose(Box<Choice>),
    Run(Box<Routine>),
    /// An error, if it is reached.
    Fail(Fault),
}

/// Only the side that is picked is computed.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub condition: Condition,
    pub then: Operand,
    pub otherwise: Operand,
}

/// Statements that run before a value is computed. They jump only among themselves.
#[derive(Clone, Debug, PartialEq)]
pub struct Routine {
    pub statements: Vec<Statement>,
    pub result: Operand,
}

impl Routine {
    /// Those outside its conditions. The result is the last.
    pub fn operands(&mut self) -> impl Iterator<Item = &mut Operand> {
        self.statements.iter_mut().flat_map(|it| it.action.operands()).chain([&mut self.result])
    }
}

impl From<Step> for Operand {
    fn from(step: Step) -> Self {
        Self { steps: vec![step] }
    }
}

impl Operand {
    pub fn constant<'a>(value: impl Into<Value<'a>>) -> Self {
        Step::Constant(value.into().into()).into()
    }

    pub fn read(slot: Slot, if_unset: IfUnset) -> Self {
        Step::Read(Read::new(slot, if_unset)).into()
    }

    pub fn fail(fault: Fault) -> Self {
        Step::Fail(fault).into()
    }

    pub fn choose(condition: Condition, then: Operand, otherwise: Operand) -> Self {
        Step::Choose(Box::new(Choice { condition, then, otherwise })).into()
    }

    /// The variable if it is set, and otherwise `fallback`.
    pub fn read_or(slot: Slot, fallback: Operand) -> Self {
        Self::choose(Condition::is_set(slot), Self::read(slot, IfUnset::Empty), fallback)
    }

    /// A condition's result as a boolean.
    pub fn truth(condition: Condition) -> Self {
        Self::choose(condition, Self::constant(true), Self::constant(false))
    }

    /// The first argument's steps are extended in place, so `a+b+c+…` takes linear time.
    pub fn apply(function: &'static Function, arguments: impl IntoIterator<Item = Self>) -> Self {
        let mut arguments = arguments.into_iter();
        let first = arguments.next();
        let mut count = usize::from(first.is_some());
        let mut steps = first.map(|first| first.steps).unwrap_or_default();
        for argument in arguments {
            steps.extend(argument.steps);
            count += 1;
        }
        debug_assert!(function.takes(count), "{function} does not take {count} values");
        steps.push(Step::Apply { function: FunctionRef(function), count, span: None });
        Self { steps }
    }

    /// Applies a function of one value.
    pub fn then(self, function: &'static Function) -> Self {
        Self::apply(function, [self])
    }

    /// Joins the pieces' texts. Written neighbours become one constant, and no pieces empty text.
    pub fn concat(pieces: impl IntoIterator<Item = Operand>) -> Self {
        let mut merged = SmallVec::<[Operand; 4]>::new();
        for piece in pieces {
            match (merged.last_mut().map(|last| &mut last.steps[..]), piece.as_text()) {
                (_, Some([])) => {}
                (Some([Step::Constant(Constant::Text(last))]), Some(text)) => last.extend(text),
                _ => merged.push(piece),
            }
        }
        let append = |mut joined: Operand, piece: Operand| {
            joined.steps.extend(piece.steps);
            joined.steps.push(Step::Append);
            joined
        };
        merged.into_iter().reduce(append).unwrap_or_else(|| Self::constant(""))
    }

    /// Removes blanks or quotes from the value, at compile time or in the read where it can.
    pub fn tidy(mut self, tidy: Tidy) -> Self {
        match (&mut self.steps[..], text::tidier(tidy)) {
            (_, None) => {}
            ([Step::Read(read @ Read { tidy: Tidy::None, .. })], _) => read.tidy = tidy,
            ([Step::Constant(Constant::Text(text))], _) => tidy.write(&std::mem::take(text), text),
            (_, Some(function)) => return self.then(function),
        }
        self
    }

    /// Its value as a constant, if it only applies pure functions to constants and none fails.
    pub fn computed(self, limits: &Limits) -> Self {
        let mut stack: Vec<Constant> = Vec::new();
        for step in &self.steps {
            let result = match step {
                Step::Constant(constant) => Some(constant.clone()),
                Step::Apply { function, count, .. } => {
                    let given = stack.split_off(stack.len() - count);
                    let given: Vec<_> = given.iter().map(Constant::value).collect();
                    function.0.compute(&given, limits).and_then(Result::ok)
                }
                _ => None,
            };
            let Some(result) = result else { return self };
            stack.push(result);
        }
        stack.pop().map_or(self, |value| Step::Constant(value).into())
    }

    /// Says what an error in the outermost function marks.
    pub fn at(mut self, place: Span) -> Self {
        if let Some(Step::Apply { span, .. }) = self.steps.last_mut() {
            *span = Some(place);
        }
        self
    }

    /// Whether computing it twice gives one value and asks nothing of the host.
    pub fn is_repeatable(&mut self) -> bool {
        let mut is_repeatable = true;
        self.walk(&mut |node| {
            is_repeatable &= match node {
                Node::Step(Step::Read(read)) => !read.if_unset.asks_host(),
                Node::Step(Step::Apply { function, .. }) => function.0.is_pure(),
                Node::Step(_) | Node::Test(_) => true,
                Node::Statement(_) => false,
            };
        });
        is_repeatable
    }

    pub fn as_constant(&self) -> Option<&Constant> {
        if let [Step::Constant(constant)] = &self.steps[..] { Some(constant) } else { None }
    }

    pub fn as_text(&self) -> Option<&[u8]> {
        if let Constant::Text(text) = self.as_constant()? { Some(text) } else { None }
    }

    pub fn as_read(&self) -> Option<Read> {
        if let [Step::Read(read)] = self.steps[..] { Some(read) } else { None }
    }

    /// Visits the outermost conditions inside the operand.
    pub fn conditions(&mut self, visit: &mut dyn FnMut(&mut Condition)) {
        for step in &mut self.steps {
            match step {
                Step::Choose(choice) => {
                    visit(&mut choice.condition);
                    choice.then.conditions(visit);
                    choice.otherwise.conditions(visit);
                }
                Step::Run(routine) => {
                    routine.statements.iter_mut().for_each(|it| it.action.conditions(visit));
                    routine.result.conditions(visit);
                }
                _ => {}
            }
        }
    }
}
