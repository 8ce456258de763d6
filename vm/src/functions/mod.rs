//! The functions that the instruction `apply` calls.
//!
//! A dialect's functions and built-in commands are put together from these. Each takes values
//! from the stack and leaves one. None may panic, whatever it is given: saved bytecode can call
//! any function with any values.

/// Declares a module's functions, each as `pure`, `query` or `action`, with the name that is
/// listed and saved, the least and the most values it takes, and its body.
macro_rules! functions {
    ($(
        $(#[doc = $doc:literal])+
        $kind:ident $name:ident $saved:literal ($least:literal $(, $most:expr)?) = $body:expr;
    )*) => {
        $(
            $(#[doc = $doc])+
            pub static $name: $crate::functions::Function = $crate::functions::Function {
                name: $saved,
                doc: concat!($($doc),+),
                least: $least,
                most: functions!(@most $least $(, $most)?),
                body: functions!(@$kind $body),
            };
        )*

        pub(in $crate::functions) static ALL: &[&$crate::functions::Function] = &[$(&$name),*];
    };
    (@most $least:literal) => { $least };
    (@most $least:literal, $most:expr) => { $most };
    (@pure $body:expr) => { $crate::functions::Body::Pure($body) };
    (@query $body:expr) => { $crate::functions::Body::Query($body) };
    (@action $body:expr) => { $crate::functions::Body::Action($body) };
}

mod arguments;
mod arithmetic;
pub mod calendar;
mod context;
mod conversion;
mod function;
mod script;
pub mod text;

pub(crate) use arguments::Arguments;
pub use arithmetic::{decimal, float, int32, integer, layout, precise, whole};
pub(crate) use context::{Context, Run, ScriptCall};
pub use conversion::{literals, numerals, typed};
pub(crate) use function::{Body, Outcome};
pub use function::{Function, FunctionRef};
pub use script::{
    commands, definitions, environment, explain, files, inspect, lists, scripts, selection,
    streams, tokens, variables, walks,
};
pub use text::{bytes, columns, paths, regexes, words};

/// Every function, in the order of their names.
pub fn all() -> impl Iterator<Item = &'static Function> {
    let groups =
        [text::TABLES, arithmetic::TABLES, calendar::TABLES, conversion::TABLES, script::TABLES];
    let mut all: Vec<_> = groups.into_iter().flatten().copied().flatten().copied().collect();
    all.sort_by_key(|function| function.name);
    all.into_iter()
}

/// The functions of one file.
type Table = &'static [&'static Function];

/// As the most values that a function takes: any number.
const MANY: usize = usize::MAX;
