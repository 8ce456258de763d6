//! An operand, and the values that it gives for a block.

use std::borrow::Cow;
use std::sync::Arc;

use super::context::{Frame, Rows, Sheet, recycle};
use super::repr::{AsFloat, AsFraction, AsInt, AsText, AsValue, Repr};
use crate::value::Value;
use crate::value::bitset::ones;

/// A value for each row of a block. Those of the rows that were not asked for are arbitrary.
pub(crate) type Lane<'a, R> = Cow<'a, [<R as Repr>::Of<'a>]>;

/// Computes one expression. It never fails: for a row that would, or that is too odd to be worth
/// the code, it gives no value, and the interpreter takes the whole test.
pub(crate) trait Node<R: Repr>: Send + Sync {
    fn get<'a>(&'a self, frame: &mut Frame<'a>) -> Option<R::Of<'a>>;

    /// Computes `rows`, and takes out of them those that have no value.
    fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, R>;
}

/// A node, with the ways around calling it that serve most leaves.
pub(crate) struct Operand<R: Repr> {
    /// The variable whose plain values are the operand's, or [`NO_SLOT`].
    slot: usize,
    /// Its value if that is a constant number, and else unset.
    number: Value<'static>,
    node: Arc<dyn Node<R>>,
}

const NO_SLOT: usize = usize::MAX;

impl<R: Repr> Clone for Operand<R> {
    fn clone(&self) -> Self {
        Self { slot: self.slot, number: self.number, node: Arc::clone(&self.node) }
    }
}

impl<R: Repr> Operand<R> {
    pub fn new(node: impl Node<R> + 'static) -> Self {
        Self { slot: NO_SLOT, number: Value::Unset, node: Arc::new(node) }
    }

    pub(super) fn of_variable(self, slot: usize) -> Self {
        Self { slot, ..self }
    }

    pub(super) fn of_number(self, number: Value<'static>) -> Self {
        Self { number, ..self }
    }

    pub(super) fn is_variable(&self) -> bool {
        self.slot != NO_SLOT
    }

    #[inline(always)]
    pub fn get<'a>(&'a self, frame: &mut Frame<'a>) -> Option<R::Of<'a>> {
        let (row, cells) = (frame.row, frame.cells);
        (row.get(self.slot).and_then(R::plain))
            .or_else(
                #[inline(always)]
                || R::plain(&cells.get(self.slot)?.value()),
            )
            .or_else(
                #[inline(always)]
                || R::plain(&self.number),
            )
            .or_else(
                #[inline(always)]
                || self.node.get(frame),
            )
    }

    /// As [`Node::lane`].
    #[inline(never)]
    pub fn lane<'a>(&'a self, sheet: &mut Sheet<'a>, rows: &mut Rows) -> Lane<'a, R> {
        if self.is_variable()
            && sheet.columns.unset(self.slot, rows).is_none()
            && let Some(plain) = R::plain_column(sheet.columns.stored(self.slot))
        {
            return Cow::Borrowed(plain);
        }
        self.node.lane(sheet, rows)
    }
}

impl<'a> Sheet<'a> {
    #[inline(never)]
    pub fn empty_lane<R: Repr>(&mut self) -> Vec<R::Of<'a>> {
        R::pool(self.pools).pop().map(recycle).unwrap_or_default()
    }

    #[inline(never)]
    pub(super) fn filled_lane<R: Repr>(&mut self, value: R::Of<'a>) -> Vec<R::Of<'a>> {
        let mut lane = self.empty_lane::<R>();
        lane.resize(self.count, value);
        lane
    }

    #[inline(never)]
    pub fn give_back<R: Repr>(&mut self, lane: Lane<'a, R>) {
        if let Cow::Owned(owned) = lane {
            R::pool(self.pools).push(recycle(owned));
        }
    }
}

/// Sets the value of each of `rows`, and takes out of them those that have none.
#[inline(always)]
pub(super) fn fill<T>(lane: &mut [T], rows: &mut Rows, mut value: impl FnMut(usize) -> Option<T>) {
    for (index, word) in rows.iter_mut().enumerate() {
        for bit in ones(*word) {
            match value(index * 64 + bit) {
                Some(value) => lane[index * 64 + bit] = value,
                None => *word &= !(1 << bit),
            }
        }
    }
}

/// A [`Repr`] that [`Typed`] can hold.
pub(crate) trait Held: Repr + Sized {
    fn typed(operand: Operand<Self>) -> Typed;

    fn held_by(typed: &Typed) -> Option<&Operand<Self>>;
}

macro_rules! typed {
    ($($sort:ident($repr:ty),)*) => {
        /// An operand of any sort.
        #[derive(Clone)]
        pub(crate) enum Typed {
            $($sort(Operand<$repr>),)*
        }

        $(impl Held for $repr {
            fn typed(operand: Operand<Self>) -> Typed {
                Typed::$sort(operand)
            }

            fn held_by(typed: &Typed) -> Option<&Operand<Self>> {
                if let Typed::$sort(operand) = typed { Some(operand) } else { None }
            }
        })*
    };
}

typed! {
    Text(AsText),
    Int(AsInt),
    Float(AsFloat),
    Fraction(AsFraction),
    Any(AsValue),
}

impl Typed {
    #[inline(always)]
    pub fn value<'a>(&'a self, frame: &mut Frame<'a>) -> Option<Value<'a>> {
        match self {
            Typed::Text(operand) => operand.get(frame).map(Value::Text),
            Typed::Int(operand) => operand.get(frame).map(Value::Int),
            Typed::Float(operand) => operand.get(frame).map(Value::Float),
            Typed::Fraction(operand) => AsFraction::value(operand.get(frame)?, &mut frame.room),
            Typed::Any(operand) => operand.get(frame),
        }
    }
}

/// Compiles `body` once for each sort.
macro_rules! with_operand {
    ($typed:expr, $operand:ident => $body:expr) => {
        match $typed {
            Typed::Text($operand) => $body,
            Typed::Int($operand) => $body,
            Typed::Float($operand) => $body,
            Typed::Fraction($operand) => $body,
            Typed::Any($operand) => $body,
        }
    };
}
pub(super) use with_operand;
