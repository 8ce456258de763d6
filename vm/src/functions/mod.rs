//! The functions that the instruction `apply` calls, one module for each topic.
//!
//! A dialect's functions and built-in commands are put together from these. Each takes values
//! from the stack and leaves one. None may panic, whatever it is given: saved bytecode can call
//! any function with any values.

/// Declares a module's functions, each as `pure`, `query` or `action`, with its name, the least
/// and the most values it takes, and its body.
macro_rules! functions {
    ($(
        $(#[doc = $doc:literal])+
        $kind:ident $name:ident($least:literal $(, $most:expr)?) = $body:expr;
    )*) => {
        $(
            $(#[doc = $doc])+
            pub static $name: $crate::functions::Function = $crate::functions::Function {
                path: concat!(module_path!(), "::", stringify!($name)),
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

/// Lists the modules' functions for the loader and the manual.
macro_rules! topics {
    ($($topic:ident)*) => {
        /// Every function.
        pub fn all() -> impl Iterator<Item = &'static Function> {
            [$($topic::ALL),*].into_iter().flatten().copied()
        }
    };
}

pub mod bytes;
mod call;
pub mod columns;
pub mod commands;
pub mod decimal;
pub mod explain;
pub mod files;
pub mod float;
pub mod int32;
pub mod integer;
pub mod lists;
pub mod literals;
pub mod numerals;
pub mod paths;
pub mod streams;
pub mod strings;
pub mod text;
pub mod typed;
pub mod variables;
pub mod words;

topics! {
    bytes
    columns
    commands
    decimal
    explain
    files
    float
    int32
    integer
    lists
    literals
    numerals
    paths
    streams
    strings
    text
    typed
    variables
    words
}

pub(crate) use call::{Arguments, Body, Context, Outcome};
pub use call::{Function, FunctionRef};

/// As the most values that a function takes: any number.
const MANY: usize = usize::MAX;
