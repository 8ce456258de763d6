//! The types that variables can be declared with.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Value;

/// The type of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Type {
    /// Holds [`Value::Int`].
    // Numbered as the variants of `Value` are, so that checking a type compares one byte.
    Int = 1,
    /// Holds [`Value::Float`] or [`Value::Int`].
    Float,
    /// Holds [`Value::Bool`].
    Bool,
    /// Holds [`Value::Text`], which the dialect may still compare as a number.
    Text,
    /// Holds [`Value::Text`] that always compares as text, so that `007` is not `7`. A
    /// [`Value::Int`] counts as its digits.
    Id,
}

impl Type {
    /// Text as a value of this type, if it spells one. Blanks around a number or a bool are ignored,
    /// and a bool is `true`, `false`, `1` or `0`.
    ///
    /// ```
    /// use condc_vm::{Type, Value};
    ///
    /// assert_eq!(Type::Int.read(b" 007"), Some(Value::Int(7)));
    /// assert_eq!(Type::Id.read(b"007"), Some(Value::from("007")));
    /// assert_eq!(Type::Bool.read(b"yes"), None);
    /// ```
    #[inline]
    pub fn read(self, text: &[u8]) -> Option<Value<'_>> {
        let word = || str::from_utf8(text.trim_ascii()).ok();
        match self {
            Type::Int => word()?.parse().ok().map(Value::Int),
            Type::Float => word()?.parse().ok().map(Value::Float),
            Type::Bool => {
                let word = word()?;
                let is = |digit, name| word == digit || word.eq_ignore_ascii_case(name);
                let truth = is("1", "true");
                (truth || is("0", "false")).then_some(Value::Bool(truth))
            }
            Type::Text | Type::Id => Some(Value::Text(text)),
        }
    }

    /// The type that displays as this name, in any case. Golf's `number` and `string` serve too.
    pub fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "int" | "number" => Some(Type::Int),
            "float" => Some(Type::Float),
            "bool" => Some(Type::Bool),
            "text" | "string" => Some(Type::Text),
            "id" => Some(Type::Id),
            _ => None,
        }
    }

    /// Whether a variable of this type may hold a value of that one.
    #[inline]
    pub(crate) fn holds(self, given: Type) -> bool {
        self == given
            || matches!((self, given), (Type::Float | Type::Id, Type::Int) | (Type::Id, Type::Text))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Type::Int => "int",
            Type::Float => "float",
            Type::Bool => "bool",
            Type::Text => "text",
            Type::Id => "id",
        })
    }
}
