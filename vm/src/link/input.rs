//! Reading a variable in linked code.

use super::workspace::Room;
use crate::value::{Tidy, Type, Value};
use crate::variable::{IfUnset, Read};

/// A [`Read`], with what the linker knows of its variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input {
    pub slot: usize,
    pub tidy: Tidy,
    /// A value of another type is left to the interpreter's side, which raises the error.
    pub ty: Option<Type>,
    /// Nothing if being unset is an error, or a question for the host.
    pub if_unset: Option<Value<'static>>,
}

impl Input {
    pub fn new(read: Read, ty: Option<Type>) -> Self {
        let if_unset = match read.if_unset {
            IfUnset::Empty => Some(Value::Unset),
            IfUnset::Zero => Some(Value::Int(0)),
            IfUnset::Fail | IfUnset::AskHost | IfUnset::TryHost => None,
        };
        Self { slot: read.slot.index(), tidy: read.tidy, ty, if_unset }
    }

    pub fn may_be_text(&self) -> bool {
        self.ty.is_none_or(|ty| ty.holds(Type::Text))
    }

    /// What the program sees of the variable's value.
    #[inline(always)]
    pub fn read<'a>(&self, value: Value<'a>, room: &mut Room<'a>) -> Option<Value<'a>> {
        match value {
            Value::Unset => self.if_unset,
            _ if self.ty.is_some_and(|ty| !value.fits(ty)) => None,
            Value::Text(text) if self.tidy != Tidy::None => {
                room.tidy(self.tidy, text).map(Value::Text)
            }
            _ => Some(value),
        }
    }
}
