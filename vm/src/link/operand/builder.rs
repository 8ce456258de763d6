//! From expressions to operands.

use super::calls::{call, join, total, unary};
use super::context::{MOST_SHARED, Memo};
use super::leaves::{ConstantNode, SharedNode, TextNode, VariableNode};
use super::node::{Held, Operand, Typed, with_operand};
use super::repr::{AsFloat, AsFraction, AsInt, AsText, AsValue, Repr};
use crate::functions::{Function, FunctionRef};
use crate::link::expression::{Expression, ExpressionId, Expressions, Sort, gap};
use crate::link::input::Input;
use crate::link::workspace::Room;
use crate::value::number::Fraction;
use crate::value::scan::is_ascii;
use crate::value::{Constant, Fold, Tidy, Type, Value};
use crate::variable::Read;

/// A function on typed values. It must agree with the function wherever it gives a result.
pub(crate) struct Form {
    pub function: &'static Function,
    /// The sort of every result of the function.
    pub gives: Sort,
    /// Gives nothing if it does not suit the arguments.
    pub build: fn(&mut Builder, &[ExpressionId]) -> Option<Typed>,
}

pub(crate) struct Builder<'a> {
    pub expressions: &'a Expressions,
    /// The type that each variable's values must have.
    types: &'a [Option<Type>],
    find_form: fn(FunctionRef) -> Option<&'static Form>,
    /// For each expression, whether several tests or other expressions use it.
    is_shared: Vec<bool>,
    built: Vec<Option<Typed>>,
    /// The expressions whose values are kept, in the order of their memos.
    pub kept: Vec<ExpressionId>,
}

impl<'a> Builder<'a> {
    /// `roots` are the expressions that the tests on a usual row's way ask about, each time they do.
    pub fn new(
        expressions: &'a Expressions,
        types: &'a [Option<Type>],
        find_form: fn(FunctionRef) -> Option<&'static Form>,
        roots: impl Iterator<Item = ExpressionId>,
    ) -> Self {
        let mut uses = vec![0_u8; expressions.count()];
        for root in roots {
            expressions.walk(root, &mut |id| {
                uses[id.index()] = uses[id.index()].saturating_add(1);
                uses[id.index()] == 1
            });
        }
        let is_shared = uses.into_iter().map(|uses| uses > 1).collect();
        Self { expressions, types, find_form, is_shared, built: Vec::new(), kept: Vec::new() }
    }

    pub fn input(&self, read: Read) -> Input {
        Input::new(read, self.types[read.slot.index()])
    }

    /// The expression as a function that takes this type would read it.
    pub fn operand<R: Held>(&mut self, id: ExpressionId) -> Operand<R> {
        match self.expressions.get(id) {
            Expression::Constant(constant) => constant_operand(constant),
            Expression::Read(read) => self.variable(*read),
            _ => converted(self.typed(id)),
        }
    }

    fn variable<R: Held>(&self, read: Read) -> Operand<R> {
        let (input, mut operand) = (self.input(read), self.variable_by::<R>(read, R::read));
        if let Some(general) = AsText::held_by(&R::typed(operand.clone())).cloned()
            && general.is_variable()
        {
            let text = Operand::new(TextNode { slot: input.slot, general }).of_variable(input.slot);
            operand = converted(Typed::Text(text));
        }
        operand
    }

    /// `convert` must leave a plain value as it is.
    pub fn variable_by<R: Repr>(
        &self,
        read: Read,
        convert: impl for<'v> Fn(Value<'v>, &mut Room<'v>) -> Option<R::Of<'v>> + Send + Sync + 'static,
    ) -> Operand<R> {
        let input = self.input(read);
        let operand = Operand::new(VariableNode { input, convert });
        let may_be_plain = (input.ty.is_none() || input.ty == R::PLAIN)
            && (input.tidy == Tidy::None || R::SORT.is_number());
        if may_be_plain { operand.of_variable(input.slot) } else { operand }
    }

    /// The expression as a value, but with a short decimal as a float, which behaves like its text.
    pub fn loosely(&mut self, id: ExpressionId) -> Operand<AsValue> {
        match self.typed(id) {
            Typed::Fraction(number) => unary::<AsFraction, AsValue>(number, |it, room| {
                it.as_float().map(Value::Float).or_else(|| AsFraction::value(it, room))
            }),
            other => converted(other),
        }
    }

    /// The expression in the type of its sort.
    pub fn typed(&mut self, id: ExpressionId) -> Typed {
        self.built.resize(self.expressions.count(), None);
        if let Some(built) = &self.built[id.index()] {
            return built.clone();
        }
        let mut typed = self.build(id);
        let is_leaf = self.expressions.get(id).parts().is_empty()
            || with_operand!(&typed, it => it.is_variable());
        if self.is_shared[id.index()] && !is_leaf && self.kept.len() < MOST_SHARED {
            let memo = self.kept.len();
            typed = with_operand!(typed, operand => Held::typed(Operand::new(SharedNode { memo, operand })));
            self.kept.push(id);
        }
        self.built[id.index()] = Some(typed.clone());
        typed
    }

