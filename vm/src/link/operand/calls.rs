//! The nodes that compute a value from other operands. A closure on plain Rust values gives both
//! the code for a row and the loop over a column.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::context::{Frame, Rows, Sheet};
use super::node::{Lane, Node, Operand, fill};
use super::repr::{AsText, AsValue, Repr};
use crate::functions::{Arguments, FunctionRef};
use crate::link::expression::MOST_PARTS;
use crate::link::workspace::Room;
use crate::value::{OwnedValue, Value};

macro_rules! calls {
    ($($node:ident $make:ident($($operand:ident: $repr:ident),+);)*) => {$(
        struct $node<$($repr: Repr,)+ F> {
            $($operand: Operand<$repr>,)+
            body: F,
        }

        impl<$($repr: Repr,)+ R: Repr, F> Node<R> for $node<$($repr,)+ F>
        where
            F: for<'a> Fn($($repr::Of<'a>,)+ &mut Room<'a>) -> Option<R::Of<'a>> + Send + Sync,
        {
            fn get<'a>(&'a self, frame: &mut Frame<'a>) -> Option<R::Of<'a>> {
                (self.body)($(self.$operand.get(frame)?,)+ &mut frame.room)
            }

            fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, R> {
                $(let $operand = self.$operand.lane(sheet, rows);)+
                let mut lane = sheet.filled_lane::<R>(Default::default());
                {
                    $(let $operand = &$operand[..lane.len()];)+
                    fill(&mut lane, rows, #[inline(always)] |row| (self.body)($($operand[row],)+ &mut sheet.room));
                }
                $(sheet.give_back::<$repr>($operand);)+
                Cow::Owned(lane)
            }
        }

        pub(crate) fn $make<$($repr: Repr,)+ R: Repr>(
            $($operand: Operand<$repr>,)+
            body: impl for<'a> Fn($($repr::Of<'a>,)+ &mut Room<'a>) -> Option<R::Of<'a>> + Send + Sync + 'static,
        ) -> Operand<R> {
            Operand::new($node { $($operand,)+ body })
        }
    )*};
}

calls! {
    Unary unary(a: A);
    Binary binary(a: A, b: B);
    Ternary ternary(a: A, b: B, c: C);
}

/// Arithmetic that has a result for any two numbers. Its loop takes every row, with no branch, so
/// that it compiles to vector instructions.
struct Total<R: Repr, F> {
    sides: [Operand<R>; 2],
    body: F,
}

impl<R: Repr, F> Node<R> for Total<R, F>
where
    F: for<'a> Fn(R::Of<'a>, R::Of<'a>, &'a ()) -> R::Of<'a> + Send + Sync,
{
    fn get<'a>(&'a self, frame: &mut Frame<'a>) -> Option<R::Of<'a>> {
        Some((self.body)(self.sides[0].get(frame)?, self.sides[1].get(frame)?, &()))
    }

    fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, R> {
        let (left, right) = (self.sides[0].lane(sheet, rows), self.sides[1].lane(sheet, rows));
        let mut lane = sheet.empty_lane::<R>();
        lane.extend(left.iter().zip(&*right).map(|(&a, &b)| (self.body)(a, b, &())));
        sheet.give_back::<R>(left);
        sheet.give_back::<R>(right);
        Cow::Owned(lane)
    }
}

/// The closure's last argument only names the lifetime.
pub(crate) fn total<R: Repr>(
    sides: [Operand<R>; 2],
    body: impl for<'a> Fn(R::Of<'a>, R::Of<'a>, &'a ()) -> R::Of<'a> + Send + Sync + 'static,
) -> Operand<R> {
    Operand::new(Total { sides, body })
}

/// A body over any number of operands, up to [`MOST_PARTS`].
struct Variadic<R: Repr, F> {
    parts: Box<[Operand<R>]>,
    body: F,
}

impl<R: Repr, F> Node<R> for Variadic<R, F>
where
    F: for<'a> Fn(&[R::Of<'a>], &mut Room<'a>) -> Option<R::Of<'a>> + Send + Sync,
{
    fn get<'a>(&'a self, frame: &mut Frame<'a>) -> Option<R::Of<'a>> {
        let mut values = [Default::default(); MOST_PARTS];
        for (value, part) in values.iter_mut().zip(&self.parts) {
            *value = part.get(frame)?;
        }
        (self.body)(&values[..self.parts.len()], &mut frame.room)
    }

    fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, R> {
        let parts: SmallVec<[_; MOST_PARTS]> =
            self.parts.iter().map(|it| it.lane(sheet, rows)).collect();
        let mut lane = sheet.filled_lane::<R>(Default::default());
        let mut values = [Default::default(); MOST_PARTS];
        fill(&mut lane, rows, |row| {
            values.iter_mut().zip(&parts).for_each(|(value, part)| *value = part[row]);
            (self.body)(&values[..parts.len()], &mut sheet.room)
        });
        parts.into_iter().for_each(|part| sheet.give_back::<R>(part));
        Cow::Owned(lane)
    }
}

fn variadic<R: Repr>(
    parts: Box<[Operand<R>]>,
    body: impl for<'a> Fn(&[R::Of<'a>], &mut Room<'a>) -> Option<R::Of<'a>> + Send + Sync + 'static,
) -> Operand<R> {
    Operand::new(Variadic { parts, body })
}

pub(super) fn join(pieces: Box<[Operand<AsText>]>) -> Operand<AsText> {
    variadic::<AsText>(pieces, |pieces, room| {
        let joined = room.take(pieces.iter().map(|piece| piece.len()).sum())?;
        let mut rest = &mut *joined;
        for piece in pieces {
            rest.split_off_mut(..piece.len())?.copy_from_slice(piece);
        }
        Some(joined)
    })
}

/// Calls a pure function as the interpreter does. So one that has no typed form still leaves the
/// rest of its test typed.
pub(super) fn call(function: FunctionRef, arguments: Box<[Operand<AsValue>]>) -> Operand<AsValue> {
    variadic::<AsValue>(arguments, move |values, room| {
        let mut cells = std::mem::take(&mut room.aids.call);
        cells.resize_with(1 + MOST_PARTS, OwnedValue::roomy);
        let (out, given) = cells.split_first_mut()?;
        given.iter_mut().zip(values).for_each(|(cell, value): (_, &Value)| cell.set(*value));
        let given = Arguments::new(&given[..values.len()]);
        let outcome = function.0.apply_pure(&room.aids.limits, given, out);
        let result = outcome.and_then(Result::ok).and_then(|()| room.keep(out.value()));
        room.aids.call = cells;
        result
    })
}
