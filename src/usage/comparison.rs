//! What a comparison says of the variables on one of its sides.

use condc_vm::number::Numbers;

use super::flow::Shape;
use super::{Bound, Input, Spelling};
use crate::ir::{Relation, Slot};

/// A comparison, as one of its sides sees it.
pub struct Comparison<'a> {
    pub own: &'a Shape,
    pub other: &'a Shape,
    pub relation: Relation,
    pub numbers: Numbers,
}

impl Comparison<'_> {
    pub fn spelling(&self) -> Spelling {
        let is_text = self.numbers == Numbers::Never || self.own.is_text() || self.other.is_text();
        match self.other {
            Shape::Truth if self.own.known().is_none() && *self.own != Shape::Truth => {
                Spelling::Truth
            }
            _ if !is_text && self.meets_number() => {
                if self.own.is_bare() {
                    Spelling::Number
                } else {
                    Spelling::Either
                }
            }
            Shape::Known(text) => against_text(Some(text)),
            _ if is_text => Spelling::Digit,
            _ if self.relation.is_equality() => Spelling::Either,
            _ => Spelling::Number,
        }
    }

    /// `peer` is the variable on the other side, if there is just one.
    pub fn describe(&self, input: &mut Input, peer: Option<Slot>) {
        let (spelling, is_ordered) = (self.spelling(), !self.relation.is_equality());
        let (known, peer) = (self.other.known().map(|it| self.own.core(it)), peer.map(Slot::index));
        input.note(spelling);
        input.usage.is_ordered |= is_ordered;
        input.depends_on_type |= is_ordered && self.numbers == Numbers::Typed;
        if !is_ordered {
            input.equals.extend(known.map(Vec::from));
        }
        if !matches!(spelling, Spelling::Number | Spelling::Either) {
            let bound = known.filter(|_| is_ordered);
            input.bounds.extend(bound.map(|text| Bound { text: text.into(), input: peer }));
        } else if self.own.is_bare() {
            input.is_quantity |= is_ordered && self.meets_number();
            input.is_octal |= self.numbers == Numbers::Octal;
            match known {
                _ if !self.numbers.are_floats() => {}
                Some(text) => input.float_constants.push(text.into()),
                None => input.float_peers.extend(peer),
            }
        }
    }

    fn meets_number(&self) -> bool {
        match self.other {
            Shape::Known(text) => self.numbers.accepts(text),
            other => *other == Shape::Number,
        }
    }
}

/// For a value that is compared with this text, or matched against it.
pub fn against_text(text: Option<&[u8]>) -> Spelling {
    let is_digit = |text: &[u8]| {
        text.iter().any(|byte| b"01".contains(byte)) && !text.iter().any(u8::is_ascii_alphabetic)
    };
    if text.is_some_and(is_digit) { Spelling::Digit } else { Spelling::Text }
}