    fn build(&mut self, id: ExpressionId) -> Typed {
        let sort = self.expressions.sort(id);
        match *self.expressions.get(id) {
            Expression::Constant(_) | Expression::Read(_) => match sort {
                Sort::Text => Typed::Text(self.operand(id)),
                Sort::Int => Typed::Int(self.operand(id)),
                Sort::Float => Typed::Float(self.operand(id)),
                Sort::Fraction | Sort::Any => Typed::Any(self.operand(id)),
            },
            Expression::Tidy(tidy, text) if sort == Sort::Text => {
                Typed::Text(unary::<AsText, AsText>(self.operand(text), move |it, room| {
                    room.tidy(tidy, it)
                }))
            }
            Expression::Tidy(tidy, value) => Typed::Any(unary::<AsValue, AsValue>(
                self.operand(value),
                move |it, room| match it {
                    Value::Text(text) => room.tidy(tidy, text).map(Value::Text),
                    typed => Some(typed),
                },
            )),
            Expression::Join(ref pieces) => Typed::Text(join(self.operands(pieces))),
            Expression::ForeignCase(fold, text) => {
                Typed::Text(unary::<AsText, AsText>(self.operand(text), move |it, room| {
                    if is_ascii(it) { Some(it) } else { folded(fold, it, room) }
                }))
            }
            Expression::Gap(sides) => {
                Typed::Float(total::<AsFloat>(sides.map(|it| self.operand(it)), |a, b, _| {
                    gap(a, b)
                }))
            }
            Expression::Apply(function, ref arguments) => {
                let formed = (self.find_form)(function).and_then(|it| (it.build)(self, arguments));
                formed.unwrap_or_else(|| of_sort(sort, call(function, self.operands(arguments))))
            }
        }
    }

    fn operands<R: Held>(&mut self, ids: &[ExpressionId]) -> Box<[Operand<R>]> {
        ids.iter().map(|&id| self.operand(id)).collect()
    }
}

#[inline]
pub(crate) fn folded<'a>(fold: Fold, text: &[u8], room: &mut Room<'a>) -> Option<&'a [u8]> {
    room.build(|out, _| {
        fold.write(text, out);
        Some(())
    })
}

fn constant_operand<R: Repr>(constant: &Constant) -> Operand<R> {
    let value = constant.value();
    let typed = match *constant {
        Constant::Unset => Some(Value::Unset),
        Constant::Int(int) => Some(Value::Int(int)),
        Constant::Float(float) => Some(Value::Float(float)),
        Constant::Bool(truth) => Some(Value::Bool(truth)),
        Constant::Text(_) => None,
    };
    let number = match R::SORT {
        Sort::Text => None,
        Sort::Int => value.parse_integer().map(Memo::Int),
        Sort::Float => Some(Memo::Float(AsFloat::number(value))),
        Sort::Fraction => Fraction::of(value).map(Memo::Fraction),
        Sort::Any => typed.map(Memo::Any),
    };
    let plain = match number {
        Some(Memo::Int(int)) => Some(Value::Int(int)),
        Some(Memo::Fraction(fraction)) => fraction.as_int().map(Value::Int),
        _ => typed,
    };
    let node =
        ConstantNode { number: number.unwrap_or(Memo::Unknown), text: Box::from(&*value.text()) };
    Operand::new(node).of_number(plain.unwrap_or_default())
}

fn converted<R: Held>(typed: Typed) -> Operand<R> {
    fn as_value<A: Repr>(operand: Operand<A>) -> Operand<AsValue> {
        unary::<A, AsValue>(operand, A::value)
    }
    match (R::held_by(&typed).cloned(), typed) {
        (Some(same), _) => same,
        (_, Typed::Int(int)) if R::SORT == Sort::Fraction => {
            converted(Typed::Fraction(unary::<AsInt, AsFraction>(int, |it, _| Some(it.into()))))
        }
        (_, Typed::Any(value)) => unary::<AsValue, R>(value, R::read),
        (_, other) => converted(Typed::Any(with_operand!(other, it => as_value(it)))),
    }
}

fn of_sort(sort: Sort, operand: Operand<AsValue>) -> Typed {
    let any = Typed::Any(operand);
    match sort {
        Sort::Text => Typed::Text(converted(any)),
        Sort::Int => Typed::Int(converted(any)),
        Sort::Float => Typed::Float(converted(any)),
        Sort::Fraction => Typed::Fraction(converted(any)),
        Sort::Any => any,
    }
}
