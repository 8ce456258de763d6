//! The types in which operands hold their values.

use super::context::{Memo, Pools, Stored};
use crate::link::expression::Sort;
use crate::link::workspace::Room;
use crate::value::number::Fraction;
use crate::value::{Type, Value};

/// A type for an operand's values. It reads a [`Value`] as the functions that take it do.
pub(crate) trait Repr: Send + Sync + 'static {
    type Of<'a>: Copy + Default + 'a;

    const SORT: Sort;
    /// The type of variable that `plain` takes.
    const PLAIN: Option<Type>;

    /// A value that needs no conversion.
    fn plain<'a>(value: &Value<'a>) -> Option<Self::Of<'a>>;

    /// A column that needs none.
    fn plain_column<'a>(_: Stored<'a>) -> Option<&'a [Self::Of<'a>]> {
        None
    }

    fn read<'a>(value: Value<'a>, room: &mut Room<'a>) -> Option<Self::Of<'a>>;

    /// The value that the interpreter would have.
    fn value<'a>(it: Self::Of<'a>, room: &mut Room<'a>) -> Option<Value<'a>>;

    fn remember<'a>(it: Self::Of<'a>) -> Memo<'a>;

    fn recall<'a>(memo: Memo<'a>) -> Option<Self::Of<'a>>;

    fn pool(pools: &mut Pools) -> &mut Vec<Vec<Self::Of<'static>>>;
}

macro_rules! reprs {
    ($(
        $(#[$doc:meta])*
        $name:ident: $type:ty, $sort:ident, $plain_type:expr, $pool:ident {
            $($method:item)*
        }
    )*) => {$(
        $(#[$doc])*
        pub(crate) struct $name;

        impl Repr for $name {
            type Of<'a> = $type;

            const SORT: Sort = Sort::$sort;
            const PLAIN: Option<Type> = $plain_type;

            $(#[inline(always)] $method)*

            #[inline(always)]
            fn remember<'a>(it: Self::Of<'a>) -> Memo<'a> {
                Memo::$sort(it)
            }

            #[inline(always)]
            fn recall<'a>(memo: Memo<'a>) -> Option<Self::Of<'a>> {
                if let Memo::$sort(it) = memo { Some(it) } else { None }
            }

            fn pool(pools: &mut Pools) -> &mut Vec<Vec<Self::Of<'static>>> {
                &mut pools.$pool
            }
        }
    )*};
}

reprs! {
    /// Any value's text.
    AsText: &'a [u8], Text, Some(Type::Text), texts {
        fn plain<'a>(value: &Value<'a>) -> Option<Self::Of<'a>> {
            if let Value::Text(text) = *value { Some(text) } else { None }
        }

        fn read<'a>(value: Value<'a>, room: &mut Room<'a>) -> Option<Self::Of<'a>> {
            match value {
                Value::Text(text) => Some(text),
                Value::Unset => Some(b""),
                typed => room.spell(typed),
            }
        }

        fn value<'a>(text: Self::Of<'a>, _: &mut Room<'a>) -> Option<Value<'a>> {
            Some(Value::Text(text))
        }
    }

    /// An integer, or text that spells one.
    AsInt: i64, Int, Some(Type::Int), ints {
        fn plain<'a>(value: &Value<'a>) -> Option<Self::Of<'a>> {
            if let Value::Int(int) = *value { Some(int) } else { None }
        }

        fn plain_column<'a>(stored: Stored<'a>) -> Option<&'a [Self::Of<'a>]> {
            if let Stored::Ints(ints) = stored { Some(ints) } else { None }
        }

        fn read<'a>(value: Value<'a>, _: &mut Room<'a>) -> Option<Self::Of<'a>> {
            value.parse_integer()
        }

        fn value<'a>(int: Self::Of<'a>, _: &mut Room<'a>) -> Option<Value<'a>> {
            Some(Value::Int(int))
        }
    }

    /// A float or an integer. Anything else is NaN.
    AsFloat: f64, Float, Some(Type::Float), floats {
        fn plain<'a>(value: &Value<'a>) -> Option<Self::Of<'a>> {
            match *value {
                Value::Float(float) if float.is_finite() => Some(float),
                Value::Int(int) => Some(int as f64),
                _ => None,
            }
        }

        fn plain_column<'a>(stored: Stored<'a>) -> Option<&'a [Self::Of<'a>]> {
            if let Stored::Floats(floats) = stored { are_finite(floats).then_some(floats) } else { None }
        }

        fn read<'a>(value: Value<'a>, _: &mut Room<'a>) -> Option<Self::Of<'a>> {
            Some(Self::number(value))
        }

        fn value<'a>(float: Self::Of<'a>, _: &mut Room<'a>) -> Option<Value<'a>> {
            Some(Value::Float(float))
        }
    }

    /// A number for exact arithmetic.
    AsFraction: Fraction, Fraction, Some(Type::Int), fractions {
        fn plain<'a>(value: &Value<'a>) -> Option<Self::Of<'a>> {
            AsInt::plain(value).map(Fraction::from)
        }

        fn read<'a>(value: Value<'a>, _: &mut Room<'a>) -> Option<Self::Of<'a>> {
            Fraction::of(value)
        }

        fn value<'a>(it: Self::Of<'a>, room: &mut Room<'a>) -> Option<Value<'a>> {
            it.as_int().map(Value::Int).or_else(|| room.keep(it.spelt(&mut [0; 24])?))
        }
    }

    /// A value as it is.
    AsValue: Value<'a>, Any, None, values {
        fn plain<'a>(value: &Value<'a>) -> Option<Self::Of<'a>> {
            (!matches!(value, Value::Unset)).then_some(*value)
        }

        fn read<'a>(value: Value<'a>, _: &mut Room<'a>) -> Option<Self::Of<'a>> {
            Some(value)
        }

        fn value<'a>(value: Self::Of<'a>, _: &mut Room<'a>) -> Option<Value<'a>> {
            Some(value)
        }
    }
}

impl AsFloat {
    #[inline(always)]
    pub(super) fn number(value: Value<'_>) -> f64 {
        if let Value::Float(float) = value {
            float
        } else {
            Self::plain(&value).unwrap_or(f64::NAN)
        }
    }
}

/// A sum is finite only if its terms are. It may say no for huge ones.
fn are_finite(floats: &[f64]) -> bool {
    let (chunks, rest) = floats.as_chunks::<16>();
    let add = |sums: [f64; 16], chunk: &[f64; 16]| std::array::from_fn(|at| sums[at] + chunk[at]);
    chunks.iter().fold([0.0; 16], add).iter().chain(rest).sum::<f64>().is_finite()
}
