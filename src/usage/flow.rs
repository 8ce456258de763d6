//! What is known of an operand's value before any row is seen.

use condc_vm::Value;

use crate::ir::Read;

pub struct Flow<'u> {
    /// The reads whose values are still in it, and wait to learn what they are used for.
    pub reads: Vec<&'u mut Read>,
    pub shape: Shape,
}

#[derive(PartialEq)]
pub enum Shape {
    /// It is written in the condition, or given for all rows.
    Known(Vec<u8>),
    /// A truth value that is given for all rows.
    Truth,
    /// The result of arithmetic, or a constant that is typed as a number.
    Number,
    /// Some value between two known texts, such as quotes.
    Framed(Vec<u8>, Vec<u8>),
}

impl From<Value<'_>> for Shape {
    fn from(value: Value<'_>) -> Self {
        match value {
            Value::Bool(_) => Shape::Truth,
            Value::Int(_) | Value::Float(_) => Shape::Number,
            text => Shape::Known(text.text().to_vec()),
        }
    }
}

impl Shape {
    pub const UNKNOWN: Shape = Shape::Framed(Vec::new(), Vec::new());

    pub fn known(&self) -> Option<&[u8]> {
        if let Shape::Known(text) = self { Some(text) } else { None }
    }

    /// Whether its frame leaves no chance that it is a number.
    pub fn is_text(&self) -> bool {
        let Shape::Framed(before, after) = self else { return false };
        before.iter().chain(after).any(|byte| !b"0123456789+-. ".contains(byte))
    }

    /// Whether its frame adds no digit, as that of `1%a%` does.
    pub fn is_bare(&self) -> bool {
        let Shape::Framed(before, after) = self else { return true };
        !before.iter().chain(after).any(u8::is_ascii_digit)
    }

    /// What the value in the frame must be for the whole to be `text`.
    pub fn core<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        let Shape::Framed(before, after) = self else { return text };
        let inner = text.strip_prefix(&before[..]).and_then(|it| it.strip_suffix(&after[..]));
        inner.unwrap_or(text)
    }
}

impl<'u> Flow<'u> {
    pub fn of(shape: Shape) -> Self {
        Self { reads: Vec::new(), shape }
    }

    pub fn append(mut self, next: Self) -> Self {
        self.reads.extend(next.reads);
        self.shape = match (self.shape, next.shape) {
            (Shape::Known(mut text), Shape::Known(more)) => {
                text.extend(more);
                Shape::Known(text)
            }
            (Shape::Known(mut text), Shape::Framed(before, after)) => {
                text.extend(before);
                Shape::Framed(text, after)
            }
            (Shape::Framed(before, mut after), Shape::Known(more)) => {
                after.extend(more);
                Shape::Framed(before, after)
            }
            // What stood between two values still tells whether the whole is text.
            (Shape::Framed(mut before, between), Shape::Framed(more, after)) => {
                before.extend(between.into_iter().chain(more));
                Shape::Framed(before, after)
            }
            (Shape::Truth, Shape::Known(_)) | (Shape::Known(_), Shape::Truth) => Shape::Truth,
            (Shape::Known(before), _) | (Shape::Framed(before, _), _) => {
                Shape::Framed(before, Vec::new())
            }
            (_, Shape::Known(after)) | (_, Shape::Framed(_, after)) => {
                Shape::Framed(Vec::new(), after)
            }
            _ => Shape::UNKNOWN,
        };
        self
    }

    /// One of two values.
    pub fn or(mut self, other: Self) -> Self {
        if self.reads.is_empty() {
            self.shape = if other.reads.is_empty() { Shape::UNKNOWN } else { other.shape };
        }
        self.reads.extend(other.reads);
        self
    }
}
