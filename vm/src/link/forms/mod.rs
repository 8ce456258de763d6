//! The typed forms of functions.
//!
//! A pure function needs none: it is then called as the interpreter calls it, inside a test that is
//! otherwise typed. A form spares that call its copies, and one line here serves rows, columns and
//! scripts. It gives `None` for whatever it leaves to the function, which is every error.

/// A form from a closure on typed values. One that builds text names the [`Room`] after them.
///
/// [`Room`]: super::workspace::Room
macro_rules! form {
    ($function:path, |$($value:ident: $repr:ty),+ $(; $room:ident)?| -> $gives:ty $body:block) => {
        Form {
            function: &$function,
            gives: <$gives>::SORT,
            build: |builder, arguments| {
                let &[$($value),+] = arguments else { return None };
                $(let $value = builder.operand::<$repr>($value);)+
                Some(<$gives>::typed(form!(@call $($value: $repr),+ => $gives, #[inline(always)] |$($value,)+ _room| {
                    $(let $room = _room;)?
                    $body
                })))
            },
        }
    };
    (@call $a:ident: $A:ty => $R:ty, $body:expr) => { unary::<$A, $R>($a, $body) };
    (@call $a:ident: $A:ty, $b:ident: $B:ty => $R:ty, $body:expr) => { binary::<$A, $B, $R>($a, $b, $body) };
    (@call $a:ident: $A:ty, $b:ident: $B:ty, $c:ident: $C:ty => $R:ty, $body:expr) => {
        ternary::<$A, $B, $C, $R>($a, $b, $c, $body)
    };
}

mod curves;
mod dates;
mod numbers;
mod texts;

use super::operand::Form;
use crate::functions::FunctionRef;

pub(super) fn find(function: FunctionRef) -> Option<&'static Form> {
    let mut all = texts::FORMS.iter().chain(numbers::FORMS).chain(dates::FORMS);
    all.find(|form| FunctionRef(form.function) == function)
}
