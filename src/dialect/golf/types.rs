//! Static types, and finding those of variables that nothing declares.
//!
//! In a lone condition such a variable gets one type for the whole condition, which each row must
//! then have. In a script it was set by the host, so each use checks its value.

use condc_vm::functions::{Function, typed};
use condc_vm::{ErrorKind, Type, Value};

use super::Reader;
use crate::ir::{Fault, IfUnset, Kind, Operand, Slot, Span};

/// An expression.
pub struct Typed {
    pub operand: Operand,
    pub typing: Typing,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Typing {
    Known(Type),
    /// That of this variable, which was open when it was read.
    Like(Slot),
}

impl Typed {
    pub fn new(operand: Operand, ty: Type, span: Span) -> Self {
        Self { operand, typing: Typing::Known(ty), span }
    }

    pub fn constant(value: Value, span: Span) -> Self {
        Self::new(Operand::constant(value), value.ty().unwrap_or(Type::Text), span)
    }

    pub fn variable(slot: Slot, ty: Option<Type>, span: Span) -> Self {
        let typing = ty.map_or(Typing::Like(slot), Typing::Known);
        Self { operand: Operand::read(slot, IfUnset::Fail), typing, span }
    }
}

/// The variables that must share a type, as a union-find forest. A root holds its tree's type.
#[derive(Default)]
pub struct Inference {
    /// By slot. One that is past the end is a root.
    parents: Vec<Slot>,
    /// The errors to raise if a variable turns out to be a bool.
    not_bools: Vec<(Slot, Fault)>,
}

impl Inference {
    fn root(&mut self, mut slot: Slot) -> Slot {
        while let Some(&parent) = self.parents.get(slot.index()).filter(|&&it| it != slot) {
            let grandparent = self.parents[parent.index()];
            self.parents[slot.index()] = grandparent;
            slot = grandparent;
        }
        slot
    }

    fn unite(&mut self, first: Slot, second: Slot) {
        let (first, second) = (self.root(first), self.root(second));
        self.parents.extend((self.parents.len() as u32..=first.max(second).0).map(Slot));
        self.parents[second.index()] = first;
    }
}

/// In Golf's words.
pub fn noun(ty: Type) -> &'static str {
    match ty {
        Type::Int => "a number",
        Type::Bool => "a bool",
        Type::Text => "a string",
        _ => "a float",
    }
}

pub fn type_error(message: impl Into<String>, span: Span) -> Fault {
    Fault::new(ErrorKind::Type, message).at(span)
}

/// The function that lets only values of this type pass.
pub fn guard(ty: Type) -> &'static Function {
    match ty {
        Type::Int => &typed::NUMBER,
        Type::Bool => &typed::BOOL,
        _ => &typed::STRING,
    }
}

impl Reader<'_, '_> {
    pub(super) fn type_of(&mut self, value: &Typed) -> Option<Type> {
        match value.typing {
            Typing::Known(ty) => Some(ty),
            Typing::Like(slot) => self.builder.variable_type(self.inference.root(slot)),
        }
    }

    /// The operand, which `user` needs in this type.
    pub(super) fn require(&mut self, value: Typed, ty: Type, user: &str) -> Result<Operand, Fault> {
        match (self.type_of(&value), value.typing) {
            (Some(found), _) if found != ty => {
                let message = format!("`{user}` needs {} here, not {}", noun(ty), noun(found));
                Err(type_error(message, value.span).with_help(match (found, ty) {
                    (Type::Text, Type::Int) => "only `string-number` makes a string a number",
                    (Type::Int, Type::Text) => "a string goes in double quotes",
                    _ => "Golf converts no value to another type",
                }))
            }
            (None, _) if self.builder.kind == Kind::Script => {
                Ok(value.operand.then(guard(ty)).at(value.span))
            }
            (None, Typing::Like(slot)) => {
                self.builder.set_variable_type(self.inference.root(slot), ty);
                Ok(value.operand)
            }
            _ => Ok(value.operand),
        }
    }

    /// The type that all these values must have. If none of them has one yet, they will share the
    /// first that any gets.
    pub(super) fn common_type(&mut self, values: &[Typed]) -> Option<Type> {
        let known = values.iter().find_map(|value| self.type_of(value));
        if known.is_none() {
            for pair in values.windows(2) {
                if let (Typing::Like(a), Typing::Like(b)) = (pair[0].typing, pair[1].typing) {
                    self.inference.unite(a, b);
                }
            }
        }
        known
    }

    /// Refuses a bool, also one that only a later comparison shows to be one.
    pub(super) fn refuse_bool(&mut self, value: &Typed, user: &str) -> Result<(), Fault> {
        let span = value.span;
        let refusal = || type_error(format!("`{user}` takes strings or numbers, not a bool"), span);
        match (self.type_of(value), value.typing) {
            (Some(Type::Bool), _) => return Err(refusal()),
            (None, Typing::Like(slot)) => self.inference.not_bools.push((slot, refusal())),
            _ => {}
        }
        Ok(())
    }

    /// Gives each variable of a lone condition the type that was found for it.
    pub(super) fn settle_types(&mut self) -> Result<(), Fault> {
        for slot in (0..self.inference.parents.len() as u32).map(Slot) {
            if let Some(ty) = self.builder.variable_type(self.inference.root(slot)) {
                self.builder.set_variable_type(slot, ty);
            }
        }
        let is_bool = |slot| self.builder.variable_type(slot) == Some(Type::Bool);
        let broken = self.inference.not_bools.drain(..).find(|(slot, _)| is_bool(*slot));
        broken.map_or(Ok(()), |(_, fault)| Err(fault))
    }
}
